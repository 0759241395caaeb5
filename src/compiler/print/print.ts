import {
  componentsLayerOf,
  DEPTH_LAYERS,
  GROUND_LAYER,
  LEVEL_LAYERS,
  LIBRARY_IMPORTANT,
  raisedLayerOf,
  SUBLAYERS,
  topLayers,
} from "../cascade/layers.js"
import type { Rule } from "../cascade/rules.js"
import { arrange, type Sheet } from "../cascade/sheet.js"
import { obtain } from "../maps.js"
import type { SourceMap } from "../rewrite/transform.js"
import type { FlatRule } from "../tailwind/flatten.js"
import type { Support } from "../tailwind/support.js"
import { partHead } from "./interleave.js"
import { writeLibrary } from "./library.js"
import { passagesOf } from "./passages.js"
import { forShadowRoot } from "./shadow-root.js"
import type { DecodedMap } from "./source-maps.js"
import { CssWriter, type Lines } from "./writer.js"

export interface Printed {
  css: string
  /** `nameOf` turns a source's absolute path into its name in the map. */
  sourceMap(nameOf?: (file: string) => string): SourceMap
}

export interface PrintedSheet extends Printed {
  /** The rules of each part, and all that follows the parts. */
  parts: Lines[]
  rest: Lines
  /** See `Lines`. */
  texts: string[]
  decodedMap(): DecodedMap
}

export interface PrintOptions {
  /** Print only the part to add to Tailwind's stylesheet, which has this already. */
  present?: Present
  /** Give each class a selector of its own, so that a source map can lead to its list. */
  mapped?: boolean
  /** The rules that go in the layers of their levels. Default: all of the sheet's. */
  rules?: Rule[]
  /** The rules that go between Tailwind's. */
  parts?: Rule[][]
}

/** What the stylesheet that ours is added to already has, and so need not be said again. */
export interface Present {
  variables: Set<string>
  /** The heads of `@property` and `@keyframes` rules. */
  globals: Set<string>
}

function writeSupport(
  writer: CssWriter,
  { theme, globals, fallbacks }: Support,
  themeLayer: string,
  present?: Present,
): void {
  const write = (
    within: string[],
    rule: FlatRule,
    isPresent: (name: string) => boolean | undefined,
  ): void => {
    const declarations = rule.declarations.filter(({ property }) => !isPresent(property))
    if (declarations.length > 0)
      writer.rule([...within, ...rule.within], [{ text: rule.selectors.join(", ") }], declarations)
  }
  // In a sub-layer, these lose to anything that the user sets in `theme`, in either load order.
  for (const rule of theme)
    write([themeLayer, "@layer tf"], rule, (name) => present?.variables.has(name))
  for (const [head, text] of globals) if (!present?.globals.has(head)) writer.text([], text)
  for (const rule of fallbacks) write([], rule, (name) => present?.globals.has(`@property ${name}`))
}

const headOf = (layer: string[]): string => `@layer ${layer.join(".")}`

/** The at-rules around the layer of a rule's level. */
function homeOf({ layer, tailwind }: Sheet, rule: Rule): string[] {
  const { placement } = tailwind.support
  if (layer === "components")
    return [headOf(componentsLayerOf(placement)), `@layer ${SUBLAYERS.app}`]
  if (LEVEL_LAYERS.indexOf(rule.layer) < LEVEL_LAYERS.indexOf(GROUND_LAYER))
    return [headOf([...placement.utilitiesLayer, SUBLAYERS.app])]
  // An important rule of a negative level must still beat those of libraries, which may load first.
  return [
    headOf(
      rule.important ? [LIBRARY_IMPORTANT, DEPTH_LAYERS[0] as string] : raisedLayerOf(placement),
    ),
  ]
}

export function printSheet(
  sheet: Sheet,
  { present, mapped, rules = arrange(sheet).rules, parts = [] }: PrintOptions = {},
): PrintedSheet {
  const { placement, themeLayer } = sheet.tailwind.support
  const writer = new CssWriter()
  const passages = passagesOf(sheet.tailwind)
  const printedParts = parts.map((part, index) => {
    const head = [partHead(index)]
    writer.cut(head)
    passages.write(writer, part, () => head.concat(placement.conditions), mapped)
    return writer.cut(head)
  })
  writer.cut([])

  const layers = {
    components: headOf(componentsLayerOf(placement)),
    theme: headOf(themeLayer.length > 0 && !themeLayer.includes("") ? themeLayer : ["theme"]),
  }
  if (!present) writer.text([], `@layer ${topLayers(placement.layers).join(", ")};`)
  if (sheet.layer === "components" || sheet.libraries.length > 0)
    writer.text([layers.components], `@layer ${Object.values(SUBLAYERS).join(", ")};`)
  const declared = new Set<string>()
  const declare = (rule: Rule): string[] => {
    const home = homeOf(sheet, rule)
    if (!declared.has(home.join())) writer.text(home, `@layer ${LEVEL_LAYERS.join(", ")};`)
    declared.add(home.join())
    const conditions = sheet.layer === "utilities" ? placement.conditions : []
    return [...home, `@layer ${rule.layer}`, ...conditions]
  }
  const levels = { normal: new Map<string, string[]>(), important: new Map<string, string[]>() }
  const outerOf = (rule: Rule): string[] =>
    obtain(rule.important ? levels.important : levels.normal, rule.layer, () => declare(rule))
  passages.write(writer, rules, outerOf, mapped)
  for (const library of sheet.libraries) writeLibrary(writer, library, layers)
  const { support, shadowRoot } = sheet
  const fallbacks = shadowRoot ? support.fallbacks.map(forShadowRoot) : support.fallbacks
  writeSupport(writer, { ...support, fallbacks }, layers.theme, present)
  return {
    parts: printedParts,
    rest: writer.cut([]),
    css: writer.finish(),
    texts: writer.texts,
    decodedMap: () => writer.decodedMap(mapped === false),
    sourceMap: (nameOf = (file): string => file) => writer.sourceMap(nameOf, mapped === false),
  }
}
