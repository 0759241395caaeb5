import { marker } from "../../runtime/respond.js"
import { type Diagnostic, errorAt } from "../errors/diagnostic.js"
import { didYouMean, quoteAll } from "../errors/nearest.js"
import type { Responsive } from "../flow/inheritance.js"
import type { Choice, Key } from "../read/definitions/definition.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { type CompiledClass, compiledClass } from "./compiled-class.js"
import type { Ranking } from "./rank.js"
import type { Breakpoint } from "./widths.js"

// The compiled code cannot know the order of the theme's breakpoints. It only marks which option was
// given at which breakpoint: see the `respond` helper. Here each list
// gets one copy per range of widths, selected by those markers, so nothing has to be undone.

const probes = ({ prefix }: Tailwind, name: string): [string, string] => [
  `${prefix}${name}:[order:0]`,
  `${prefix}max-${name}:[order:0]`,
]

function breakpointsOf(
  tailwind: Tailwind,
  { places }: Responsive,
  diagnostics: Diagnostic[],
): Breakpoint[] {
  const found: Breakpoint[] = []
  for (const [name, place] of places) {
    const [from, below] = probes(tailwind, name).map(
      (probe) => tailwind.utility(probe)?.atoms[0]?.within,
    )
    if (from && below)
      found.push({ name, from, below, position: tailwind.positionOf(probes(tailwind, name)[0]) })
    else {
      const known = tailwind.system.theme.keysInNamespaces(["--breakpoint"])
      diagnostics.push(
        errorAt(
          place,
          `The theme has no breakpoint \`${name}\`.${didYouMean(name, known)}`,
          `Its breakpoints are ${quoteAll(known)}.`,
        ),
      )
    }
  }
  tailwind.renumber()
  return found.sort((a, b) => a.position.index - b.position.index)
}

const markerSelector = (...words: Key[]): string => `.${marker(...words)}`

/** Matches if, of the breakpoints in `reached`, the last that the caller gave has one of the keys. */
function selects(id: string, variant: string, keys: Key[], reached: string[]): string {
  const ways = ["base", ...reached].flatMap((at, index) => {
    const later = reached.slice(index).map((name) => markerSelector(id, variant, name))
    return keys.map(
      (key) =>
        markerSelector(id, variant, at, key) +
        (later.length > 0 ? `:not(${later.join(", ")})` : ""),
    )
  })
  return ways.length === 1 ? (ways[0] as string) : `:is(${ways.join(", ")})`
}

function copiesOf(
  { id, breakpoints }: Responsive,
  { list, when }: Choice,
  all: Breakpoint[],
  ranking: Ranking,
): CompiledClass[] {
  const conditions = [...when].filter(([variant]) => breakpoints.has(variant))
  const listedFor = (variant: string, among: Breakpoint[]): Breakpoint[] =>
    among.filter(({ name }) => breakpoints.get(variant)?.includes(name))
  const edges = all.filter((edge) =>
    conditions.some(([variant]) => listedFor(variant, [edge]).length > 0),
  )
  const name = list.name + id.slice("tf".length)
  return [undefined, ...edges].map((edge, index) => {
    const tests = conditions.map(([variant, keys]) =>
      selects(
        id,
        variant,
        keys,
        listedFor(variant, edges.slice(0, index)).map((each) => each.name),
      ),
    )
    return {
      ...compiledClass(list, ranking),
      name,
      markers: tests.join(""),
      widths: { from: edge, below: edges[index] },
    }
  })
}

export function responsiveCopies(
  tailwind: Tailwind,
  definitions: Responsive[],
  ranking: Ranking,
  diagnostics: Diagnostic[],
): CompiledClass[] {
  const copies = definitions.flatMap((definition) => {
    const breakpoints = breakpointsOf(tailwind, definition, diagnostics)
    return definition.choices.flatMap((choice) =>
      copiesOf(definition, choice, breakpoints, ranking),
    )
  })
  const keyOf = ({ name, markers, widths }: CompiledClass): string =>
    `${name}${markers} ${widths.from?.name} ${widths.below?.name}`
  return [...new Map(copies.map((copy) => [keyOf(copy), copy])).values()]
}
