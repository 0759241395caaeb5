import path from "node:path"
import { fileURLToPath, pathToFileURL } from "node:url"
import { onFirstUse } from "../files/on-first-use.js"
import type { SourceMap } from "../rewrite/transform.js"

export const genMapping =
  onFirstUse<typeof import("@jridgewell/gen-mapping")>("@jridgewell/gen-mapping")

/** PostCSS names the sources of a map by URLs relative to `file`, and hosts want paths. */
export function withPaths(map: { sources: string[] }, file: string): object {
  const sources = map.sources.map((source) =>
    fileURLToPath(new URL(source, pathToFileURL(file))).replaceAll(path.sep, "/"),
  )
  return { ...map, sources }
}

/** The map of two texts, of which the second starts `lines` lines down. Its names are dropped. */
export function joinMaps(first: object, second: SourceMap, lines: number): object {
  const { addSegment, fromMap, setSourceContent, toDecodedMap, toEncodedMap } = genMapping()
  const joined = fromMap(first as SourceMap & { version: 3 })
  const { sources, sourcesContent, mappings } = toDecodedMap(fromMap({ ...second, version: 3 }))
  for (const [index, source] of sources.entries())
    setSourceContent(joined, source as string, sourcesContent?.[index] ?? null)
  for (const [line, segments] of mappings.entries()) {
    for (const segment of segments) {
      if (segment.length === 1) continue
      const [column, source, originalLine, originalColumn] = segment
      addSegment(
        joined,
        lines + line,
        column,
        sources[source] as string,
        originalLine,
        originalColumn,
      )
    }
  }
  return toEncodedMap(joined)
}
