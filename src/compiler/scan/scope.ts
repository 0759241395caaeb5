import path from "node:path"
import { placeOfOption } from "../config/config.js"
import { findInstalled, findPackage, type Package } from "../config/package.js"
import { isUsedPrecompiled } from "../config/precompiled.js"
import { failureAt } from "../errors/tailfold-error.js"
import { onFirstUse } from "../files/on-first-use.js"
import {
  isInside,
  isInstalled,
  pathKey,
  pathsDownTo,
  realPath,
  relativePath,
  statOf,
} from "../files/paths.js"

/** A folder that the CSS pass scans. */
export interface ScanRoot {
  folder: string
  /** Whether it belongs to the project itself, and not to a package that the project uses. */
  own: boolean
}

/** Which files the CSS pass reads. */
export interface Scope {
  roots: ScanRoot[]
  /** The package.json files that decided this. */
  packages: Package[]
  /** Whether a file or folder that the scan meets below `root` is left out. */
  skips(root: ScanRoot, file: string): boolean
}

export interface ScopeOptions {
  /** A folder of the project. Its package is scanned, with the workspace packages that it uses. */
  root: string
  /** Scan only `root`, and not the rest of its package. */
  onlyRoot?: boolean
  /** Folders to leave out, such as a host's output. */
  ignore?: string[]
  /** Build a precompiled library, which holds no CSS for other packages. */
  library?: boolean
}

const picomatch = onFirstUse<typeof import("picomatch")>("picomatch")

const NEVER_SOURCE = new Set([
  "node_modules",
  ".git",
  ".next",
  ".nuxt",
  ".svelte-kit",
  ".astro",
  ".turbo",
  ".cache",
])
/** These are only skipped beside a package.json, since `app/build` may well be a route. */
const OUTPUT = /^(?:dist|build|out|coverage|storybook-static)$/
const TOOLING = /^\.(?!storybook$|vitepress$)/

function includedFolders({ config, folder, source }: Package): string[] {
  return config.include.map((entry) => {
    const local = path.resolve(folder, entry)
    const found = statOf(local) ? realPath(local) : findInstalled(entry, folder)
    if (found) return found
    throw failureAt(
      placeOfOption(source, entry),
      `\`${entry}\` is neither a folder nor an installed package.`,
      "Paths in `include` start at this package.json.",
    )
  })
}

/** The packages that `start` uses through workspace links, at any depth. */
export function workspacePackages(start: Package): Package[] {
  const found = new Map([[start.folder, start]])
  for (const user of found.values()) {
    for (const name of user.dependencies) {
      const folder = name === "tailfold" ? undefined : findInstalled(name, user.folder)
      const isLinked = folder !== undefined && !isInstalled(folder)
      if (isLinked && !found.has(folder)) found.set(folder, findPackage(folder))
    }
  }
  return [...found.values()].slice(1)
}

function isAdopted(folder: string, app: Package): boolean {
  return app.config.libraries.some((name) => findInstalled(name, app.folder) === folder)
}

export function scopeOf({ root, onlyRoot, ignore = [], library }: ScopeOptions): Scope {
  const project = findPackage(realPath(root))
  const used = workspacePackages(project)
  // A precompiled library's classes have other names than its sources would get here.
  const precompiled = used.filter(
    ({ folder }) => isAdopted(folder, project) || isUsedPrecompiled(folder),
  )
  const linked = library ? [] : used.filter((each) => !precompiled.includes(each))
  const packages = [project, ...linked]
  const included = packages.flatMap(includedFolders)
  const others = [...linked.map(({ folder }) => folder), ...included]
  const ignored = new Set(
    [
      ...ignore.map(realPath),
      ...precompiled.map(({ folder }) => folder).filter((folder) => !included.includes(folder)),
    ].map(pathKey),
  )
  const excluders = packages.flatMap(({ folder, config }) => {
    const globs = config.exclude.map((glob) => glob.replace(/^\.\/|\/(?:\*\*)?$/g, ""))
    if (globs.length === 0) return []
    const matches = picomatch()(globs, { dot: true })
    return [(file: string): boolean => matches(relativePath(folder, file))]
  })
  const isExcluded = (file: string): boolean =>
    ignored.has(pathKey(file)) || excluders.some((excludes) => excludes(file))
  return {
    roots: [
      { folder: onlyRoot ? realPath(root) : project.folder, own: true },
      ...others.filter((folder) => !isExcluded(folder)).map((folder) => ({ folder, own: false })),
    ],
    packages,
    skips({ own }, file) {
      const name = path.basename(file)
      if (NEVER_SOURCE.has(name) || isExcluded(file)) return true
      // Another package's `dist` may be what the project imports, with its macros still in it.
      const mayBeSkipped = TOOLING.test(name) || (own && OUTPUT.test(name))
      return mayBeSkipped && statOf(path.join(path.dirname(file), "package.json")) !== undefined
    },
  }
}

/** Whether the scan would reach a file, without walking the folders. */
export function covers(scope: Scope, file: string): boolean {
  return scope.roots.some(
    (root) =>
      isInside(root.folder, file) &&
      !pathsDownTo(root.folder, file).some((each) => scope.skips(root, each)),
  )
}
