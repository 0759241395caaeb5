import type { Node, TemplateLiteral } from "@babel/types"
import type { AliasTarget } from "../../config/config.js"
import { didYouMean } from "../../errors/nearest.js"
import { type Reader, report } from "../reader.js"
import { referencesTo, roleOf } from "../syntax/scope.js"
import { callOf, literalKey, memberOf, unwrap, userOf } from "../syntax/tree.js"
import type { ImportedName, MacroImport } from "./imports.js"
import { MACRO_SPECIFIER } from "./specifier.js"

const EXAMPLES = {
  tw: "tw`p-4`",
  cx: 'cx("p-4", className)',
  variants: 'variants({ base: "p-4" })',
  styled: 'styled("div", "p-4")',
}

export type MacroName = keyof typeof EXAMPLES

/** One call of a macro, found but not yet read. */
export type Use = {
  node: Node
  level: Node | undefined
  /** For a function that the `aliases` option names, what it stands for. */
  alias?: AliasTarget
} & (
  | { macro: "tw"; template: TemplateLiteral }
  | { macro: Exclude<MacroName, "tw">; arguments: Node[] }
)

type Context = Pick<Reader, "source" | "tree" | "diagnostics">

function readUse(context: Context, name: string, reference: Node): Use | undefined {
  const { tree } = context
  if (!Object.hasOwn(EXAMPLES, name)) {
    const names = Object.keys(EXAMPLES)
    const missing =
      name === "default" ? "no default export." : `no macro \`${name}\`.${didYouMean(name, names)}`
    report(
      context,
      reference,
      `${MACRO_SPECIFIER} has ${missing}`,
      `Write import { ${names.join(", ")} } from "${MACRO_SPECIFIER}".`,
    )
    return undefined
  }
  const macro = name as MacroName
  let [callee, level]: [Node, Node?] = [reference]
  const member = memberOf(tree, reference)
  const levelCall =
    member && literalKey(member.property, member.computed) === "level"
      ? callOf(tree, member)
      : undefined
  if (levelCall && (macro === "tw" || macro === "cx"))
    [callee, level] = [levelCall, levelCall.arguments[0] ?? levelCall]

  const node = userOf(tree, callee)
  const isTag = node.type === "TaggedTemplateExpression" && unwrap(node.tag) === callee
  const call = callOf(tree, callee)
  if (macro === "tw" && isTag) return { macro, node, level, template: node.quasi }
  if (macro !== "tw" && call) return { macro, node, level, arguments: call.arguments }

  let problem = "cannot be used as a value, because it exists only at build time"
  if (node.type === "ExportSpecifier" || node.type === "ExportDefaultDeclaration")
    problem = "cannot be re-exported, because it exists only at build time"
  else if (call) problem = "is a template tag, not a function"
  else if (isTag) problem = "is a function, not a template tag"
  report(
    context,
    reference,
    `\`${macro}\` ${problem}.`,
    `Import it from "${MACRO_SPECIFIER}" where it is needed, and write ${EXAMPLES[macro]}.`,
  )
  return undefined
}

function readReference(
  context: Context,
  { imported }: ImportedName,
  reference: Node,
): Use | undefined {
  if (imported !== "*") return readUse(context, imported, reference)
  const member = memberOf(context.tree, reference)
  const key = member && literalKey(member.property, member.computed)
  if (member && key !== undefined) return readUse(context, key, member)
  report(
    context,
    reference,
    "The macros' module cannot be used as a value, because it exists only at build time.",
    `Call a macro on it directly, or write import { cx, tw, variants } from "${MACRO_SPECIFIER}".`,
  )
  return undefined
}

export function findUses(context: Context, imports: MacroImport[]): Use[] {
  const { tree } = context
  const uses: Use[] = []
  for (const name of imports.flatMap(({ names }) => names)) {
    if (name.typeOnly) continue
    for (const reference of referencesTo(tree, name.binding)) {
      const isTypeExport =
        /^[A-Z]/.test(name.imported) && tree.parents.get(reference)?.type === "ExportSpecifier"
      if (isTypeExport || roleOf(tree, reference) === "type") {
        name.usedAsType = true
        continue
      }
      const use = readReference(context, name, reference)
      if (use) uses.push(use)
    }
  }
  return uses
}
