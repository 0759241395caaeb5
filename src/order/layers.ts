import { MAX_LEVEL } from "../limits.js"

/**
 * The sub-layers of `components`, lowest first. Published libraries repeat this order in their own
 * stylesheets, so it must never change. Among `!important` declarations an earlier layer wins, which
 * is why a library's have a layer after the app's.
 */
export const SUBLAYERS = {
  library: "tf-lib",
  app: "tf",
  libraryImportant: "tf-lib-important",
} as const

const levelName = (level: number): string => (level < 0 ? `n${-level}` : `p${level}`)

export const LEVEL_LAYERS: string[] = Array.from({ length: 2 * MAX_LEVEL + 1 }, (_, index) =>
  levelName(index - MAX_LEVEL),
)

/** The layer of a level. Important declarations go to the mirrored one, so a higher level still wins. */
export function levelLayer(level: number, important: boolean): string {
  return levelName(important ? -level : level)
}

/** The user's top-level layers, with `properties` first and `components` before `utilities`. */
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
