import path from "node:path"
import { FSWatcher } from "chokidar"
import { messageOf } from "../errors/diagnostic.js"
import type { Build } from "../project.js"

/** Editors save in several steps, and `git checkout` touches many files. */
const SETTLE_MS = 25

/** Runs now, and again after each change to what the last run read. It never returns. */
export async function watch(run: () => Promise<Build>, always: string[]): Promise<never> {
  // Each scanned folder is watched by itself, so what the scan skips is never watched.
  const watcher = new FSWatcher({ ignoreInitial: true, depth: 0, followSymlinks: false })
  let dirty = false
  let wake = (): void => {}
  const onChange = (): void => {
    dirty = true
    wake()
  }
  watcher.on("all", onChange).on("raw", onChange)
  watcher.on("error", (error) =>
    console.error(`tailfold: a file cannot be watched: ${messageOf(error)}`),
  )

  let watched = new Set<string>()
  for (;;) {
    dirty = false
    const { scan, files } = await run()
    const folders = new Set(scan.folders.map(({ file }) => file))
    const outside = files.filter((file) => !folders.has(path.dirname(file)))
    const wanted = new Set([...always, ...folders, ...outside])
    const added = [...wanted].filter((each) => !watched.has(each))
    watched = wanted
    if (added.length > 0) {
      watcher.add(added)
      // A change between the run and the start of watching would be missed, so look once more.
      setTimeout(onChange, 200)
    }
    await new Promise<void>((resolve) => {
      wake = resolve
      if (dirty) resolve()
    })
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS))
  }
}
