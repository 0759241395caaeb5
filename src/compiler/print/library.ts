import {
  DEPTH_LAYERS,
  depthLayer,
  LEVEL_LAYERS,
  LIBRARY_IMPORTANT,
  SUBLAYERS,
  topLayers,
} from "../cascade/layers.js"
import type { LibraryRules } from "../cascade/sheet.js"
import { CssWriter } from "./writer.js"

/** Where an app's entry has the layers that a library goes into, as at-rules. */
export interface LibraryLayers {
  components: string
  theme: string
}

const USUAL_LAYERS: LibraryLayers = { components: "@layer components", theme: "@layer theme" }

/** Writes a library into its layers. The order of the sub-layers of `components` is already declared. */
export function writeLibrary(
  writer: CssWriter,
  library: LibraryRules,
  layers = USUAL_LAYERS,
): void {
  const { depth, adopted, variables } = library
  for (const important of [false, true]) {
    const rules = library.rules.filter((rule) => rule.important === important)
    if (rules.length === 0) continue
    const outer = important
      ? [`@layer ${LIBRARY_IMPORTANT}`]
      : [layers.components, `@layer ${SUBLAYERS.library}`]
    const inner = [...outer, `@layer ${depthLayer(depth, adopted, important)}`]
    writer.text(outer, `@layer ${DEPTH_LAYERS.join(", ")};`)
    writer.text(inner, `@layer ${LEVEL_LAYERS.join(", ")};`)
    for (const { layer, within, selectors, declarations } of rules) {
      // An adopted list has no source to map to.
      const heads = adopted ? selectors.map(({ text }) => ({ text })) : selectors
      writer.rule([...inner, `@layer ${layer}`, ...within], heads, declarations)
    }
  }
  // Not in `properties`: a page may have declared its layers without that one, which would come last.
  for (const { within, selectors, declarations } of variables) {
    writer.rule(
      [layers.theme, `@layer ${SUBLAYERS.library}`, ...within],
      [{ text: selectors.join(", ") }],
      declarations,
    )
  }
}

/** A library's own stylesheet. It starts with Tailwind's usual layers, whatever its entry declares. */
export function printLibrary(library: LibraryRules, globals: Iterable<string>): CssWriter {
  const writer = new CssWriter()
  writer.text([], `@layer ${[...topLayers([]), LIBRARY_IMPORTANT].join(", ")};`)
  writer.text(["@layer components"], `@layer ${Object.values(SUBLAYERS).join(", ")};`)
  writeLibrary(writer, library)
  for (const text of globals) writer.text([], text)
  return writer
}
