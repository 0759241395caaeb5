// The input when no corpus is given: seeded, and shaped like real code, where a few utilities are
// very common and many are rare.

/** A seeded generator of numbers from 0 to 1. */
function seeded(seed) {
  let state = seed
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return state / 2 ** 32
  }
}

const spread = (stem, values) => values.map((value) => `${stem}-${value}`)
const STEPS = [4, 2, 3, 1, 6, 8, 1.5, 0, 12, 2.5, 10, 16]
const COLOURS = ["gray", "indigo", "red", "green", "blue", "amber"].flatMap((hue) =>
  spread(hue, [700, 200, 900, 500, 100, 600]),
)

/** Each row holds utilities of which a list has at most one. */
const KINDS = [
  ["flex", "block", "inline-flex", "grid", "hidden"],
  spread("text", ["white", ...COLOURS]),
  spread("text", ["sm", "xs", "lg", "base", "xl", "2xl"]),
  spread("items", ["center", "start", "end"]),
  spread("bg", ["white", ...COLOURS, "black/50"]),
  spread("rounded", ["md", "sm", "full", "lg"]),
  spread("gap", STEPS),
  spread("px", STEPS),
  spread("py", STEPS),
  spread("font", ["medium", "semibold", "bold"]),
  ["border", "border-b", "border-2"],
  spread("border", COLOURS),
  spread("size", STEPS),
  spread("mt", STEPS),
  spread("justify", ["between", "center", "end"]),
  spread("shadow", ["sm", "xs", "lg"]),
  ["transition-colors", "transition", "transition-all"],
  ["relative", "absolute", "fixed"],
  spread("opacity", [50, 75, 100]),
  spread("ring", [2, 1, 4]),
  spread("space-y", STEPS),
]
const VARIANTS = [
  "hover:",
  "dark:",
  "sm:",
  "focus-visible:",
  "disabled:",
  "lg:",
  "data-[state=open]:",
  "[&_svg]:",
]

export function generateInput() {
  const random = seeded(1)
  const pick = (items) => items[Math.floor(items.length * random() ** 2.5)]
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))
  const list = (longest) => {
    const chosen = new Map()
    for (let left = 1 + Math.floor(random() * longest); left > 0; left--) {
      const [variant, kind] = [random() < 0.25 ? pick(VARIANTS) : "", pick(KINDS)]
      chosen.set(variant + kind[0], variant + pick(kind))
    }
    return [...chosen.values()].join(" ")
  }
  const options = (names) => Object.fromEntries(names.map((name) => [name, list(6)]))
  const recipe = () => ({
    base: list(24),
    variants: {
      tone: options(["default", "outline", "ghost", "danger"]),
      size: options(["default", "sm", "lg"]),
    },
    defaultVariants: { tone: "default", size: "default" },
    compoundVariants: [],
  })
  const lists = times(1000, () => list(12))
  const element = (depth) =>
    `<div class="${pick(lists)}">${depth === 0 ? "x" : times(1 + Math.floor(random() * 4), () => element(depth - 1)).join("")}</div>`
  return {
    theme: '@import "tailwindcss" source(none);\n@custom-variant dark (&:where(.dark, .dark *));\n',
    components: times(60, (index) => ({
      name: `component-${index}`,
      recipes: index % 3 === 0 ? { look: recipe() } : {},
      lists: times(8, () => list(16)),
    })),
    pages: times(250, (index) => ({ name: `page-${index}`, html: element(3) })),
  }
}
