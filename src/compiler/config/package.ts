import path from "node:path"
import { messageOf, type Source } from "../errors/diagnostic.js"
import { failureAt } from "../errors/tailfold-error.js"
import { foldersUp, realPath, stampOf, statOf } from "../files/paths.js"
import { locateInYarn } from "../files/plug-n-play.js"
import { readUtf8 } from "../files/read-text.js"
import { obtain } from "../maps.js"
import { Aliases } from "./aliases.js"
import { type Config, parseConfig } from "./config.js"

/** A package.json. The same object is returned until the file changes, or a tsconfig that its aliases need. */
export interface Package {
  folder: string
  source: Source
  /** Stands for the files that it was read from, as they were. It means the same in every process. */
  stamp: string
  name: string
  version: string
  /** The names in every kind of dependency list. */
  dependencies: string[]
  config: Config
  /** Missing where the option names nothing. */
  aliases?: Aliases
  /** The results of `perPackage`. */
  derived: Map<object, unknown>
}

/** Makes a function run once for each package, and again when its files change. */
export function perPackage<Result>(derive: (owner: Package) => Result): (owner: Package) => Result {
  return (owner) => obtain(owner.derived, derive, () => derive(owner)) as Result
}

const packages = new Map<string, { stamp: string; found: Package }>()

export function parseJson(source: Source): Record<string, unknown> {
  try {
    return Object(JSON.parse(source.text))
  } catch (error) {
    const start = Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? 0)
    throw failureAt(
      { source, start, end: start + 1 },
      `This is not valid JSON: ${messageOf(error)}.`,
    )
  }
}

/** Paths that were typed on Windows work everywhere. In a glob, a backslash still escapes a bracket. */
function withForwardSlashes(config: Config): Config {
  const convert = (entry: string): string => entry.replaceAll("\\", "/")
  return {
    ...config,
    css: config.css && convert(config.css),
    include: config.include.map(convert),
    exclude: config.exclude.map((glob) => glob.replace(/\\(?![()[\]{}])/g, "/")),
  }
}

function readPackage(file: string, stamp: string): Package {
  const source = { file, text: readUtf8(file) ?? "{}" }
  const json = parseJson(source)
  const lists = [
    json.dependencies,
    json.devDependencies,
    json.peerDependencies,
    json.optionalDependencies,
  ]
  const config = withForwardSlashes(parseConfig(json.tailfold, source))
  const hasAliases = Object.values(config.aliases).flatMap(Object.keys).length > 0
  const aliases = hasAliases ? new Aliases(config, path.dirname(file), json) : undefined
  return {
    folder: path.dirname(file),
    source,
    stamp: [file, stamp, aliases?.stamp].join("\0"),
    name: String(json.name ?? ""),
    version: String(json.version ?? ""),
    dependencies: [...new Set(lists.flatMap((list) => Object.keys(list ?? {})))],
    config,
    aliases,
    derived: new Map(),
  }
}

/** The package that `folder` belongs to. Outside any package, an unnamed one at `folder`. */
export function findPackage(folder: string): Package {
  const start = path.resolve(folder)
  let [file, stamp] = [path.join(start, "package.json"), ""]
  for (const parent of foldersUp(start)) {
    stamp = stampOf(path.join(parent, "package.json"))
    if (stamp === "") continue
    file = path.join(parent, "package.json")
    break
  }
  const cached = packages.get(file)
  if (cached?.stamp === stamp && (cached.found.aliases?.isCurrent() ?? true)) return cached.found
  const found = readPackage(file, stamp)
  packages.set(file, { stamp, found })
  return found
}

/** The package whose name and options a file's classes follow, however the file was reached. */
export function packageOfFile(file: string): Package {
  return findPackage(path.dirname(realPath(file)))
}

/** The Tailwind entry that the `css` option of a folder's package names, if it has one. */
export function configuredEntry(folder: string): string | undefined {
  const { folder: base, config } = findPackage(folder)
  return config.css && path.resolve(base, config.css)
}

/** Each save looks for every dependency, and resolving links is the slow part of that. */
const realFolders = new Map<string, string>()

/** The real folder of the installed package `name`, as seen from `folder`. */
export function findInstalled(name: string, folder: string): string | undefined {
  const inYarn = locateInYarn(name, folder)
  if (inYarn && statOf(path.join(inYarn, "package.json"))) return realPath(inYarn)
  for (const parent of foldersUp(folder)) {
    const candidate = path.join(parent, "node_modules", name)
    const stamp = stampOf(path.join(candidate, "package.json"))
    if (stamp) return obtain(realFolders, `${candidate}\0${stamp}`, () => realPath(candidate))
  }
  return undefined
}
