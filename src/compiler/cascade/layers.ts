import { MAX_LEVEL } from "../limits.js"
import type { Placement } from "../tailwind/placement.js"

// Published libraries repeat these names and their order in their own stylesheets, so neither may
// ever change.

/** The sub-layers of `components`, lowest first. */
export const SUBLAYERS = { library: "tf-lib", app: "tf" } as const

/**
 * Among `!important` declarations an earlier layer wins. A library's therefore have a top-level
 * layer after `utilities`, where they lose to the app's compiled and plain ones alike.
 */
export const LIBRARY_IMPORTANT = "tf-lib-important"

/** The longest chain of libraries that one library can be built on. */
export const MAX_DEPTH = 9

/** For each depth, a layer for libraries' own stylesheets and one for adopted libraries. */
export const DEPTH_LAYERS: string[] = Array.from({ length: MAX_DEPTH + 1 }, (_, depth) => [
  `d${depth}`,
  `a${depth}`,
]).flat()

/** The layer of a library. Important declarations go to the mirrored one, as with levels. */
export function depthLayer(depth: number, adopted: boolean, important: boolean): string {
  const index = 2 * depth + Number(adopted)
  return DEPTH_LAYERS.at(important ? -1 - index : index) as string
}

const levelName = (level: number): string => (level < 0 ? `n${-level}` : `p${level}`)

export const LEVEL_LAYERS: string[] = Array.from({ length: 2 * MAX_LEVEL + 1 }, (_, index) =>
  levelName(index - MAX_LEVEL),
)

/** A level's place in `LEVEL_LAYERS`. It is mirrored for important declarations, so a higher level still wins. */
export function levelIndex(level: number, important: boolean): number {
  return MAX_LEVEL + (important ? -level : level)
}

/** The layer of level 0. Under "utilities" it is not printed, and its rules stand among the plain ones. */
export const GROUND_LAYER = levelName(0)

/** Under "utilities", the layer right after Tailwind's, for the rules that beat plain utilities. */
export function raisedLayerOf({ utilitiesLayer }: Placement): string[] {
  return utilitiesLayer.with(-1, "tf-raised")
}

/** Whether the utilities are in a layer that another can be put beside or inside. */
export const hasNamedLayer = ({ utilitiesLayer }: Placement): boolean =>
  utilitiesLayer.length > 0 && !utilitiesLayer.includes("")

/**
 * The layer for classes that lose to every plain utility: the entry's own for components, such as
 * `tw.components`. Without one, sub-layers of the utilities' layer lose to those just as well.
 */
export function componentsLayerOf(placement: Placement): string[] {
  const { layers, utilitiesLayer } = placement
  if (!hasNamedLayer(placement) || utilitiesLayer.join() === "utilities") return ["components"]
  const earlier = layers.slice(0, layers.indexOf(utilitiesLayer.join(".")))
  const names = [(utilitiesLayer.at(-1) as string).replace("utilities", "components"), "components"]
  const siblings = names.map((name) => utilitiesLayer.with(-1, name))
  return siblings.find((layer) => earlier.includes(layer.join("."))) ?? utilitiesLayer
}

/** The user's layers, with `properties` first and `components` before `utilities`. */
export function topLayers(declared: string[]): string[] {
  const layers = [...new Set(["properties", ...declared])]
  for (const [name, next] of [
    ["utilities"],
    ["components", "utilities"],
    ["base", "components"],
    ["theme", "base"],
  ] as const) {
    if (!layers.includes(name)) layers.splice(next ? layers.indexOf(next) : layers.length, 0, name)
  }
  return layers
}
