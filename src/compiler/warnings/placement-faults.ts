import { hasNamedLayer } from "../cascade/layers.js"
import type { Layer } from "../config/config.js"
import { type Diagnostic, errorAt, warningIn } from "../errors/diagnostic.js"
import { type List, placeOfList } from "../read/lists/list.js"
import type { Tailwind } from "../tailwind/tailwind.js"

function warnOfComponentsLayer({ loaded, support }: Tailwind): Diagnostic[] {
  const { scope, conditions } = support.placement
  const wrapper = scope ?? conditions[0]
  if (!wrapper && hasNamedLayer(support.placement)) return []
  const problem = wrapper
    ? `This entry puts Tailwind's utilities inside \`${wrapper}\`, but compiled classes in the components layer apply everywhere.`
    : "This entry puts Tailwind's utilities in no named layer, so compiled classes in the components layer lose to all CSS outside layers, preflight included."
  const fix = `Set "layer": "utilities" in the "tailfold" key of package.json, which puts them where the utilities are.`
  return [warningIn(loaded.entry, problem, fix)]
}

/** Without a layer, a list can only go below the utilities, and only if preflight is below it. */
function refuseLevels(tailwind: Tailwind, lists: List[]): Diagnostic[] {
  const { placement } = tailwind.support
  if (hasNamedLayer(placement)) return []
  const hasLoosePreflight = [...placement.before, ...placement.after].some(
    ({ within, selectors }) => within.length === 0 && selectors.includes("*"),
  )
  const isImportant = (name: string): boolean =>
    tailwind.utility(name)?.atoms.some(({ important }) => important) ?? false
  const canSink = ({ level, utilities }: List): boolean =>
    level < 0 &&
    placement.utilitiesLayer.length === 0 &&
    !hasLoosePreflight &&
    !utilities.some(isImportant)
  return lists
    .filter((list) => list.name && list.level !== 0 && !canSink(list))
    .map((list) =>
      errorAt(
        placeOfList(list),
        `Level ${list.level} needs a cascade layer, but the Tailwind entry puts its utilities in no named layer.`,
        "Remove the level, or import Tailwind's preflight with `layer(base)` and its utilities with `layer(utilities)`.",
      ),
    )
}

/** Reports what cannot be right where the entry puts its utilities. */
export function diagnosePlacement(tailwind: Tailwind, layer: Layer, lists: List[]): Diagnostic[] {
  if (layer === "utilities") return refuseLevels(tailwind, lists)
  return lists.length > 0 ? warnOfComponentsLayer(tailwind) : []
}
