import path from "node:path"
import { selectorSpecificity } from "@csstools/selector-specificity"
import parser from "postcss-selector-parser"
import { topLayers } from "../../../compiler/cascade/layers.js"
import { type Declaration, flatten } from "../../../compiler/tailwind/flatten.js"
import type { Workspace } from "../../shared/workspace.js"
import { normalizeSelector, scopeSelector } from "./selectors.js"

/** A rule of the project's own stylesheets that is stronger than any compiled class. */
export interface GlobalRule {
  file: string
  selector: string
  declarations: Declaration[]
  /** What decided between it and a module's rule: all zero for a rule in a layer, which always lost. */
  specificity: number[]
}

export interface Globals {
  rules: GlobalRule[]
  /** The custom properties that any rule sets. */
  variables: Set<string>
}

const LAYERED_IMPORT = /@import\s+["']([^"']+)["'][^;]*\blayer\(\s*([\w-]+)/g

export function readGlobals(workspace: Workspace): Globals {
  const { scan, tailwind } = workspace
  const sources = scan.stylesheets.flatMap(({ file }) => workspace.source(file) ?? [])
  const layers = topLayers(tailwind.support.placement.layers)
  const weaker = layers.slice(0, layers.indexOf("components"))
  const importedInto = new Map<string, string | undefined>()
  for (const { file, text } of sources) {
    for (const [, specifier = "", layer] of text.matchAll(LAYERED_IMPORT))
      importedInto.set(
        path.resolve(path.dirname(file), specifier).replace(/(?:\.css)?$/, ".css"),
        layer,
      )
  }

  const globals: Globals = { rules: [], variables: new Set() }
  const read = (file: string, text: string): void => {
    for (const { within, selectors, declarations } of flatten(text).rules) {
      if (
        selectors.length === 0 ||
        within.some((head) => /^@(?:utility|custom-variant)/.test(head))
      )
        continue
      for (const { property } of declarations) globals.variables.add(property)
      const layer = importedInto.get(file) ?? /@layer ([\w-]*)/.exec(within.join(" "))?.[1]
      for (const written of weaker.includes(layer ?? "") ? [] : selectors) {
        const selector = normalizeSelector(
          file.endsWith(".module.css") ? scopeSelector(written).text : written,
        )
        const { a, b, c } = selectorSpecificity(parser().astSync(selector).first)
        const specificity = layer === undefined ? [a, b, c] : [0, 0, 0]
        globals.rules.push({ file, selector, declarations, specificity })
      }
    }
  }
  for (const { file, text } of sources) {
    try {
      read(file, text)
    } catch {
      // A stylesheet that does not parse cannot be part of a working page.
    }
  }
  return globals
}
