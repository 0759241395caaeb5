import type { Root } from "postcss"
import { componentsLayerOf, hasNamedLayer, raisedLayerOf, SUBLAYERS } from "../cascade/layers.js"
import type { Sheet } from "../cascade/sheet.js"
import { obtain } from "../maps.js"
import { CssWriter } from "../print/writer.js"
import type { FlatRule } from "../tailwind/flatten.js"
import { layerIn } from "../tailwind/placement.js"
import { groupRoutes } from "./common.js"
import { declareLayers } from "./layer-order.js"
import { Refusal } from "./refusal.js"
import { type Places, placeNames, type Route, type Routing, topmost } from "./routes.js"
import { createSelectorReader, type SelectorFacts } from "./selectors.js"
import { divideLayer, ENTRY, type Piece, reverts, SCOPED, type Sheets } from "./sublayers.js"
import { conditionsIn, takeRules } from "./take-rules.js"

// This prints a finished stylesheet once more, as an entry and a sheet for each route. Any set of the sheets,
// in any order after the entry, renders as the one file does where it has all that the page needs.
// Where a sheet may lead the entry, the entry counts as one more sheet, and each sheet names the layers.

export interface Split {
  entry: string
  /** For each route, the sheets that it brings: those of its groups, and its own. A sheet is never empty. */
  sheets: Map<Route, string[]>
}

/** The sheets for a selector, by the sets of classes that it requires. Nothing if no page needs it. */
type Place = (requires: string[][]) => Sheets | undefined

/** An address in a sheet would be resolved from another folder. */
const ADDRESS = /\b(?:url\((?!\s*["']?(?:data:|#))|image-set\()/i

/** The routes that have a sheet, each with its bit. The entry is one of them. */
interface Holders {
  bits: Map<Route, Sheets>
  entry: Route
  places: Places
  /** The groups whose common sheets are loaded with a route. */
  groupsOf(route: Route): Route[]
}

function findHolders(routing: Routing): Holders {
  const { entry, routes, mayMix, mayLead } = routing
  const places = placeNames(routing)
  const groups = mayMix ? [...groupRoutes(routes, places)] : []
  const all = [...routes, ...groups.map(([group]) => group), entry]
  const bits = new Map(all.map((route, at) => [route, 1n << BigInt(at)]))
  if (!mayLead) bits.set(entry, ENTRY)
  const known = new Map<Route, Route[]>()
  const groupsOf = (route: Route): Route[] =>
    obtain(known, route, () =>
      groups
        .filter(([, members]) => [route, ...route.above].some((each) => members.includes(each)))
        .map(([group]) => group),
    )
  return { bits, entry, places, groupsOf }
}

function createPlace(
  { classes }: Sheet,
  owned: Set<string>,
  { bits, entry, places, groupsOf }: Holders,
): Place {
  // A responsive copy has a name of its own.
  const lists = new Map(classes.map(({ name, list }) => [name, list.name]))
  return (requires) => {
    const choices = requires
      .map((names) => names.map((name) => lists.get(name) ?? name))
      .filter((names) => names.every((name) => owned.has(name)))
      .map((names) => [...new Set(names.flatMap((name) => places.get(name) ?? []))])
    const routes = choices.find((each) => !each.includes(entry)) ?? [entry]
    if (routes.length === 0) return undefined
    return topmost(routes)
      .filter((route) => !groupsOf(route).some((group) => routes.includes(group)))
      .reduce((all, route) => all | (bits.get(route) ?? ENTRY), ENTRY)
  }
}

function piecesOf(
  rule: FlatRule,
  position: number,
  place: Place,
  factsOf: (text: string) => SelectorFacts,
): Piece[] {
  // A browser drops a whole rule for one selector that it does not know.
  const vendorsIn = (text: string): string => String(text.match(/(?<!\\):-\w+-/g) ?? "")
  if (new Set(rule.selectors.map(vendorsIn)).size > 1)
    throw new Refusal(`\`${rule.selectors.join(", ")}\` mixes the selectors of several browsers`)
  if (rule.declarations.some((each) => each.important && reverts(each)))
    throw new Refusal(`the rule for \`${rule.selectors[0]}\` has an important \`revert-layer\``)
  const hasAddress = rule.declarations.some(({ value }) => ADDRESS.test(value))
  const isScoped = rule.within.some((head) => head.startsWith("@scope"))
  const bySpecificity = new Map<number, Piece["selectors"]>()
  for (const text of rule.selectors) {
    const { specificity, requires } = factsOf(text)
    const sheets = place(hasAddress || isScoped ? [] : requires)
    if (sheets !== undefined)
      obtain(bySpecificity, specificity + (isScoped ? SCOPED : 0), () => []).push({ text, sheets })
  }
  const conditions = conditionsIn(rule.within)
  return [...bySpecificity].flatMap(([specificity, selectors]) =>
    [false, true].flatMap((important) => {
      const declarations = rule.declarations.filter((each) => each.important === important)
      return declarations.length > 0
        ? { position, conditions, specificity, selectors, declarations }
        : []
    }),
  )
}

/** a to z, then aa and so on. */
const sublayerName = (index: number): string =>
  (index < 26 ? "" : sublayerName(Math.floor(index / 26) - 1)) +
  String.fromCharCode(97 + (index % 26))

/** Changes the `stylesheet`. `owned` has the names that only the routes can ask for. */
export function splitStylesheet(
  stylesheet: Root,
  sheet: Sheet,
  owned: Set<string>,
  routing: Routing,
): Split {
  const { placement } = sheet.tailwind.support
  if (!hasNamedLayer(placement)) throw new Refusal("Tailwind's utilities are in no named layer")
  if (sheet.shadowRoot) throw new Refusal("a shadow root does not see the page's other sheets")
  const holders = findHolders(routing)
  const place = createPlace(sheet, owned, holders)
  const inEntry = holders.bits.get(routing.entry) as Sheets
  const homes = [
    placement.utilitiesLayer,
    raisedLayerOf(placement),
    [...componentsLayerOf(placement), SUBLAYERS.app],
  ]
  const factsOf = createSelectorReader()
  const layers = new Map<string, Piece[]>()
  for (const [position, rule] of takeRules(stylesheet, homes).entries())
    obtain(layers, layerIn(rule.within).join("."), () => []).push(
      ...piecesOf(rule, position, place, factsOf),
    )

  const entry = new CssWriter()
  const writers = new Map<Route, CssWriter>()
  for (const [layer, pieces] of layers) {
    const sublayers = divideLayer(pieces, inEntry)
    const names = sublayers.length > 1 ? sublayers.map((_, at) => sublayerName(at)) : []
    const outer = names.length > 0 ? [`@layer ${layer}.tf-split`] : [`@layer ${layer}`]
    const ordered = new Set<CssWriter>()
    const order = (writer: CssWriter): void => {
      if (names.length > 0 && !ordered.has(writer))
        writer.text(outer, `@layer ${names.join(", ")};`)
      ordered.add(writer)
    }
    const write = (within: string[], { conditions, selectors, declarations }: Piece): void => {
      const heads = [...within, ...conditions]
      const shared = selectors.filter(({ sheets }) => sheets === inEntry)
      if (shared.length > 0) entry.rule(heads, shared, declarations)
      for (const [route, bit] of shared.length < selectors.length ? holders.bits : []) {
        const own = selectors.filter(({ sheets }) => sheets !== inEntry && sheets & bit)
        if (own.length === 0) continue
        const writer = obtain(writers, route, () => new CssWriter())
        if (routing.mayLead) order(writer)
        writer.rule(heads, own, declarations)
      }
    }
    order(entry)
    for (const [at, sublayer] of sublayers.entries())
      for (const piece of sublayer)
        write(names[at] ? [...outer, `@layer ${names[at]}`] : outer, piece)
  }
  const start = routing.mayLead ? declareLayers(stylesheet) : ""
  const texts = new Map([...writers].map(([route, writer]) => [route, start + writer.finish()]))
  const sheetsOf = (route: Route): string[] =>
    [...holders.groupsOf(route), route].flatMap((each) => texts.get(each) ?? [])
  // The last statement of a minified text may have no semicolon.
  stylesheet.raws.semicolon = true
  return {
    entry: `${stylesheet}\n${entry.finish()}`,
    sheets: new Map(routing.routes.map((route) => [route, sheetsOf(route)])),
  }
}
