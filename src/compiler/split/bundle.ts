import type { Build } from "../cascade/build.js"
import { neededElsewhere } from "./elsewhere.js"
import { type Finished, finishSplit } from "./finish.js"
import { requireOwnLayer } from "./other-stylesheets.js"
import type { Owners } from "./owners.js"
import type { Route, Routing } from "./routes.js"

/** A route as a bundler's graph shows it. */
export interface BundledRoute extends Pick<Route, "name" | "isPage"> {
  /** The names of the routes above it. */
  above: string[]
  /** The keys of the chunks whose code it can show. */
  chunks: string[]
}

/** What a server may show that the chunks do not. */
export interface Server {
  /** The files that it renders, also if no chunk has them. */
  rendered?: RegExp
  /** Whether the chunks may lack a part of a file, because that part runs only on the other side. */
  dropsCode?: boolean
  /** Whether the router takes a route's stylesheets off the page when it is left. */
  unloadsSheets?: boolean
}

export interface Bundle extends Pick<Routing, "mayLead"> {
  /** The finished stylesheet. */
  css: string
  /** Where Tailwind starts to look for utilities. */
  bases: string[]
  /** The modules of each chunk. Their files are written as this system writes paths. */
  chunks: Map<string, { file: string; code: string }[]>
  entry: BundledRoute
  routes: BundledRoute[]
  server?: Server
  /** Keep the rules that no code needs. */
  keepsUnused: boolean
}

/** Splits a stylesheet by the code that a bundler has put in each chunk. */
export function splitBundle(build: Build, owners: Owners, bundle: Bundle): Finished {
  const files = [...bundle.chunks.values()].flat().map(({ file }) => file)
  requireOwnLayer(build, files, bundle.mayLead)
  const needs = new Map([...bundle.chunks].map(([key, each]) => [key, [...owners.ofCode(each)]]))
  const routeOf = ({ name, isPage, chunks }: BundledRoute): Route => ({
    name,
    isPage,
    above: [],
    needs: new Set(chunks.flatMap((key) => needs.get(key) ?? [])),
  })
  const routes = new Map(bundle.routes.map((each) => [each.name, routeOf(each)]))
  for (const { name, above } of bundle.routes)
    routes.get(name)?.above.push(...above.flatMap((each) => routes.get(each) ?? []))
  const entry = routeOf(bundle.entry)
  for (const name of neededElsewhere(build, owners, bundle, new Set([...needs.values()].flat())))
    entry.needs.add(name)
  return finishSplit(bundle.css, build, owners, {
    entry,
    routes: [...routes.values()],
    mayMix: true,
    mayLead: bundle.mayLead,
  })
}
