import { createRequire } from "node:module"
import path from "node:path"
import { isInside, realPath } from "../../compiler/files/paths.js"
import { stateOf } from "./app-state.js"
import type { LoaderOptions } from "./loader-context.js"

/** The root that Next picks when the config names none. No loader API tells it. */
function inferRoot(project: string): string {
  try {
    const next = createRequire(path.join(project, "package.json"))("next/dist/lib/find-root")
    // Next 15 has only the second function.
    return (
      process.env.NEXT_PRIVATE_OUTPUT_TRACE_ROOT ||
      (next.findRootDirAndLockFiles?.(project).rootDir ?? next.findRootDir(project) ?? project)
    )
  } catch {
    // Watching too much fails loudly, and watching too little would not.
    return path.parse(project).root
  }
}

/** Turbopack crashes if it is asked to watch a path outside its roots. It bundles nothing there. */
export function canWatch(file: string, project: string, options: LoaderOptions): boolean {
  if (options.bundler !== "turbopack" || file.startsWith(project + path.sep)) return true
  const state = stateOf(project)
  state.inferredRoot ??= options.root ? undefined : inferRoot(project)
  const { root = state.inferredRoot as string, moreRoots = [] } = options
  return [root, ...moreRoots].some(
    (folder) => isInside(folder, file) || isInside(realPath(folder), file),
  )
}
