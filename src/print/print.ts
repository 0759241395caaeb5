import { writeLibrary } from "../library/print.js"
import { obtain } from "../maps.js"
import { LEVEL_LAYERS, SUBLAYERS } from "../order/layers.js"
import type { Sheet } from "../order/sheet.js"
import type { SourceMap } from "../rewrite/transform.js"
import type { FlatRule } from "../tailwind/flatten.js"
import type { Support } from "../tailwind/support.js"
import { CssWriter } from "./writer.js"

export interface Printed {
  css: string
  /** `nameOf` turns a source's absolute path into its name in the map. */
  sourceMap(nameOf?: (file: string) => string): SourceMap
}

export interface PrintOptions {
  /** Print only the part to add to Tailwind's stylesheet, which has this already. */
  present?: Present
  /** Give each class a selector of its own, so that a source map can lead to its list. */
  mapped?: boolean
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
    write(["@layer theme", "@layer tf"], rule, (name) => present?.variables.has(name))
  for (const [head, text] of globals) if (!present?.globals.has(head)) writer.text([], text)
  for (const rule of fallbacks) write([], rule, (name) => present?.globals.has(`@property ${name}`))
}

export function printSheet(
  { layers, rules, support, libraries }: Sheet,
  { present, mapped }: PrintOptions = {},
): Printed {
  const writer = new CssWriter()
  if (!present) writer.text([], `@layer ${layers.join(", ")};`)
  const app = ["@layer components", `@layer ${SUBLAYERS.app}`]
  writer.text(["@layer components"], `@layer ${Object.values(SUBLAYERS).join(", ")};`)
  writer.text(app, `@layer ${LEVEL_LAYERS.join(", ")};`)
  const levels = new Map<string, string[]>()
  for (const { layer, within, selectors, joined, declarations } of rules) {
    const heads = joined && !mapped ? [{ text: joined, list: selectors[0]?.list }] : selectors
    writer.rule(
      obtain(levels, layer, () => [...app, `@layer ${layer}`]).concat(within),
      heads,
      declarations,
    )
  }
  for (const library of libraries) writeLibrary(writer, library)
  writeSupport(writer, support, present)
  return {
    css: writer.finish(),
    sourceMap: (nameOf = (file): string => file) => writer.sourceMap(nameOf),
  }
}
