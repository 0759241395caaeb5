import path from "node:path"
import { fileURLToPath, pathToFileURL } from "node:url"
import { onFirstUse } from "../files/on-first-use.js"
import type { SourceMap } from "../rewrite/transform.js"
import type { Stretch } from "./splice.js"

const genMapping = onFirstUse<typeof import("@jridgewell/gen-mapping")>("@jridgewell/gen-mapping")

/** PostCSS names the sources of a map by URLs relative to `file`, and hosts want paths. */
export function withPaths(map: { sources: string[] }, file: string): object {
  const sources = map.sources.map((source) =>
    fileURLToPath(new URL(source, pathToFileURL(file))).replaceAll(path.sep, "/"),
  )
  return { ...map, sources }
}

/** A column, and perhaps the source, line and column that it comes from. */
export type Segment = [number] | [number, number, number, number]

/** Most lines have none. */
export const NO_SEGMENTS: Segment[] = []

export interface DecodedMap {
  sources: string[]
  sourcesContent?: (string | null)[]
  mappings: Segment[][]
}

export function encodeMap(map: DecodedMap): SourceMap {
  const { fromMap, toEncodedMap } = genMapping()
  const { mappings } = toEncodedMap(fromMap({ ...map, version: 3, names: [] }))
  const { sources, sourcesContent } = map
  return { version: 3, sources, sourcesContent: sourcesContent as string[], names: [], mappings }
}

export function decodeMap(map: object | undefined): DecodedMap {
  if (!map) return { sources: [], mappings: [] }
  const { fromMap, toDecodedMap } = genMapping()
  return toDecodedMap(fromMap({ ...(map as SourceMap), version: 3 })) as unknown as DecodedMap
}

/** A map of some CSS without its declarations and closing braces, where those have lines of their own. */
export function keepStartsOfRules(map: DecodedMap, css: string): DecodedMap {
  const lines = css.split("\n")
  const isInside = (line = ""): boolean => /^[^{@]*[;}]\s*$/.test(line)
  return { ...map, mappings: map.mappings.map((each, at) => (isInside(lines[at]) ? [] : each)) }
}

/** The map of a text that is spliced from two others. Their names are dropped. */
export function spliceMaps(
  { host, addition }: Record<NonNullable<Stretch["from"]>, DecodedMap>,
  stretches: Stretch[],
): object {
  const texts = new Map<string, string | null>()
  for (const { sources, sourcesContent } of [host, addition])
    for (const [index, source] of sources.entries())
      texts.set(source, sourcesContent?.[index] ?? null)
  const indexes = new Map([...texts.keys()].map((source, index) => [source, index]))
  const renumbered = ({ sources, mappings }: DecodedMap): Segment[][] => {
    const renumber = (segment: Segment): Segment[] => {
      if (segment.length === 1) return []
      const source = indexes.get(sources[segment[1]] ?? "") as number
      return [[segment[0], source, segment[2], segment[3]]]
    }
    return mappings.map((line) => (line.length === 0 ? line : line.flatMap(renumber)))
  }
  const lines = { host: renumbered(host), addition: renumbered(addition) }
  const mappings: Segment[][] = []
  for (const { from, start, end } of stretches)
    for (let at = start; at < end; at++) mappings.push((from && lines[from][at]) ?? NO_SEGMENTS)
  return encodeMap({ sources: [...texts.keys()], sourcesContent: [...texts.values()], mappings })
}
