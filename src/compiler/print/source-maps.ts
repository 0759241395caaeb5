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

export type DecodedMap = ReturnType<ReturnType<typeof genMapping>["toDecodedMap"]>

export function decodeMap(map: object | undefined): DecodedMap {
  const { fromMap, GenMapping, toDecodedMap } = genMapping()
  return toDecodedMap(map ? fromMap({ ...(map as SourceMap), version: 3 }) : new GenMapping())
}

/** A map of some CSS without its declarations and closing braces, where those have lines of their own. */
export function keepStartsOfRules(map: DecodedMap, css: string): DecodedMap {
  const lines = css.split("\n")
  const isInside = (line = ""): boolean => /^[^{@]*[;}]\s*$/.test(line)
  return { ...map, mappings: map.mappings.map((each, at) => (isInside(lines[at]) ? [] : each)) }
}

/** The map of a text that is spliced from two others. Their names are dropped. */
export function spliceMaps(
  maps: Record<NonNullable<Stretch["from"]>, DecodedMap>,
  stretches: Stretch[],
): object {
  const { addSegment, GenMapping, setSourceContent, toEncodedMap } = genMapping()
  const joined = new GenMapping()
  for (const { sources, sourcesContent } of [maps.host, maps.addition])
    for (const [index, source] of sources.entries())
      setSourceContent(joined, source as string, sourcesContent?.[index] ?? null)
  let line = 0
  for (const { from, start, end } of stretches) {
    const { sources = [], mappings = [] } = from ? maps[from] : {}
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
