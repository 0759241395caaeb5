import path from "node:path"
import { FSWatcher } from "chokidar"
import type { Build } from "../../compiler/cascade/build.js"
import { messageOf } from "../../compiler/errors/diagnostic.js"
import { statOf } from "../../compiler/files/paths.js"

/** Editors save in several steps, and `git checkout` touches many files. */
const SETTLE_MS = 25

/** A watch follows the file or folder itself, so one that was made anew needs a new watch. */
function identityOf(file: string): string {
  const stats = statOf(file)
  return `${file}\0${stats?.ino}:${stats?.birthtimeMs}`
}

/** Runs now, and again after each change to what the last run read. It never returns. */
export async function watch(run: () => Promise<Build>, always: string[]): Promise<never> {
  let dirty = false
  let wake = (): void => {}
  const onChange = (): void => {
    dirty = true
    wake()
  }
  let watcher: FSWatcher | undefined
  let watched = ""
  // Without it, the process would end while none of its files exists.
  setInterval(() => {}, 2 ** 30)
  for (;;) {
    dirty = false
    const { scan, files } = await run()
    const folders = new Set(scan.folders.map(({ file }) => file))
    const outside = files.filter((file) => !folders.has(path.dirname(file)))
    const wanted = [...new Set([...always, ...folders, ...outside])]
    const identities = wanted.map(identityOf).join("\0")
    if (identities !== watched) {
      watched = identities
      await watcher?.close()
      // Each scanned folder is watched by itself, so what the scan skips is never watched.
      watcher = new FSWatcher({ ignoreInitial: true, depth: 0, followSymlinks: false })
      watcher.on("all", onChange).on("raw", onChange)
      watcher.on("error", (error) =>
        console.error(`tailfold: a file cannot be watched: ${messageOf(error)}`),
      )
      // A change between the run and the start of watching would be missed, so look once more.
      watcher.on("ready", onChange).add(wanted)
    }
    await new Promise<void>((resolve) => {
      wake = resolve
      if (dirty) resolve()
    })
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS))
  }
}
