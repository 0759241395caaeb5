import path from "node:path"
import { type Build, requireCompiled } from "../../compiler/cascade/build.js"
import { isInside, relativePath } from "../../compiler/files/paths.js"
import {
  createServerTest,
  doesSomething,
  findUnscannedEntry,
  isForTools,
  shippedModules,
} from "../../compiler/reach/unused.js"
import { Walk } from "../../compiler/reach/walk.js"
import type { Owners } from "../../compiler/split/owners.js"
import { Refusal } from "../../compiler/split/refusal.js"
import type { Route, Routing } from "../../compiler/split/routes.js"
import { createEntryTest } from "./entries.js"

// Next.js tells a loader nothing of its graph, so the routes are read from the folders and the imports.

const LAYOUT = /^(?:src\/)?app\/(?:.+\/)?layout\.[cm]?[jt]sx?$/
/** The Pages Router takes a page's CSS away when it is left, while a toast or a transition may still need it. */
const PAGE = /^(?:src\/)?app\/(?:.+\/)?page\.[cm]?[jt]sx?$/
/** These are shown inside the nearest layout. */
const PART =
  /^(?:src\/)?app\/(?:.+\/)?(?:template|loading|error|not-found|forbidden|unauthorized|default)\./
/** Any other file that Next.js may load by its name. What lies beside a route is only loaded by imports. */
const OTHER =
  /^(?:src\/)?(?:[^/]+|pages\/.+|app\/(?:.+\/)?(?:route|page|layout|global-[^/]+|[^/]*(?:icon|image)\d*)\.[^/]+)$/

export interface NextRouting extends Routing {
  /** For each route that has to take every rule, the file whose imports cannot be followed. */
  doubts: Map<Route, string>
}

/** Whether loading a file loads the Tailwind entry. */
function loadsEntry(build: Build, start: string): boolean {
  const { collection, tailwind } = requireCompiled(build)
  const files = new Set([start])
  for (const file of files)
    for (const specifier of collection.find(file)?.usage?.loads ?? [])
      files.add(collection.resolve(file, specifier) ?? start)
  return files.has(tailwind.loaded.entry)
}

/** `keepsUnused` puts the classes that no import leads to in the entry, as a config with aliases needs. */
export function findRoutes(
  build: Build,
  owners: Owners,
  root: string,
  keepsUnused: boolean,
): NextRouting {
  const { collection } = requireCompiled(build)
  const isEntry = createEntryTest(root, false)
  const sources = build.scan.sources.map(({ file }) => file)
  const among = (pattern: RegExp): string[] =>
    sources.filter((file) => isEntry(file) && pattern.test(relativePath(root, file)))
  const layouts = among(LAYOUT).sort((a, b) => a.length - b.length)
  const layoutsAround = (file: string): string[] =>
    layouts.filter((layout) => layout !== file && isInside(path.dirname(layout), file))
  const styled = layouts.filter((file) => loadsEntry(build, file))
  if (styled.length === 0)
    throw new Refusal("no layout of the App Router imports the Tailwind entry")

  const createRoute = (name: string, isPage: boolean): Route => ({
    name,
    above: [],
    isPage,
    needs: new Set(),
  })
  const entry = createRoute("", false)
  // A sheet has to come after the entry, and must not style a page that has no Tailwind.
  const routes = new Map<string, Route>()
  for (const file of [...layouts, ...among(PAGE)]) {
    const around = layoutsAround(file)
    const isModule = Boolean(collection.find(file)?.usage?.exports.size)
    if (!isModule || styled.includes(file) || !around.some((each) => styled.includes(each)))
      continue
    const above = around.flatMap((each) => routes.get(each) ?? [])
    routes.set(file, { ...createRoute(relativePath(root, file), !layouts.includes(file)), above })
  }

  const walks = new Map<Route, Walk>()
  const walk = (route: Route, file: string): void => {
    const known = walks.get(route) ?? new Walk(build, { shakesFiles: true, estimates: true })
    walks.set(route, known.from(file))
  }
  const parts = among(PART)
  for (const file of new Set([...parts, ...among(OTHER)])) {
    const home = parts.includes(file) ? layoutsAround(file).at(-1) : file
    // The config and the tests are no part of a page, but may name a file that is.
    if (!isForTools(file)) walk(routes.get(home ?? "") ?? entry, file)
  }
  for (const { file } of build.scan.documents) walk(entry, file)
  const isServer = createServerTest(build)
  const all = [...walks.values()]
  for (const module of shippedModules(build, collection)) {
    const isLoose = !all.some((each) => each.hasLoaded(module.source.file))
    if (isLoose && (keepsUnused || doesSomething(module) || isServer(module)))
      walk(entry, module.source.file)
  }

  const doubts = new Map<Route, string>()
  const unscanned = findUnscannedEntry(build, isEntry)
  if (unscanned) doubts.set(entry, unscanned)
  for (const [route, { used, doubt }] of walks) {
    route.needs = owners.ofDeclarations(used)
    if (doubt) doubts.set(route, doubt)
  }
  for (const route of doubts.keys()) route.needs = owners.names
  return { entry, routes: [...routes.values()], doubts }
}
