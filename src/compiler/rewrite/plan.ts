import type { Node } from "@babel/types"
import { throwOnErrors } from "../errors/tailfold-error.js"
import { obtain } from "../maps.js"
import type { ImportedName, MacroImport } from "../read/find/imports.js"
import { MACRO_SPECIFIER } from "../read/find/specifier.js"
import type { Reading } from "../read/read-program.js"
import { ancestorsOf, type Tree } from "../read/syntax/tree.js"
import { trimAliasedImports } from "./alias-imports.js"
import { generateClasses } from "./classes.js"
import { type Code, literal } from "./code.js"
import { generateDefinition } from "./definition.js"
import { TYPE_ALIASES } from "./definition-type.js"
import { foldCalls } from "./fold.js"
import { Labeler } from "./labeler.js"
import { type Prelude, Runtime } from "./runtime.js"

/** The changes that compile one file. Text, Babel's tree and SWC's tree all apply the same plan. */
export interface Plan {
  /**
   * Expressions to replace. The code may hold nodes with replacements of their own inside, and nodes
   * from elsewhere in the file, which are to be copied.
   */
  replacements: Map<Node, Code>
  /** Statements or declarators to remove, each with the declarations that take its place. */
  imports: Map<Node, string>
  /** Statements to insert before a top-level statement. Often empty. */
  prelude: Prelude & { before: Node }
}

function keepType({ imported, local }: ImportedName, typed: boolean): string {
  if (typed && Object.hasOwn(TYPE_ALIASES, imported))
    return `type ${local.name}${TYPE_ALIASES[imported]};`
  const names = imported === "*" ? `* as ${local.name}` : `{ ${imported} as ${local.name} }`
  return `import type ${names} from "${MACRO_SPECIFIER}";`
}

function typesOf({ node, names }: MacroImport, typed: boolean): string {
  const needed = node.type.startsWith("Variable")
    ? []
    : names.filter(({ usedAsType }) => usedAsType)
  return needed.map((name) => keepType(name, typed)).join(" ")
}

/** Whether a node survives the replacement of the expressions around it. */
function survives(
  tree: Tree,
  node: Node,
  keptBy: (node: Node) => Set<Node | string> | undefined,
): boolean {
  const path = [node]
  for (let ancestor = tree.parents.get(node); ancestor; ancestor = tree.parents.get(ancestor)) {
    const parts = keptBy(ancestor)
    if (parts && !path.some((each) => parts.has(each))) return false
    path.push(ancestor)
  }
  return true
}

/**
 * Plans the rewrite of a file, or throws what is wrong with it. Nothing if there is nothing to compile.
 * With `typed`, the generated code carries type annotations.
 */
export function planRewrite(
  reading: Reading,
  typed = false,
  helperModule?: string,
): Plan | undefined {
  const { reader, macros } = reading
  const { tree } = reader
  throwOnErrors(reader.diagnostics)
  // Putting an `import type` in its own place would send babel-plugin-macros round in circles.
  const imports = reading.imports.filter(
    ({ node }) => typed || !("importKind" in node) || node.importKind !== "type",
  )
  const [aliased] = macros.length > 0 ? reading.aliased : []
  const first =
    imports[0]?.node ?? (aliased?.isAutoImported ? tree.program.body[0] : aliased?.declaration)
  if (!first) return undefined

  const runtime = new Runtime(reader, helperModule)
  const labeler = reader.naming.anchored ? new Labeler(reading, runtime) : undefined
  const folded = foldCalls(reading)
  if (labeler) for (const [node, text] of folded) folded.set(node, labeler.labelCall(node, text))
  const context = { reader, runtime, folded, typed, labeler }
  const all = new Map<Node, Code>()
  for (const [node, text] of context.folded) all.set(node, [literal(text)])
  for (const macro of macros) {
    if (macro.kind === "classes") {
      const code = generateClasses(context, macro.classes)
      all.set(macro.node, labeler?.labelClasses(macro, code) ?? code)
    } else all.set(macro.node, generateDefinition(context, macro))
  }
  const kept = new Map<Node, Set<Node | string>>()
  const keptBy = (node: Node): Set<Node | string> | undefined =>
    all.has(node) ? obtain(kept, node, () => new Set(all.get(node))) : undefined
  const before = [first, ...ancestorsOf(tree, first)].at(-2) as Node
  return {
    replacements: new Map([...all].filter(([node]) => survives(tree, node, keptBy))),
    imports: new Map([
      ...imports.map((each): [Node, string] => [each.node, typesOf(each, typed)]),
      ...trimAliasedImports(reading),
    ]),
    prelude: { before, ...runtime.prelude() },
  }
}
