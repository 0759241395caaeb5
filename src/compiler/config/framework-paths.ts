import path from "node:path"
import { stampOf } from "../files/paths.js"
import { readText } from "../files/read-text.js"
import type { PathMapping, PathMappings } from "./path-mappings.js"

// SvelteKit and Nuxt write their path aliases into a generated tsconfig, which a fresh clone lacks.
// Their configs are searched as text, since hosts ask for a package's aliases before any parser is loaded.

const STRING = String.raw`"[^"\n]*"|'[^'\n]*'`
const COMMENT = new RegExp(String.raw`(${STRING})|//.*|/\*[^]*?\*/`, "g")

/** `key: "./src"`, and the same path inside `resolve(__dirname, …)` or `new URL(…)`. */
const PATH_ENTRY = new RegExp(
  String.raw`(${STRING}|[\w$]+)\s*:\s*(?:(?:new\s+)?[\w.]+\(\s*(?:[\w.]+\s*,\s*)?)*(${STRING})`,
  "g",
)

const unquote = (text: string): string => text.replace(/^["']|["']$/g, "")

/** The text of a tool's config file, such as `svelte.config`, without its comments. */
export function readToolConfig(
  folder: string,
  stem: string,
  stamps?: PathMappings["stamps"],
): string {
  const files = [".js", ".ts", ".mjs", ".mts"].map((each) => path.join(folder, stem + each))
  const file = files.find(stampOf)
  if (!file) return ""
  stamps?.set(file, stampOf(file))
  return (readText(file)?.text ?? "").replace(COMMENT, "$1")
}

/** The keys of a config's text that have a path as their value. */
export function pathsIn(text: string): [key: string, value: string][] {
  return [...text.matchAll(PATH_ENTRY)].map(([, key = "", value = ""]) => [
    unquote(key),
    unquote(value),
  ])
}

function pathsUnder(key: string, config: string): Map<string, string> {
  const object = new RegExp(String.raw`\b${key}\s*:\s*\{([^}]*)`).exec(config)
  return new Map(pathsIn(object?.[1] ?? ""))
}

/** A name stands for its target, and for all that is below it. */
function mappingsOf(name: string, targets: string[], folder: string): PathMapping[] {
  const bases = targets.map((target) => path.resolve(folder, target.replace(/\/\*$/, "")))
  const below = bases.map((base) => path.join(base, "*"))
  if (name.endsWith("/*")) return [{ pattern: name, targets: below }]
  return [
    { pattern: name, targets: bases },
    { pattern: `${name}/*`, targets: below },
  ]
}

function svelteKitPaths(config: string): [string, string[]][] {
  const files = pathsUnder("files", config)
  return [["$lib", [files.get("lib") ?? `${files.get("src") ?? "src"}/lib`]]]
}

function nuxtPaths(config: string): [string, string[]][] {
  const chosen = new Map(pathsIn(config)).get("srcDir")
  // Nuxt 4 takes `app/` where there is one, and Nuxt 3 the root.
  const sources = chosen ? [chosen] : ["app", "."]
  return [
    ["~", sources],
    ["@", sources],
    ["~~", ["."]],
    ["@@", ["."]],
    ["#shared", ["shared"]],
  ]
}

const FRAMEWORKS = [
  { name: "@sveltejs/kit", stem: "svelte.config", builtIn: svelteKitPaths },
  { name: "nuxt", stem: "nuxt.config", builtIn: nuxtPaths },
]

/** The path aliases that a package's framework gives it, with those of its `alias` option. */
export function frameworkMappings(
  folder: string,
  manifest: Record<string, unknown>,
  stamps: PathMappings["stamps"],
): PathMapping[] {
  const dependencies = { ...Object(manifest.dependencies), ...Object(manifest.devDependencies) }
  return FRAMEWORKS.filter(({ name }) => name in dependencies).flatMap(({ stem, builtIn }) => {
    const config = readToolConfig(folder, stem, stamps)
    const paths = new Map(builtIn(config))
    for (const [name, target] of pathsUnder("alias", config)) paths.set(name, [target])
    return [...paths].flatMap(([name, targets]) => mappingsOf(name, targets, folder))
  })
}
