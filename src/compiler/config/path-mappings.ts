import path from "node:path"
import { foldersUp, stampOf, statOf } from "../files/paths.js"
import { locateInYarn } from "../files/plug-n-play.js"
import { readText } from "../files/read-text.js"
import { frameworkMappings } from "./framework-paths.js"

// The rewrite may not depend on which files exist, so specifiers are mapped by the config files alone.

/** A pattern such as `@/*`, and the absolute paths that it stands for. */
export interface PathMapping {
  pattern: string
  targets: string[]
}

export interface PathMappings {
  mappings: PathMapping[]
  /** The stamp of each config file that was looked for. */
  stamps: Map<string, string>
}

interface TsConfig {
  extends?: unknown
  references?: unknown
  compilerOptions?: { baseUrl?: unknown; paths?: unknown }
}

interface PathOptions {
  baseUrl?: string
  paths?: { folder: string; patterns: object }
}

const STRING = String.raw`("(?:[^"\\]|\\.)*")`

/** A tsconfig that does not parse is for TypeScript to report. */
function readTsConfig(file: string, stamps: PathMappings["stamps"]): TsConfig {
  stamps.set(file, stampOf(file))
  try {
    const json = (readText(file)?.text ?? "{}")
      .replace(new RegExp(String.raw`${STRING}|//.*|/\*[^]*?\*/|^\uFEFF`, "g"), "$1")
      .replace(new RegExp(String.raw`${STRING}|,(?=\s*[}\]])`, "g"), "$1")
    return Object(JSON.parse(json))
  } catch {
    return {}
  }
}

function findTsConfig(name: string, folder: string, isPath: boolean): string | undefined {
  const bases = isPath
    ? [path.resolve(folder, name)]
    : [
        locateInYarn(name, folder) ?? [],
        [...foldersUp(folder)].map((each) => path.join(each, "node_modules", name)),
      ].flat()
  return bases
    .flatMap((base) => [base, `${base}.json`, path.join(base, "tsconfig.json")])
    .find((file) => statOf(file)?.isFile())
}

/** The strings in a value, at any depth, as in the conditions of `exports`. */
function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value]
  return value && typeof value === "object" ? Object.values(value).flatMap(textsIn) : []
}

function readOptions(file: string, stamps: PathMappings["stamps"], heirs: string[]): PathOptions {
  if (heirs.includes(file)) return {}
  const folder = path.dirname(file)
  const config = readTsConfig(file, stamps)
  const options: PathOptions = {}
  for (const name of textsIn(config.extends)) {
    const parent = findTsConfig(name, folder, name.startsWith(".") || path.isAbsolute(name))
    if (parent) Object.assign(options, readOptions(parent, stamps, [...heirs, file]))
  }
  const { baseUrl, paths } = config.compilerOptions ?? {}
  if (typeof baseUrl === "string") options.baseUrl = path.resolve(folder, baseUrl)
  if (paths) options.paths = { folder, patterns: Object(paths) }
  return options
}

function mappingsIn(patterns: unknown, folder: string): PathMapping[] {
  return Object.entries(Object(patterns)).map(([pattern, targets]) => ({
    pattern,
    targets: textsIn(targets).map((target) => path.resolve(folder, target)),
  }))
}

function mappingsOfTsConfig(file: string, stamps: PathMappings["stamps"]): PathMapping[] {
  const { baseUrl, paths } = readOptions(file, stamps, [])
  const folder = path.dirname(file)
  const inFolder = (target: string): string => target.replace(/^.*\$\{configDir\}/, () => folder)
  return [
    ...(paths ? mappingsIn(paths.patterns, baseUrl ?? paths.folder) : []),
    ...(baseUrl ? mappingsIn({ "*": "*" }, baseUrl) : []),
  ].map(({ pattern, targets }) => ({ pattern, targets: targets.map(inFolder) }))
}

/**
 * The `paths` of a package's tsconfig and of those that it refers to, its `imports` and `exports`, and
 * the path aliases of its framework.
 */
export function readPathMappings(folder: string, manifest: Record<string, unknown>): PathMappings {
  const stamps = new Map<string, string>()
  const mappings = [
    ...mappingsIn(manifest.imports, folder),
    ...mappingsIn(manifest.exports, folder)
      .filter(({ pattern }) => pattern.startsWith("."))
      .map(({ pattern, targets }) => ({ pattern: manifest.name + pattern.slice(1), targets })),
  ]
  for (const parent of foldersUp(folder)) {
    const files = ["tsconfig.json", "jsconfig.json"].map((name) => path.join(parent, name))
    const file = files.find(stampOf)
    if (parent === folder) for (const each of files) stamps.set(each, stampOf(each))
    if (!file) continue
    const references = textsIn(readTsConfig(file, stamps).references)
    for (const each of [
      file,
      ...references.flatMap((name) => findTsConfig(name, parent, true) ?? []),
    ])
      mappings.push(...mappingsOfTsConfig(each, stamps))
    break
  }
  // A generated tsconfig also has the aliases that no text shows, so it goes first.
  const written = new Set(mappings.map(({ pattern }) => pattern))
  for (const mapping of frameworkMappings(folder, manifest, stamps))
    if (!written.has(mapping.pattern)) mappings.push(mapping)
  return { mappings, stamps }
}

/** The absolute paths that a specifier is mapped to. */
export function mapSpecifier(mappings: PathMapping[], specifier: string): string[] {
  return mappings.flatMap(({ pattern, targets }) => {
    const [start = "", end] = pattern.split("*")
    if (end === undefined) return pattern === specifier ? targets : []
    if (!specifier.startsWith(start) || !specifier.endsWith(end)) return []
    const middle = specifier.slice(start.length, specifier.length - end.length)
    return targets.map((target) => path.normalize(target.replace("*", () => middle)))
  })
}
