import type { Layer } from "../config/config.js"
import { obtain } from "../maps.js"
import { perLayer } from "../tailwind/derived.js"
import { layerIn } from "../tailwind/placement.js"
import type { Position } from "../tailwind/positions.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Atom, Utility } from "../tailwind/utility.js"
import { type Group, groupsOf, modifies, overlaps } from "./groups.js"
import { longhandsOf } from "./properties.js"

// Compiled rules keep Tailwind's order, except that a group moves up to the group that replaces it.
// Only between the groups at one position does rank decide:
//
//   p-*, px-*, pl-*   one position: a later `p-4` beats an earlier `px-2`
//   col-span-*        one position, and col-start-* the next: the start always survives

/** Utilities of one group and with the same variants, between which Tailwind prints no rival. */
export interface PlacedGroup {
  group: Group
  /** Its utilities, in Tailwind's order. */
  utilities: Utility[]
  /** The position at which its compiled rules stand. */
  position: Position
  /** The groups that replace it, itself included. */
  replacers: PlacedGroup[]
}

const PSEUDO_ELEMENT = /::[\w-]+|:(?:before|after)\b/

/** Two rules with a field in common may style one element, where their order then decides. */
function fieldsOf({ within, selector, declarations, important }: Atom, layer: Layer): string[] {
  const part = PSEUDO_ELEMENT.exec(selector.text)?.[0]
  // In the components layer, rules for other elements come before all rules for the element itself.
  const side = layer === "components" && selector.onSelf
  const field = [layerIn(within).join("."), selector.strength, part, important, side].join()
  return declarations
    .flatMap(({ property }) =>
      property === "font-size" ? [property, "line-height"] : longhandsOf(property),
    )
    .map((longhand) => `${field} ${longhand}`)
}

const knownFields = perLayer(() => new Map<Group, string[]>())

function fieldsOfGroup(tailwind: Tailwind, layer: Layer, group: Group): string[] {
  return obtain(knownFields(tailwind, layer), group, () => [
    ...new Set(group.sample.atoms.flatMap((atom) => fieldsOf(atom, layer))),
    ...(group.box ? [group.box] : []),
  ])
}

/** Whether rank decides between a group and one that Tailwind prints before it. */
export function goesByRank(tailwind: Tailwind, layer: Layer, group: Group, before: Group): boolean {
  if (groupsOf(tailwind).replaces(before, group)) return true
  if (group.box !== undefined && group.box === before.box) return true
  // The components layer also lets a project's own utilities replace whatever they overlap.
  const isOwn = !group.mergeName || !before.mergeName
  return layer === "components" && isOwn && overlaps(group, before) && !modifies(group, before)
}

/** Gives positions to utilities that have the same variants, and that come in Tailwind's order. */
export function placeGroups(tailwind: Tailwind, layer: Layer, utilities: Utility[]): PlacedGroup[] {
  const groups = groupsOf(tailwind)
  const indexOf = ({ name }: Utility): number => tailwind.positionOf(name).index
  // Between the rules of two ancestors, rank would decide for lists that never meet. So under
  // "utilities", `[&_svg]:size-3` and `[&_svg]:size-4` each stay where Tailwind has them.
  const staysPut = ({ atoms }: Utility): boolean =>
    layer === "utilities" && atoms.some(({ selector }) => selector.reachesFar)
  const all: PlacedGroup[] = []
  /** The groups that no rival has followed yet, and that further utilities may therefore join. */
  const open = new Map<Group, PlacedGroup>()
  const byField = new Map<string, PlacedGroup[]>()
  const laterPlacesOf = ({ name }: Utility): number[] => [
    ...(tailwind.positionOf(name).later?.values() ?? []),
  ]
  const definedTwice = new Set(utilities.filter(({ name }) => tailwind.positionOf(name).later))
  const interruptions = [...definedTwice].flatMap(laterPlacesOf).sort((a, b) => b - a)
  for (const utility of utilities) {
    const group = groups.of(utility)
    for (
      ;
      (interruptions.at(-1) ?? Number.POSITIVE_INFINITY) < indexOf(utility);
      interruptions.pop()
    )
      open.clear()
    if (open.get(group)?.utilities.push(utility)) continue
    const own = tailwind.positionOf(utility.name)
    const each: PlacedGroup = { group, utilities: [utility], position: own, replacers: [] }
    const fields = fieldsOfGroup(tailwind, layer, group)
    const sharers = fields.map((field) => obtain(byField, field, () => []))
    const rivals = [...new Set(sharers.flat())]
    for (const sharer of sharers) sharer.push(each)
    for (const rival of rivals) open.delete(rival.group)
    all.push(each)
    each.replacers.push(each)
    for (const rival of rivals) {
      if (groups.replaces(rival.group, group)) each.replacers.push(rival)
      if (groups.replaces(group, rival.group)) rival.replacers.push(each)
    }
    if (staysPut(utility)) continue
    open.set(group, each)
    const partners = rivals.filter((rival) => goesByRank(tailwind, layer, group, rival.group))
    // `overflow-*` cannot move up to `line-clamp-*` past `truncate`, which it has to beat.
    const isInTheWay = (rival: PlacedGroup, position: Position): boolean =>
      rival.utilities.some(
        (utility) =>
          definedTwice.has(utility) &&
          laterPlacesOf(utility).some((place) => position.index < place && place < own.index),
      ) ||
      (indexOf(rival.utilities.at(-1) as Utility) >= position.index &&
        !(rival.position === position && partners.includes(rival)))
    const free = partners
      .map(({ position }) => position)
      .filter((position) => !rivals.some((rival) => isInTheWay(rival, position)))
    for (const position of free) if (position.index < each.position.index) each.position = position
  }
  return all
}

/** Groups whose rules depend on one another, since they share a position or one replaces the other. */
export type Cluster = PlacedGroup[]

export function clustersOf(run: PlacedGroup[]): Cluster[] {
  const byPosition = new Map<Position, PlacedGroup[]>()
  const replaced = new Map<PlacedGroup, PlacedGroup[]>()
  for (const each of run) {
    obtain(byPosition, each.position, () => []).push(each)
    for (const replacer of each.replacers) obtain(replaced, replacer, () => []).push(each)
  }
  const clusters = new Map<PlacedGroup, Cluster>()
  for (const start of run) {
    const cluster = clusters.get(start) ?? []
    const reached = new Set(cluster.length === 0 ? [start] : [])
    for (const each of reached) {
      clusters.set(each, cluster)
      for (const others of [each.replacers, replaced.get(each), byPosition.get(each.position)])
        for (const other of others ?? []) reached.add(other)
    }
    cluster.push(start)
  }
  return [...new Set(run.map((each) => clusters.get(each) as Cluster))]
}
