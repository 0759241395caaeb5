import path from "node:path"
import { readManifest } from "../files/manifest.js"
import { foldersUp, realPath } from "../files/paths.js"
import { locateInYarn } from "../files/plug-n-play.js"

const NAME = "tailwind-variants"

/** The helpers follow this release, unless they are told of an earlier one. */
const LATEST = 41

/**
 * The release of tailwind-variants that a file gets, as `32` for 3.2, if its rules are not the latest.
 * No class name depends on this, only the code that selects among them.
 */
export function earlierTvRelease(file: string): number | undefined {
  const folder = path.dirname(realPath(file))
  const inYarn = locateInYarn(NAME, folder)
  const installed = [...foldersUp(folder)].map((each) => path.join(each, "node_modules", NAME))
  for (const each of inYarn ? [inYarn] : installed) {
    const { version } = readManifest(each)
    if (typeof version !== "string") continue
    const [major = 0, minor = 0] = version.split(".").map(Number)
    const release = major * 10 + Math.min(minor, 9)
    return release < LATEST ? release : undefined
  }
  return undefined
}
