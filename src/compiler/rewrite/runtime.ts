import { obtain } from "../maps.js"
import { componentOf } from "../read/markup/component.js"
import type { Reader } from "../read/reader.js"
import { lookUp, roleOf } from "../read/syntax/scope.js"
import type { Tree } from "../read/syntax/tree.js"
import { importOfHelper } from "./helper-modules.js"
import { type HelperName, printHelper, takesReact } from "./helpers.js"

// By default a file declares the helpers that it uses, and so runs without tailfold installed.
//
// A host that bundles an app gives a `helperModule`, and the bundle has one copy of each helper. That is
// the specifier of a folder, from which `join` is imported as `<helperModule>/join.js`. See
// `helper-modules.ts` for its two forms:
//
//   real files        `helperFolder()`, or the path to it from the compiled file, with forward slashes
//   virtual modules   any prefix that the host resolves, with the texts of `helperModules(prefix)`
//
// A CommonJS file keeps its own copies, since an `import` would turn it into an ES module.

/** Statements that a file needs, on one line. */
export interface Prelude {
  text: string
  /** Whether there is more to it than imports. */
  declares: boolean
}

/** Astro moves exports out of the component, where they see only imports and other exports. */
function hoistsExports(tree: Tree): boolean {
  const component = componentOf(tree)
  return (
    component?.framework === "astro" &&
    component.statements.some(
      (each) => each.type === "ExportNamedDeclaration" && each.exportKind !== "type",
    )
  )
}

const isModule = ({ program }: Tree): boolean =>
  program.body.some(({ type }) => /^(?:Import|Export)/.test(type))

/** Also true of a file whose only `import` is the one that compiling removes. */
function isCommonJs({ source, tree }: Reader): boolean {
  const readsGlobal = (name: string): boolean | undefined =>
    tree.names.get(name)?.some((id) => roleOf(tree, id) === "value" && !lookUp(tree, name, id))
  if (!isModule(tree) || /\.c[jt]s$/i.test(source.file)) return true
  const hasExports = tree.program.body.some(({ type }) => type.startsWith("Export"))
  return !hasExports && ["module", "exports"].some(readsGlobal)
}

/** Hands out the names of helpers and built-ins for one file, and prints the helpers it used. */
export class Runtime {
  readonly #tree: Tree
  readonly #helperModule: string | undefined
  readonly #helpers = new Map<string, string>()
  readonly #fromReact = new Map<string, string>()
  readonly #imports: string[] = []
  readonly #declarations: string[] = []

  constructor(reader: Reader, helperModule?: string) {
    this.#tree = reader.tree
    this.#helperModule = helperModule && !isCommonJs(reader) ? helperModule : undefined
  }

  /** A name that the file does not use. */
  freshName(word: string): string {
    let name = `_tf_${word}`
    while (this.#tree.names.has(name)) name += "_"
    return name
  }

  /** A built-in such as `Object`, spelled out in full if the file has a name like it. */
  global(name: string): string {
    const isShadowed = this.#tree.names.get(name)?.some((id) => lookUp(this.#tree, name, id))
    return isShadowed ? `globalThis.${name}` : name
  }

  fromReact(word: string): string {
    return obtain(this.#fromReact, word, () => this.freshName(word))
  }

  helper(helper: HelperName): string {
    const known = this.#helpers.get(helper)
    if (known) return known
    const name = this.freshName(helper)
    this.#helpers.set(helper, name)
    if (this.#helperModule) this.#import(this.#helperModule, helper, name)
    else this.#declarations.push(`function ${name}${printHelper(helper, this)}`)
    return name
  }

  #import(folder: string, helper: HelperName, name: string): void {
    const words = takesReact(helper)
    const local = words ? this.freshName(`${helper}With`) : name
    this.#imports.push(importOfHelper(folder, helper, local))
    if (!words) return
    const react = words.map((word) => `${word}: ${this.fromReact(word)}`).join(", ")
    this.#declarations.push(`function ${name}(...all) { return ${local}({ ${react} }, ...all); }`)
  }

  prelude(): Prelude {
    const usesImport = isModule(this.#tree)
    const names = [...this.#fromReact]
      .map((pair) => pair.join(usesImport ? " as " : ": "))
      .join(", ")
    const react = usesImport
      ? `import { ${names} } from "react";`
      : `const { ${names} } = require("react");`
    const keyword = hoistsExports(this.#tree) ? "export " : ""
    const declarations = this.#declarations.map((each) => keyword + each)
    return {
      text: [...(names ? [react] : []), ...this.#imports, ...declarations].join(" "),
      declares: declarations.length > 0,
    }
  }
}
