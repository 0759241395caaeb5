import type { DesignSystem } from "./load.js"

/**
 * Older releases of Tailwind sort every variant that they have met for each utility that they are
 * asked about. This keeps the order until they meet another, as newer ones do by themselves.
 */
export function rememberVariantOrder(system: DesignSystem): void {
  const sort = system.getVariantOrder.bind(system)
  const first = sort()
  if (sort() === first) return
  const parse = system.parseVariant.bind(system)
  const met = new Set<string>()
  let order: ReturnType<typeof sort> | undefined
  system.parseVariant = (name) => {
    if (!met.has(name)) order = undefined
    met.add(name)
    return parse(name)
  }
  system.getVariantOrder = () => {
    order ??= sort()
    return order
  }
}
