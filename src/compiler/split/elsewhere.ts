import { type Build, requireCompiled } from "../cascade/build.js"
import { isInstalled } from "../files/paths.js"
import { createServerTest, shippedModules, walkProject } from "../reach/unused.js"
import { Walk } from "../reach/walk.js"
import { specifiersIn } from "../read/aliased/class-libraries.js"
import { isSourceFile } from "../read/syntax/parse.js"
import { textOf } from "../tailwind/scanner.js"
import type { Bundle } from "./bundle.js"
import type { Owners } from "./owners.js"
import { findStoringDeclarations } from "./stored-markup.js"

/** The files that Astro leaves out of the server's build: those of scripts and of `client:only` islands. */
function browserOnlyFiles(build: Build): string[] {
  const { collection } = requireCompiled(build)
  return [...build.scan.sources, ...build.scan.documents].flatMap(({ file }) => {
    if (!/\.(?:astro|mdx)$/.test(file)) return []
    const text = textOf(file)
    const scripts = text.match(/<script\b.*?(?:<\/script>|\/>\s*$)/gs)?.join("\n") ?? ""
    const addresses = [...scripts.matchAll(/\bsrc=["']([^"']+)/g)].map(([, src = ""]) => src)
    return [...addresses, ...specifiersIn(text.includes("client:only") ? text : scripts)]
      .flatMap((specifier) => collection.resolve(file, specifier) ?? [])
      .filter((found) => isSourceFile(found) && !isInstalled(found) && !found.endsWith(".astro"))
  })
}

/** The names of the code that is in use, but not in what was bundled of its file, as a route's loader is not. */
function droppedNames(build: Build, owners: Owners, bundle: Bundle, whole: Walk): string[] {
  const { collection } = requireCompiled(build)
  const modules = [...bundle.chunks.values()].flat()
  const files = new Set([...owners.names].flatMap((name) => owners.filesWith(name)))
  return [...files].flatMap((file) => {
    const declarations = collection.find(file)?.usage?.declarations ?? []
    const used = declarations.filter((each) => whole.doubt || whole.used.has(each))
    const bundled = owners.ofCode(modules.filter((module) => module.file === file))
    return [...owners.ofDeclarations(used)].filter((name) => !bundled.has(name))
  })
}

/** The names that code outside the chunks may need: that of a worker or a server, and markup that outlives its route. */
export function neededElsewhere(
  build: Build,
  owners: Owners,
  bundle: Bundle,
  bundled: Set<string>,
): string[] {
  const { collection } = requireCompiled(build)
  const { server } = bundle
  const options = { shakesFiles: true, estimates: true }
  const files = new Set([...bundle.chunks.values()].flat().map(({ file }) => file))
  const whole = walkProject(build, collection, { ...options, isEntry: (file) => files.has(file) })
  const isServer = createServerTest(build)
  const shipped = shippedModules(build, collection)
  const servers = shipped
    .filter((module) => !files.has(module.source.file) && isServer(module))
    .map(({ source }) => source.file)
  for (const { file } of [...build.scan.sources, ...build.scan.documents])
    if (!files.has(file) && server?.rendered?.test(file)) servers.push(file)
  const apart = new Walk(build, options).from(
    ...whole.workers,
    ...servers,
    ...(server?.dropsCode ? browserOnlyFiles(build) : []),
  )
  for (const module of server?.unloadsSheets ? shipped : [])
    if (whole.hasLoaded(module.source.file))
      apart.fromDeclarations(module, findStoringDeclarations(module))
  const isSure =
    !bundle.keepsUnused && !apart.doubt && !(server && (whole.doubt || whole.hasAddedImports))
  const mayBeUsed = !isSure ? owners.names : server ? owners.ofDeclarations(whole.used) : []
  return [
    ...(server?.unloadsSheets && apart.doubt ? owners.names : owners.ofDeclarations(apart.used)),
    ...[...mayBeUsed].filter((name) => !bundled.has(name)),
    ...(server?.dropsCode ? droppedNames(build, owners, bundle, whole) : []),
  ]
}
