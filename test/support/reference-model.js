// The rules of who wins, for lists of padding utilities, written as plainly as possible.

export const BREAKPOINTS = { base: 0, sm: 640, md: 768, lg: 1024 }
const SIDES = { p: ["top", "left"], px: ["left"], pt: ["top"] }

/** A definition's ancestors and itself, oldest first. A shared ancestor counts once. */
export const lineageOf = (definition) => [
  ...new Set([...definition.parents.flatMap(lineageOf), definition]),
]

const defaultsOf = ({ parents, config }) =>
  Object.assign({}, ...parents.map(defaultsOf), config.defaultVariants)

function optionAt(value, fallback, width) {
  const given = value && typeof value === "object" ? value : { base: value }
  const reached = Object.keys(BREAKPOINTS).filter(
    (name) => BREAKPOINTS[name] <= width && given[name] !== undefined,
  )
  return reached.length > 0 ? given[reached.at(-1)] : fallback
}

function listsOf({ config }, chosen, slot) {
  const forSlot = (value) => (typeof value === "string" ? slot === "base" && value : value?.[slot])
  const holds = ({ class: _, slots, ...conditions }) =>
    Object.entries(conditions).every(([name, wanted]) => [wanted].flat().includes(chosen(name)))
  return [
    forSlot(config.base),
    forSlot(config.slots),
    ...Object.entries(config.variants).map(([name, options]) => forSlot(options[chosen(name)])),
    ...config.compoundVariants.filter(holds).map((compound) => forSlot(compound.class)),
    ...(config.compoundSlots ?? [])
      .filter((compound) => holds(compound) && compound.slots.includes(slot))
      .map((compound) => compound.class),
  ]
}

/** The top and left padding, in spacing units, of one slot at one width. */
export function paddingOf(definition, props, slot, width) {
  const chosen = (name) => optionAt(props[name], defaultsOf(definition)[name], width)
  const lists = lineageOf(definition)
    .flatMap((each) => listsOf(each, chosen, slot))
    .filter(Boolean)
  const padding = { top: 0, left: 0 }
  // A wider breakpoint beats a later list, which beats an earlier list, and in one list `px` beats `p`.
  for (const [breakpoint, from] of Object.entries(BREAKPOINTS)) {
    for (const list of from <= width ? lists : []) {
      for (const [stem, sides] of Object.entries(SIDES)) {
        const start = breakpoint === "base" ? `${stem}-` : `${breakpoint}:${stem}-`
        const utility = list.split(" ").findLast((each) => each.startsWith(start))
        if (utility) for (const side of sides) padding[side] = Number(utility.slice(start.length))
      }
    }
  }
  return padding
}
