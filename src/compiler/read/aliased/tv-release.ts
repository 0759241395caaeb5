import path from "node:path"
import { findInstalled } from "../../config/package.js"
import { readPackageJson } from "../../files/package-json.js"
import { realPath } from "../../files/paths.js"

/** The helpers follow this release, unless they are told of an earlier one. */
const LATEST = 41

/**
 * The release of tailwind-variants that a file gets, as `32` for 3.2, if its rules are not the latest.
 * No class name depends on this, only the code that selects among them.
 */
export function earlierTvRelease(file: string): number | undefined {
  const folder = findInstalled("tailwind-variants", path.dirname(realPath(file)))
  const version = folder && readPackageJson(folder).version
  if (typeof version !== "string") return undefined
  const [major = 0, minor = 0] = version.split(".").map(Number)
  const release = major * 10 + Math.min(minor, 9)
  return release < LATEST ? release : undefined
}
