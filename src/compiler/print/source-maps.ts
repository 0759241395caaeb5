import path from "node:path"
import { fileURLToPath, pathToFileURL } from "node:url"
import { onFirstUse } from "../files/on-first-use.js"
import type { SourceMap } from "../rewrite/transform.js"
import type { Stretch } from "./splice.js"

export const genMapping =
  onFirstUse<typeof import("@jridgewell/gen-mapping")>("@jridgewell/gen-mapping")

/** PostCSS names the sources of a map by URLs relative to `file`, and hosts want paths. */
export function withPaths(map: { sources: string[] }, file: string): object {
  const sources = map.sources.map((source) =>
    fileURLToPath(new URL(source, pathToFileURL(file))).replaceAll(path.sep, "/"),
  )
  return { ...map, sources }
}

/** The map of a text that is spliced from two others. Their names are dropped. */
export function spliceMaps(
  maps: Record<Stretch["from"], object | undefined>,
  stretches: Stretch[],
): object {
  const { addSegment, fromMap, GenMapping, setSourceContent, toDecodedMap, toEncodedMap } =
    genMapping()
  const joined = new GenMapping()
  const decode = (map: object | undefined): ReturnType<typeof toDecodedMap> => {
    const decoded = toDecodedMap(
      map ? fromMap({ ...(map as SourceMap), version: 3 }) : new GenMapping(),
    )
    for (const [index, source] of decoded.sources.entries())
      setSourceContent(joined, source as string, decoded.sourcesContent?.[index] ?? null)
    return decoded
  }
  const decoded = { host: decode(maps.host), addition: decode(maps.addition) }
  let line = 0
  for (const { from, start, end } of stretches) {
    const { sources, mappings } = decoded[from]
    for (let at = start; at < end; at++, line++) {
      for (const segment of mappings[at] ?? []) {
        if (segment.length === 1) continue
        const [column, source, originalLine, originalColumn] = segment
        addSegment(joined, line, column, sources[source] as string, originalLine, originalColumn)
      }
    }
  }
  return toEncodedMap(joined)
}
