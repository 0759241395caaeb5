import { relativePath, statOf } from "../../compiler/files/paths.js"
import type { EntryTest } from "../../compiler/reach/unused.js"

/** The files that Next.js may load by their place. In `app`, a folder such as `_parts` is never a route. */
const BY_PLACE = /^(?:src\/)?(?:[^/]+|pages\/.+|app\/(?:(?!_)[^/]+\/)*[^/]+)$/
const CONVENTION = /\/(?:page|layout|template|default|loading|error|not-found|route)\.[^/]+$/

/** In dev, a file that has just been written is about to be imported, and should then be styled at once. */
const isJustWritten = (file: string): boolean =>
  (statOf(file)?.mtimeMs ?? 0) > performance.timeOrigin

export function createEntryTest(root: string, isDev: boolean): EntryTest {
  return (file) => {
    const place = relativePath(root, file)
    return BY_PLACE.test(place) || CONVENTION.test(place) || (isDev && isJustWritten(file))
  }
}
