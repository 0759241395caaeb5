import path from "node:path"
import { type Build, requireCompiled } from "../cascade/build.js"
import { createServerTest, shippedModules, walkProject } from "../reach/unused.js"
import { Walk } from "../reach/walk.js"
import { type Finished, finishSplit } from "./finish.js"
import { requireOwnLayer } from "./other-stylesheets.js"
import { Owners } from "./owners.js"
import type { Route } from "./routes.js"

/** A route as a bundler's graph shows it. */
export interface BundledRoute extends Pick<Route, "name" | "isPage"> {
  /** The names of the routes above it. */
  above: string[]
  /** The keys of the chunks whose code it can show. */
  chunks: string[]
}

export interface Bundle {
  /** The finished stylesheet. */
  css: string
  /** Where Tailwind starts to look for utilities. */
  bases: string[]
  chunks: Map<string, { file: string; code: string }[]>
  entry: BundledRoute
  routes: BundledRoute[]
  /** The files that a server renders, if there is one. It may have code that the chunks do not show. */
  rendered?: RegExp
  /** Keep the rules that no code needs. */
  keepsUnused: boolean
}

/** The names that code outside the chunks may need: that of a worker, or of a server. */
function neededElsewhere(
  build: Build,
  owners: Owners,
  bundle: Bundle,
  bundled: Set<string>,
): string[] {
  const { collection } = requireCompiled(build)
  const options = { shakesFiles: true, estimates: true }
  const files = new Set([...bundle.chunks.values()].flat().map(({ file }) => file))
  const whole = walkProject(build, collection, { ...options, isEntry: (file) => files.has(file) })
  const isServer = createServerTest(build)
  const servers = shippedModules(build, collection)
    .filter((module) => !files.has(module.source.file) && isServer(module))
    .map(({ source }) => source.file)
  for (const { file } of [...build.scan.sources, ...build.scan.documents])
    if (!files.has(file) && bundle.rendered?.test(file)) servers.push(file)
  const apart = new Walk(build, options).from(...whole.workers, ...servers)
  const isSure =
    !bundle.keepsUnused &&
    !apart.doubt &&
    !(bundle.rendered && (whole.doubt || whole.hasAddedImports))
  const mayBeUsed = !isSure
    ? owners.names
    : bundle.rendered
      ? owners.ofDeclarations(whole.used)
      : []
  return [
    ...owners.ofDeclarations(apart.used),
    ...[...mayBeUsed].filter((name) => !bundled.has(name)),
  ]
}

/** Splits a stylesheet by the code that a bundler has put in each chunk. */
export function splitBundle(build: Build, bundle: Bundle): Finished {
  const modules = [...bundle.chunks.values()].flat()
  for (const module of modules) module.file = path.normalize(module.file)
  requireOwnLayer(
    build,
    modules.map(({ file }) => file),
  )
  const owners = new Owners(build, { bases: bundle.bases })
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
  })
}
