import path from "node:path"
import { foldersUp, stampOf } from "../files/paths.js"
import { readText } from "../files/read-text.js"
import { createResolver } from "../files/resolver.js"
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

/** The `path` of a reference, which oxc does not hand out. Other strings and comments match without a group. */
const REFERENCE = /"path"\s*:\s*"([^"]*)"|"(?:[^"\\]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\//g

/** The strings in a value, at any depth, as in the conditions of `exports`. */
function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value]
  return value && typeof value === "object" ? Object.values(value).flatMap(textsIn) : []
}

function mappingsIn(patterns: unknown, folder: string): PathMapping[] {
  return Object.entries(Object(patterns)).map(([pattern, targets]) => ({
    pattern,
    targets: textsIn(targets).map((target) => path.resolve(folder, target)),
  }))
}

function mappingsOfTsConfig(configFile: string, stamps: PathMappings["stamps"]): PathMapping[] {
  stamps.set(configFile, stampOf(configFile))
  try {
    const resolver = createResolver({ tsconfig: { configFile } })
    const found = resolver.findTsconfigSync(configFile)
    for (const file of found?.tsconfigFilePaths ?? []) stamps.set(file, stampOf(file))
    const { baseUrl, paths } = found?.tsconfig.compilerOptions ?? {}
    return [
      ...mappingsIn(paths, path.dirname(configFile)),
      ...(baseUrl ? mappingsIn({ "*": "*" }, baseUrl) : []),
    ]
  } catch {
    // A tsconfig that is missing or does not parse is for TypeScript to report.
    return []
  }
}

function referencesOf(file: string): string[] {
  return [...(readText(file)?.text ?? "").matchAll(REFERENCE)].flatMap(([, name]) => {
    if (name === undefined) return []
    const target = path.resolve(path.dirname(file), name)
    return name.endsWith(".json") ? target : path.join(target, "tsconfig.json")
  })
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
    for (const each of [file, ...referencesOf(file)])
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
