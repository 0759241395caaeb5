import { DEPTH_LAYERS, LEVEL_LAYERS, LIBRARY_IMPORTANT } from "../../compiler/cascade/layers.js"
import type { Sheet } from "../../compiler/cascade/sheet.js"
import { findInstalled, findPackage } from "../../compiler/config/package.js"
import { findManifest } from "../../compiler/config/precompiled.js"
import { readUtf8 } from "../../compiler/files/read-text.js"
import { runtimeDependencies } from "../../compiler/library/depth.js"
import { type Installed, readInstalled } from "../../compiler/library/installed.js"
import { writeLibrary } from "../../compiler/print/library.js"
import { CssWriter } from "../../compiler/print/writer.js"
import { type FlatRule, flatten } from "../../compiler/tailwind/flatten.js"

/** The precompiled libraries that a package uses, directly or through one of them. */
export function findLibraries(folder: string): Installed[] {
  const { dependencies } = findPackage(folder)
  const folders = new Set(dependencies.flatMap((name) => findInstalled(name, folder) ?? []))
  const libraries: Installed[] = []
  for (const each of folders) {
    const manifest = findManifest(each)
    if (!manifest) continue
    libraries.push(readInstalled(manifest))
    for (const dependency of runtimeDependencies(each)) folders.add(dependency)
  }
  return libraries
}

const SPAN = DEPTH_LAYERS.length * LEVEL_LAYERS.length

/** On the scale of `LEVEL_LAYERS`: below the app's levels, or for `!important` after its utilities. */
function layerOf(names: string[]): number {
  const indexIn = (layers: string[]): number => layers.findIndex((each) => names.includes(each))
  const place = indexIn(DEPTH_LAYERS) * LEVEL_LAYERS.length + indexIn(LEVEL_LAYERS)
  return place + (names.includes(LIBRARY_IMPORTANT) ? SPAN : -SPAN)
}

/** The rules for a library's class: from the app's stylesheet if it is adopted, or else from its own. */
export function rulesOfLibrary(
  sheet: Sheet,
  library: Installed,
  name: string,
): (FlatRule & { layer: number })[] {
  const writer = new CssWriter()
  for (const adopted of sheet.libraries) writeLibrary(writer, adopted)
  const adopted = writer.finish()
  const css = adopted.includes(name) ? adopted : (readUtf8(library.stylesheet) ?? "")
  return flatten(css).rules.map((rule) => ({
    ...rule,
    within: rule.within.filter((head) => !head.startsWith("@layer ")),
    layer: layerOf(rule.within.flatMap((head) => /^@layer (.*)/.exec(head)?.[1]?.split(".") ?? [])),
  }))
}
