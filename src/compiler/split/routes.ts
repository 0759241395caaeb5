import { obtain } from "../maps.js"

/** A layout, a page or a lazy chunk: code with which a host can load a sheet. */
export interface Route {
  name: string
  /** The routes whose sheets are always loaded with it, apart from the entry. */
  above: Route[]
  /** Whether it is shown without any route below it, as a layout is not. */
  isPage: boolean
  /** The classes that its code can put on an element. */
  needs: Set<string>
}

/** What a host knows of an app. */
export interface Routing {
  /** What is loaded with the entry stylesheet. It is above all routes. */
  entry: Route
  routes: Route[]
  /** Whether any routes may be loaded together, and not only those above one another. */
  mayMix?: boolean
  /** Whether a sheet may come before the entry. */
  mayLead?: boolean
}

/** Rules that more than this share of the pages below a layout would repeat go in the layout's sheet. */
const COMMON_SHARE = 0.5

/** Some routes, without those that have another of them above. */
export const topmost = (routes: Route[]): Route[] =>
  routes.filter(({ above }) => !above.some((each) => routes.includes(each)))

/** For each name, the routes whose sheets get its rules. */
export type Places = Map<string, Route[]>

export function placeNames({ entry, routes }: Routing): Places {
  const users = new Map<string, Route[]>()
  for (const route of routes)
    for (const name of route.needs) obtain(users, name, () => []).push(route)
  const parents = [...new Set(routes.flatMap(({ above }) => above))]
    .sort((a, b) => b.above.length - a.above.length)
    .concat(entry)
    .map((parent) => {
      const below = new Set(
        routes.filter(({ above }) => parent === entry || above.includes(parent)),
      )
      return { parent, below, pages: [parent, ...below].filter(({ isPage }) => isPage).length }
    })
  const places = new Map<string, Route[]>()
  for (const [name, all] of users) {
    let holders = topmost(all)
    for (const { parent, below, pages } of parents)
      if (holders.filter((each) => below.has(each)).length > COMMON_SHARE * pages)
        holders = [parent, ...holders.filter((each) => !below.has(each))]
    places.set(name, holders)
  }
  for (const name of entry.needs) places.set(name, [entry])
  return places
}
