import { MAX_DEPTH } from "../cascade/layers.js"
import { findInstalled, type Package } from "../config/package.js"
import { findManifest } from "../config/precompiled.js"
import { failureIn } from "../errors/tailfold-error.js"
import { peekJson, readPackageJson } from "../files/package-json.js"
import type { Manifest } from "./manifest.js"

type Depth = Pick<Manifest, "name" | "depth" | "builtOn">

export function runtimeDependencies(folder: string): string[] {
  const { dependencies, peerDependencies, optionalDependencies } = readPackageJson(folder)
  const names = Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies })
  return names.flatMap((name) => findInstalled(name, folder) ?? [])
}

/** These fields mean the same in every format, so a library may build on one of a later release. */
function recordedDepthIn(folder: string): Depth[] {
  const file = findManifest(folder)
  if (!file) return []
  const { name, depth, builtOn } = peekJson(file)
  return [
    {
      name: String(name),
      depth: Number(depth) || 0,
      builtOn: Array.isArray(builtOn) ? builtOn.map(String) : [],
    },
  ]
}

/** The libraries that a package uses, directly or through other packages, and its depth above them. */
export function depthOf(own: Package): Omit<Depth, "name"> {
  const folders = new Set(runtimeDependencies(own.folder))
  for (const folder of folders) for (const each of runtimeDependencies(folder)) folders.add(each)
  // A dev dependency may be bundled.
  for (const name of own.dependencies) folders.add(findInstalled(name, own.folder) ?? own.folder)
  // One that is built on this package is there for its demos. Counting it would add to the depth of
  // both with every build.
  const below = [...folders]
    .flatMap(recordedDepthIn)
    .filter(({ name, builtOn }) => name !== own.name && !builtOn.includes(own.name))
  const depth = Math.max(0, ...below.map((each) => each.depth + 1))
  const builtOn = [...new Set(below.flatMap((each) => [each.name, ...each.builtOn]))].sort()
  if (depth <= MAX_DEPTH) return { depth, builtOn }
  throw failureIn(
    own.source.file,
    `This library stands on a chain of ${depth} others, and the layers have room for ${MAX_DEPTH}.`,
    "Remove a dependency on a precompiled library, or merge two of them.",
  )
}
