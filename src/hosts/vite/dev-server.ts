import type { DevEnvironment, EnvironmentModuleNode, ViteDevServer } from "vite"
import type { Build } from "../../compiler/cascade/build.js"
import { isInside, isSamePath } from "../../compiler/files/paths.js"
import type { Passes } from "../shared/passes.js"

/** Those of some modules that an environment has loaded. */
export function modulesOf(
  { moduleGraph }: DevEnvironment,
  ids: Set<string>,
): EnvironmentModuleNode[] {
  return [...ids].flatMap((id) => moduleGraph.getModuleById(id) ?? [])
}

/** What a server is known to watch. */
export interface Watched {
  /** Folders too. */
  files: Set<string>
  /** The `files` of whole builds, which are the same from save to save. */
  builds: WeakSet<string[]>
}

/** Vite watches its root. The CSS may also depend on workspace packages, and on a theme elsewhere. */
export function watchOutsideRoot(
  server: ViteDevServer,
  { scan, files }: Build,
  known: Watched,
): void {
  if (known.builds.has(files)) return
  known.builds.add(files)
  const folders = scan.folders
    .filter(({ reachedAs, root }) => reachedAs === root.folder)
    .map(({ file }) => file)
  for (const file of [...folders, ...files]) {
    if (known.files.has(file)) continue
    known.files.add(file)
    const isCovered = [server.config.root, ...folders].some(
      (folder) => !isSamePath(folder, file) && isInside(folder, file),
    )
    if (!isCovered && !isSamePath(file, server.config.root)) server.watcher.add(file)
  }
}

/** How long a page may take to ask for its stylesheet, once the server has nothing else to do. */
const GRACE = 3000

/** Resolves, when the first page has settled, to whether any module is a Tailwind entry. */
export async function servesEntry(server: ViteDevServer, passes: Passes): Promise<boolean> {
  await server.environments.client.waitForRequestsIdle()
  await new Promise((resolve) => setTimeout(resolve, GRACE).unref())
  const ids = Object.values(server.environments).flatMap(({ moduleGraph }) => [
    ...moduleGraph.idToModuleMap.keys(),
  ])
  return (await passes.entriesAmong(ids)).length > 0
}
