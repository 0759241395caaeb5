import {
  type ContendingRule,
  compareInTurn,
  decideRules,
} from "../../../compiler/cascade/specificity.js"
import { packageOfFile } from "../../../compiler/config/package.js"
import { isSubset } from "../../../compiler/maps.js"
import { createList, type List } from "../../../compiler/read/lists/list.js"
import { namingOf } from "../../../compiler/read/lists/name.js"
import { OWN_CLASS } from "../../../compiler/tailwind/selector.js"
import type { Tailwind } from "../../../compiler/tailwind/tailwind.js"
import type { Utility } from "../../../compiler/tailwind/utility.js"
import type { Workspace } from "../../shared/workspace.js"
import { compete, covers, type Effect, effectsOf, negate } from "./effects.js"
import type { ClassStyle, LocalClass, Obstacle } from "./sheet.js"
import type { Speller } from "./speller.js"

/** A style on its way to becoming a utility. Its conditions may be narrowed on the way. */
interface NamedStyle extends ClassStyle {
  name: string
}

/** An effect of a style, with what decided the cascade while it stood in its module. */
export interface ModuleEffect extends Effect {
  style: NamedStyle
  /** Its importance and specificity in the module. */
  strength: number[]
  /** Its place among the effects of its class and of those that the class composes. */
  order: number
}

/** Every effect of some classes, which are given in the order of their modules. */
export function moduleEffectsOf(tailwind: Tailwind, family: LocalClass[]): ModuleEffect[] {
  const files = family.map(({ sheet }) => sheet.source.file)
  // `@apply` writes its utilities in Tailwind's order.
  const turnOf = ({ body }: ClassStyle): number =>
    typeof body === "string" && tailwind.utility(body) ? tailwind.positionOf(body).index : 0
  const styles = family.flatMap((local) => local.styles)
  tailwind.learn(styles.flatMap(({ body }) => (typeof body === "string" ? [body] : [])))
  const keyOfPlace = (style: ClassStyle): number[] => [
    files.indexOf(style.place.source.file),
    style.place.start,
    turnOf(style),
  ]
  return styles
    .sort((a, b) => compareInTurn(keyOfPlace(a), keyOfPlace(b)))
    .flatMap((written, order) => {
      const style = { ...written, name: "" }
      return effectsOf(tailwind, style).map((effect) => {
        const strength = [Number(effect.important), ...effect.specificity]
        return { ...effect, style, strength, order }
      })
    })
}

const wonInModule = (a: ModuleEffect, b: ModuleEffect): boolean =>
  compareInTurn([...a.strength, a.order], [...b.strength, b.order]) > 0

/** The list that the effects of a class would be compiled to. */
export function listOf({ name, sheet }: LocalClass, effects: ModuleEffect[], level = 0): List {
  const { source } = sheet
  const text = effects.map(({ style }) => style.name).join(" ")
  const site = { macro: "tw", level, scope: name, position: source.file } as const
  return createList(
    { source, naming: namingOf(packageOfFile(source.file)) },
    { text, spans: [] },
    site,
  )
}

/** Asks the cascade model about two effects in their lists. `later` is the list that `cx` puts last. */
export function decideOnceCompiled(
  { tailwind, layer }: Workspace,
  [a, b]: [ModuleEffect, ModuleEffect],
  lists: [List, List],
  later?: List,
): ReturnType<typeof decideRules> {
  const ruleOf = ({ style, specificity }: ModuleEffect, list: List): ContendingRule => ({
    contender: { utility: tailwind.utility(style.name) as Utility, list },
    specificity,
  })
  const ranks = new Map(later ? [[later.name, 1]] : [])
  const ranking = { ranks, overrides: new Map(), overriddenBy: new Map() }
  return decideRules({ tailwind, layer, ranking }, ruleOf(a, lists[0]), ruleOf(b, lists[1]))
}

/** A pair of which the wrong one would win as utilities of one list. */
function findUpset(
  workspace: Workspace,
  list: List,
  effects: ModuleEffect[],
): [winner: ModuleEffect, loser: ModuleEffect] | undefined {
  for (const a of effects) {
    const loser = effects.find(
      (b) =>
        a.style.name !== b.style.name &&
        wonInModule(a, b) &&
        compete(a, b) &&
        !decideOnceCompiled(workspace, [a, b], [list, list]).firstWins,
    )
    if (loser) return [a, loser]
  }
  return undefined
}

/** Makes the loser step aside where the winner applies, as in `:hover:not(:active)`. */
function narrow(
  speller: Speller,
  winner: ModuleEffect,
  loser: ModuleEffect,
): ModuleEffect | undefined {
  const [extra, other] = winner.conditions.filter((each) => !loser.conditions.includes(each))
  const negation = extra && !other && negate(extra)
  if (!negation || !covers(winner, loser) || typeof loser.style.body === "string") return undefined
  const style = { ...loser.style }
  if (negation.startsWith("@")) style.within = [...style.within, negation]
  else {
    const compound = new RegExp(`\\.${OWN_CLASS}(?::(?!before|after|first-l)[\\w-]+(?![\\w(-]))*`)
    style.selector = style.selector.replace(compound, (text) => text + negation.slice(1))
  }
  const name = speller.spell(style)
  const [effect] = effectsOf(speller.tailwind, style)
  return name && effect ? { ...loser, ...effect, style: { ...style, name } } : undefined
}

const textOf = ({ body }: ClassStyle): string =>
  typeof body === "string"
    ? `\`${body}\``
    : `\`${body.property}: ${body.value.replace(/\s+/g, " ")}\``

/** Each narrowing settles a pair for good, so only a class far beyond real ones gets here. */
const NARROWINGS = 100

/** Names the styles of a class so that, as one list, they render as the module's rules did. */
export function composeList(
  workspace: Workspace,
  speller: Speller,
  family: LocalClass[],
): ModuleEffect[] | Obstacle {
  const { tailwind } = workspace
  const unknown = family
    .flatMap(({ styles }) => styles)
    .find((style) => effectsOf(tailwind, style).length === 0)
  if (unknown) return { place: unknown.place, reason: `Tailwind has no utility ${textOf(unknown)}` }

  const all = moduleEffectsOf(tailwind, family)
  const isDead = (own: ModuleEffect): boolean =>
    all.some(
      (other) =>
        other.target === own.target &&
        isSubset(other.conditions, own.conditions) &&
        wonInModule(other, own) &&
        covers(other, own),
    )
  const live = new Set(all.filter((own) => !isDead(own)).map(({ style }) => style))
  for (const style of live) {
    const name = speller.spell(style)
    if (!name)
      return { place: style.place, reason: `no utility gives ${textOf(style)} just as it is here` }
    style.name = name
  }
  let effects = all.filter(({ style }) => live.has(style))
  for (let count = 0; ; count++) {
    const list = listOf(family.at(-1) as LocalClass, effects)
    const [winner, loser] = findUpset(workspace, list, effects) ?? []
    if (!winner || !loser) return effects
    const narrowed = count < NARROWINGS && narrow(speller, winner, loser)
    if (!narrowed) {
      const reason = `${textOf(winner.style)} wins over ${textOf(loser.style)}, but Tailwind orders them the other way`
      return { place: winner.style.place, reason }
    }
    effects = effects.map((own) => (own === loser ? narrowed : own))
  }
}
