import { obtain } from "../maps.js"
import type { Places, Route } from "./routes.js"

// A router may load a layout's chunk beside a page's, and no import shows that. Both would then bring the
// rules of the components that they share. So routes that need much the same get a sheet in common.

/** A common sheet for fewer classes would not be worth its request. */
const FEWEST_NAMES = 30
/** A route joins a group if it needs this share of the group's classes. */
const LEAST_OVERLAP = 0.4
const ROUNDS = 3

/** Moves the `places` of what most of a group of routes need to a new route. Gives each with its group. */
export function groupRoutes(routes: Route[], places: Places): Map<Route, Route[]> {
  const own = new Map<Route, Set<string>>(routes.map((route) => [route, new Set()]))
  for (const [name, holders] of places) for (const route of holders) own.get(route)?.add(name)
  const namesOf = (route: Route): Set<string> => obtain(own, route, () => new Set())
  const free = new Set(routes.toSorted((a, b) => namesOf(b).size - namesOf(a).size))
  const groups = new Map<Route, Route[]>()
  for (const seed of free) {
    let [members, common] = [[seed], [...namesOf(seed)]]
    for (let round = 0; round < ROUNDS && common.length >= FEWEST_NAMES; round++) {
      const least = LEAST_OVERLAP * common.length
      members = [...free].filter(
        (each) => common.filter((name) => namesOf(each).has(name)).length >= least,
      )
      common = [...new Set(members.flatMap((each) => [...namesOf(each)]))].filter(
        (name) => members.filter((each) => namesOf(each).has(name)).length > members.length / 2,
      )
    }
    if (members.length < 2 || common.length < FEWEST_NAMES) continue
    const parent: Route = {
      name: `\0${groups.size}`,
      above: [],
      isPage: false,
      needs: new Set(common),
    }
    groups.set(parent, members)
    for (const member of members) free.delete(member)
    for (const name of common)
      places.set(name, [
        parent,
        ...(places.get(name) ?? []).filter((each) => !members.includes(each)),
      ])
  }
  return groups
}
