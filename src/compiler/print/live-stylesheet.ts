import type { AtRule, Container, Rule as PostcssRule, Root } from "postcss"
import type { Build } from "../cascade/build.js"
import { GROUND_LAYER } from "../cascade/layers.js"
import { plainRulesOf, type Rule } from "../cascade/rules.js"
import { arrange, type Sheet } from "../cascade/sheet.js"
import { haveSameItems, obtain } from "../maps.js"
import { findMentions } from "../reach/mentions.js"
import { addSupport } from "../tailwind/support.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Utility } from "../tailwind/utility.js"
import { makeRoomFor, type StylesheetOptions, sheetWithout } from "./addition.js"
import { layersNeededBy } from "./host-layers.js"
import { type HostRule, readHostRules } from "./host-rules.js"
import {
  blocksAround,
  divideRules,
  type Gap,
  type Gaps,
  gapsIn,
  placeholderAt,
  plainUtilitiesIn,
} from "./interleave.js"
import { type Present, printSheet } from "./print.js"
import { pruneUtilities } from "./prune.js"
import { type DecodedMap, decodeMap, keepStartsOfRules, spliceMaps } from "./source-maps.js"
import {
  countLines,
  cutAtMarks,
  fillSelectors,
  type HostStretch,
  markPlaceholders,
  markSelector,
  ofAddition,
  type Stretch,
  textOfStretches,
} from "./splice.js"
import { type Widener, widenHostRules } from "./widen.js"
import type { Lines } from "./writer.js"

export interface LiveOptions extends Pick<StylesheetOptions, "prune" | "unused" | "mapped"> {
  /** All that Tailwind's scanner has found in the sources. */
  candidates: string[]
}

export interface MappedCss {
  code: string
  map?: object
}

/** What of a sheet shows in Tailwind's own text. */
const traitsOf = (sheet: Sheet): unknown[] => [
  sheet.layer,
  sheet.shadowRoot,
  ...Object.values(layersNeededBy(sheet)),
]

/** For each selector, the utilities that it may have been printed for. */
const ownersIn = (rules: HostRule[]): string[][] =>
  rules.flatMap(({ selectors }) => selectors.map(({ owners }) => owners))

function headOf(block: Container): string {
  const { name, params, selector } = block as AtRule & Pick<PostcssRule, "selector">
  return block.type === "rule" ? selector : `@${name} ${params}`
}

function unmapped(text: string): Stretch {
  return { from: undefined, text, start: 0, end: countLines(text) }
}

/**
 * Tailwind's stylesheet, kept from save to save. To have Tailwind print it again, and to read that, would take most
 * of a save. So a place for rules is marked before each utility, and the plain utilities that come up later are
 * printed there like compiled ones.
 */
export class LiveStylesheet {
  readonly #tailwind: Tailwind
  readonly #traits: unknown[]
  readonly #present: Present
  readonly #plain: Utility[]
  /** The names that the text has rules for, and those whose rules were pruned. */
  readonly #printed: Set<string>
  readonly #pruned: string[] | undefined
  /** Whether Tailwind has CSS for a name. */
  readonly #hasCss = new Map<string, boolean>()
  /** What Tailwind has been shown, and cannot be printed here. */
  readonly #settled: Set<string>
  /** For the selectors that read other classes, whose numbers stand in the text. */
  readonly #wideners: Widener[] = []
  readonly #gaps: Gaps
  /** By their numbers, each with the heads of the blocks that it stands in. */
  readonly #marks: { gap: Gap | undefined; heads: string[] }[] = []
  #stretches: HostStretch[] = []
  #map: DecodedMap | undefined

  /** Readies the stylesheet, whose text then goes to `start`. `options` must have been taken before Tailwind ran. */
  constructor(stylesheet: Root, build: Build, options: LiveOptions) {
    const sheet = sheetWithout(build, options.unused)
    const { tailwind } = sheet
    const all = readHostRules(stylesheet, tailwind)
    const host = options.prune ? pruneUtilities(all, build, options.prune) : all
    this.#tailwind = tailwind
    this.#traits = traitsOf(sheet)
    this.#plain = plainUtilitiesIn(host, tailwind)
    // In doubt a rule is printed twice, which does no harm.
    this.#printed = new Set(ownersIn(host).flatMap((names) => (names.length === 1 ? names : [])))
    const pruned = ownersIn(all)
      .flat()
      .filter((name) => !this.#printed.has(name))
    this.#pruned = host === all ? undefined : pruned
    this.#settled = new Set(
      this.#missingNames(build, options).filter((name) => !this.#utility(name)),
    )
    widenHostRules(host, tailwind, (widener) => markSelector(this.#wideners.push(widener) - 1))
    this.#present = makeRoomFor(sheet, stylesheet)
    this.#gaps = gapsIn(host, tailwind)
    const placeholders = [undefined, ...this.#gaps.all.toReversed()].map((gap) => {
      const placeholder = placeholderAt(stylesheet, gap, tailwind)
      this.#marks.push({ gap, heads: blocksAround(placeholder, tailwind).map(headOf).reverse() })
      return placeholder
    })
    markPlaceholders(placeholders)
  }

  /** Takes the printed stylesheet, and gives it with the classes of the build that it was readied for. */
  start({ code, map }: MappedCss, build: Build, { unused, mapped }: LiveOptions): MappedCss {
    this.#stretches = cutAtMarks(code)
    this.#map = map && decodeMap(map)
    if (this.#map && mapped === false) this.#map = keepStartsOfRules(this.#map, code)
    return this.#print(sheetWithout(build, unused), [], mapped)
  }

  /** The stylesheet for a later build. Nothing if Tailwind has to run again for that. */
  update(build: Build, options: LiveOptions): MappedCss | undefined {
    const compiled = sheetWithout(build, options.unused)
    if (compiled.tailwind !== this.#tailwind) return undefined
    const names = this.#missingNames(build, options).filter((name) => !this.#settled.has(name))
    const added = names.flatMap((name) => this.#utility(name) ?? [])
    const support = addSupport(compiled.support, this.#tailwind.support.select(added))
    const sheet = { ...compiled, support }
    const holds = added.length === names.length && haveSameItems(traitsOf(sheet), this.#traits)
    return holds ? this.#print(sheet, added, options.mapped) : undefined
  }

  /** The variables and plain utilities that the sources name, and that the text has no rule for. */
  #missingNames(build: Build, { candidates, prune }: LiveOptions): string[] {
    const plain = this.#pruned && prune ? findMentions(build, prune).plain : undefined
    const isMissing = (name: string): boolean =>
      !this.#printed.has(name) &&
      (!plain || plain.has(name)) &&
      obtain(this.#hasCss, name, () => Boolean(this.#tailwind.system.candidatesToCss([name])[0]))
    const names = candidates.concat(this.#pruned ?? [])
    const missing = new Set(names.filter((name) => name.startsWith("--") || isMissing(name)))
    this.#tailwind.learn([...missing].filter((name) => !name.startsWith("--")))
    return [...missing]
  }

  /** A name that is defined twice has two places, which only Tailwind's own output shows. */
  #utility(name: string): Utility | undefined {
    const utility = name.startsWith("--") ? undefined : this.#tailwind.utility(name)
    return utility && !this.#tailwind.positionOf(name).later ? utility : undefined
  }

  #print(sheet: Sheet, added: Utility[], mapped?: boolean): MappedCss {
    const interleaves = sheet.layer === "utilities"
    const { rules, tests } = arrange(sheet, interleaves ? this.#plain.concat(added) : undefined)
    const isBetween = ({ layer }: Rule): boolean => interleaves && layer === GROUND_LAYER
    const plain = added.flatMap((utility) =>
      plainRulesOf(this.#tailwind, utility, (test) => tests.widen(test)),
    )
    const between = rules.filter(isBetween).concat(plain)
    const byGap = divideRules(
      this.#gaps,
      between.sort((a, b) => a.position.index - b.position.index),
    )
    const printed = printSheet(sheet, {
      present: this.#present,
      mapped: mapped ?? Boolean(this.#map),
      rules: rules.filter((rule) => !isBetween(rule)),
      parts: [...byGap.values()],
    })
    const parts = new Map([...byGap.keys()].map((gap, at) => [gap, printed.parts[at] as Lines]))
    const stretches: Stretch[] = []
    for (const stretch of this.#stretches) {
      stretches.push(fillSelectors(stretch, (at) => (this.#wideners[at] as Widener)(tests)))
      const mark = this.#marks[stretch.mark ?? -1]
      const part = mark && parts.get(mark.gap)
      if (!part) continue
      const opening = mark.heads.map((head) => `${head} {\n`).join("")
      stretches.push(unmapped("}\n".repeat(mark.heads.length)), ofAddition(part), unmapped(opening))
    }
    stretches.push(ofAddition(printed.rest))
    const maps = this.#map && { host: this.#map, addition: printed.decodedMap() }
    return { code: textOfStretches(stretches), map: maps && spliceMaps(maps, stretches) }
  }
}
