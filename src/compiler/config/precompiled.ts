import fs from "node:fs"
import path from "node:path"
import { peekJson, readPackageJson } from "../files/package-json.js"
import { foldersUp, isInside, relativePath, statOf } from "../files/paths.js"
import { compareText } from "../maps.js"

export const MANIFEST = "tailfold.manifest.json"

function foldersIn(folder: string): string[] {
  try {
    return fs
      .readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name))
      .map(({ name }) => path.join(folder, name))
      .sort(compareText)
  } catch {
    return []
  }
}

const stringsIn = (value: unknown): string[] =>
  typeof value === "string" ? [value] : Object.values(value ?? {}).flatMap(stringsIn)

/** The folders on the way to a package's entry points, then its root and those right below. */
function likelyFolders(root: string, json: Record<string, unknown>): Set<string> {
  const entries = stringsIn([json.exports, json.style, json.module, json.main, json.files])
  const folders = new Set<string>()
  for (const entry of entries) {
    for (const folder of foldersUp(path.resolve(root, entry.replace(/[^/]*\*.*/, "")))) {
      if (folders.has(folder) || !isInside(root, folder)) break
      folders.add(folder)
    }
  }
  return new Set([...folders, root, ...foldersIn(root)])
}

/**
 * The manifest of the package at `root`. It is looked for as a file, so `exports` cannot hide it.
 * Only a `thorough` search enters every folder.
 */
export function findManifest(root: string, thorough = false): string | undefined {
  const json = readPackageJson(root)
  const folders = likelyFolders(root, json)
  for (const folder of folders) {
    const file = path.join(folder, MANIFEST)
    // A copy of another library's manifest, such as a test's fixture, does not count.
    if (statOf(file) && (peekJson(file).name ?? json.name) === json.name) return file
    if (thorough) for (const each of foldersIn(folder)) folders.add(each)
  }
  return undefined
}

/**
 * Whether importing a linked package gives precompiled code. Many workspaces publish a build, but
 * point their own apps at the sources.
 */
export function isUsedPrecompiled(root: string): boolean {
  const manifest = findManifest(root)
  if (!manifest) return false
  const json = readPackageJson(root)
  const scripts = stringsIn([json.exports, json.module, json.main]).filter(
    (entry) => !/\.(?:css|json|d\.[cm]?ts)$/.test(entry),
  )
  const output = path.join(root, path.dirname(relativePath(root, manifest)).split("/")[0] as string)
  return (
    scripts.length === 0 || scripts.some((entry) => isInside(output, path.resolve(root, entry)))
  )
}

/** The folder of the nearest package.json with a name. Those without one only set a module type. */
export function packageRootOf(file: string): string | undefined {
  for (const folder of foldersUp(path.dirname(file)))
    if (readPackageJson(folder).name) return folder
  return undefined
}
