import type { Layer } from "../config/config.js"
import { obtain } from "../maps.js"
import type { Tailwind } from "./tailwind.js"

/** Makes a function run once for each Tailwind. The result lives in that object, and goes when it is reloaded. */
export function perTailwind<State>(
  create: (tailwind: Tailwind) => State,
): (tailwind: Tailwind) => State {
  return (tailwind) =>
    (tailwind.derived.get(create) ??
      obtain(tailwind.derived, create, () => create(tailwind))) as State
}

/** The same for each Tailwind and layer. */
export function perLayer<State>(
  create: (tailwind: Tailwind, layer: Layer) => State,
): (tailwind: Tailwind, layer: Layer) => State {
  const components = perTailwind((tailwind) => create(tailwind, "components"))
  const utilities = perTailwind((tailwind) => create(tailwind, "utilities"))
  return (tailwind, layer) => (layer === "components" ? components : utilities)(tailwind)
}
