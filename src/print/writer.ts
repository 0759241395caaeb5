import { positionOf } from "../errors/diagnostic.js"
import { onFirstUse } from "../files/on-first-use.js"
import { obtain } from "../maps.js"
import { type List, placeOfList } from "../read/list.js"
import type { SourceMap } from "../rewrite/transform.js"
import type { Declaration } from "../tailwind/flatten.js"

const genMapping = onFirstUse<typeof import("@jridgewell/gen-mapping")>("@jridgewell/gen-mapping")

/** `<\/` means the same to CSS as `</`, and cannot end a `<style>` element. */
const harmless = (text: string): string => text.replace(/<(?=\/|!--)/g, "<\\")

const printedDeclarations = new WeakMap<Declaration, string>()

function printDeclaration({ property, value, important }: Declaration): string {
  return `  ${property}: ${value.replace(/\s*\n\s*/g, " ")}${important ? " !important" : ""};`
}

/**
 * Writes CSS line by line. Neighbouring rules share the at-rules that they have in common. Layers are
 * not indented: they hold everything, and a dev server sends the whole text on each save.
 */
export class CssWriter {
  readonly #lines: string[] = []
  readonly #open: string[] = []
  readonly #marks: { line: number; column: number; list: List }[] = []
  #indent = ""

  #write(text: string): void {
    this.#lines.push(this.#indent + text)
  }

  #enter(within: string[]): void {
    let shared = 0
    while (shared < within.length && within[shared] === this.#open[shared]) shared++
    while (this.#open.length > shared) {
      if (!this.#open.pop()?.startsWith("@layer")) this.#indent = this.#indent.slice(2)
      this.#write("}")
    }
    for (const head of within.slice(shared)) {
      this.#write(`${head} {`)
      this.#open.push(head)
      if (!head.startsWith("@layer")) this.#indent += "  "
    }
  }

  /** Writes a statement, or any other finished CSS. */
  text(within: string[], text: string): void {
    this.#enter(within)
    for (const line of text.split(/\r?\n/)) this.#write(line)
  }

  rule(
    within: string[],
    selectors: { text: string; list?: List }[],
    declarations: Declaration[],
  ): void {
    this.#enter(within)
    for (const [index, { text, list }] of selectors.entries()) {
      if (list)
        this.#marks.push({ line: this.#lines.length + 1, column: this.#indent.length, list })
      this.#write(text + (index < selectors.length - 1 ? "," : " {"))
    }
    for (const declaration of declarations)
      this.#write(obtain(printedDeclarations, declaration, () => printDeclaration(declaration)))
    this.#write("}")
  }

  finish(): string {
    this.#enter([])
    return harmless(`${this.#lines.join("\n")}\n`)
  }

  /** A map from each selector to the list that it is for. `nameOf` gives a source's name in the map. */
  sourceMap(nameOf: (file: string) => string): SourceMap {
    const { addMapping, GenMapping, setSourceContent, toEncodedMap } = genMapping()
    const map = new GenMapping()
    for (const { list, ...generated } of this.#marks) {
      const { line, column } = positionOf(placeOfList(list))
      const source = nameOf(list.source.file)
      addMapping(map, { generated, source, original: { line, column: column - 1 } })
      setSourceContent(map, source, list.source.text)
    }
    const { sources, sourcesContent, mappings } = toEncodedMap(map)
    return {
      version: 3,
      sources: sources as string[],
      sourcesContent: sourcesContent as string[],
      names: [],
      mappings,
    }
  }
}
