import { obtain } from "../maps.js"
import { componentOf } from "../read/component.js"
import { lookUp } from "../read/scope.js"
import type { Tree } from "../read/tree.js"
import { HELPERS, type HelperName } from "./helpers.js"

const oneLiners = new Map<HelperName, string>()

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

/** Hands out the names of helpers and built-ins for one file, and prints the helpers it used. */
export class Runtime {
  readonly #tree: Tree
  readonly #helpers = new Map<string, string>()
  readonly #fromReact = new Map<string, string>()
  readonly #declarations: string[] = []

  constructor(tree: Tree) {
    this.#tree = tree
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

  helper(helper: HelperName): string {
    const known = this.#helpers.get(helper)
    if (known) return known
    const name = this.freshName(helper)
    this.#helpers.set(helper, name)
    const body = obtain(oneLiners, helper, () => HELPERS[helper].replace(/\n\s*/g, " "))
      .replace(/#(\w+)/g, (_, other: HelperName) => this.helper(other))
      .replace(/globalThis\.(\w+)/g, (_, builtIn: string) => this.global(builtIn))
      .replace(/React\.(\w+)/g, (_, word: string) =>
        obtain(this.#fromReact, word, () => this.freshName(word)),
      )
    this.#declarations.push(`function ${name}${body}`)
    return name
  }

  /** The declarations that the file needs, on one line. */
  prelude(format: "import" | "require"): string {
    const names = [...this.#fromReact]
      .map((pair) => pair.join(format === "import" ? " as " : ": "))
      .join(", ")
    const react =
      format === "import"
        ? `import { ${names} } from "react";`
        : `const { ${names} } = require("react");`
    const keyword = hoistsExports(this.#tree) ? "export " : ""
    return [...(names ? [react] : []), ...this.#declarations.map((each) => keyword + each)].join(
      " ",
    )
  }
}
