import {
  type ContendingRule,
  compareInTurn,
  decideRules,
} from "../../../compiler/cascade/specificity.js"
import { isSubset } from "../../../compiler/cascade/state.js"
import { packageOfFile } from "../../../compiler/config/package.js"
import { createList, type List } from "../../../compiler/read/list.js"
import { namingOf } from "../../../compiler/read/name.js"
import { OWN_CLASS } from "../../../compiler/tailwind/selector.js"
import type { Tailwind } from "../../../compiler/tailwind/tailwind.js"
import type { Utility } from "../../../compiler/tailwind/utility.js"
import type { Workspace } from "../../shared/workspace.js"
import { compete, covers, type Effect, effectsOf, negate } from "./effects.js"
import type { Entry, Fault, LocalClass } from "./sheet.js"
import type { Speller } from "./speller.js"

/** An entry on its way to becoming a utility. Its conditions may be narrowed on the way. */
export interface NamedEntry extends Entry {
  name: string
}

/** An effect of an entry, with what decided the cascade while it stood in its module. */
export interface ModuleEffect extends Effect {
  entry: NamedEntry
  /** Its importance and specificity in the module. */
  strength: number[]
  /** Its place among the effects of its class and of those that the class composes. */
  order: number
}

/** Every effect of some classes, which are given in the order of their modules. */
export function moduleEffectsOf(tailwind: Tailwind, family: LocalClass[]): ModuleEffect[] {
  const files = family.map(({ sheet }) => sheet.source.file)
  // `@apply` writes its utilities in Tailwind's order.
  const turnOf = ({ body }: Entry): number =>
    typeof body === "string" && tailwind.utility(body) ? tailwind.positionOf(body).index : 0
  const entries = family.flatMap((local) => local.entries)
  tailwind.learn(entries.flatMap(({ body }) => (typeof body === "string" ? [body] : [])))
  const keyOf = (entry: Entry): number[] => [
    files.indexOf(entry.place.source.file),
    entry.place.start,
    turnOf(entry),
  ]
  return entries
    .sort((a, b) => compareInTurn(keyOf(a), keyOf(b)))
    .flatMap((written, order) => {
      const entry = { ...written, name: "" }
      return effectsOf(tailwind, entry).map((effect) => {
        const strength = [Number(effect.important), ...effect.specificity]
        return { ...effect, entry, strength, order }
      })
    })
}

const wonInModule = (a: ModuleEffect, b: ModuleEffect): boolean =>
  compareInTurn([...a.strength, a.order], [...b.strength, b.order]) > 0

/** The list that the effects of a class would be compiled to. */
export function listOf({ name, sheet }: LocalClass, effects: ModuleEffect[], level = 0): List {
  const { source } = sheet
  const text = effects.map(({ entry }) => entry.name).join(" ")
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
  const ruleOf = ({ entry, specificity }: ModuleEffect, list: List): ContendingRule => ({
    contender: { utility: tailwind.utility(entry.name) as Utility, list },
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
        a.entry.name !== b.entry.name &&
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
  if (!negation || !covers(winner, loser) || typeof loser.entry.body === "string") return undefined
  const entry = { ...loser.entry }
  if (negation.startsWith("@")) entry.within = [...entry.within, negation]
  else {
    const compound = new RegExp(`\\.${OWN_CLASS}(?::(?!before|after|first-l)[\\w-]+(?![\\w(-]))*`)
    entry.selector = entry.selector.replace(compound, (text) => text + negation.slice(1))
  }
  const name = speller.spell(entry)
  const [effect] = effectsOf(speller.tailwind, entry)
  return name && effect ? { ...loser, ...effect, entry: { ...entry, name } } : undefined
}

const textOf = ({ body }: Entry): string =>
  typeof body === "string"
    ? `\`${body}\``
    : `\`${body.property}: ${body.value.replace(/\s+/g, " ")}\``

/** Each narrowing settles a pair for good, so only a class far beyond real ones gets here. */
const NARROWINGS = 100

/** Names the entries of a class so that, as one list, they render as the module's rules did. */
export function composeList(
  workspace: Workspace,
  speller: Speller,
  family: LocalClass[],
): ModuleEffect[] | Fault {
  const { tailwind } = workspace
  const unknown = family
    .flatMap(({ entries }) => entries)
    .find((entry) => effectsOf(tailwind, entry).length === 0)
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
  const live = new Set(all.filter((own) => !isDead(own)).map(({ entry }) => entry))
  for (const entry of live) {
    const name = speller.spell(entry)
    if (!name)
      return { place: entry.place, reason: `no utility gives ${textOf(entry)} just as it is here` }
    entry.name = name
  }
  let effects = all.filter(({ entry }) => live.has(entry))
  for (let count = 0; ; count++) {
    const list = listOf(family.at(-1) as LocalClass, effects)
    const [winner, loser] = findUpset(workspace, list, effects) ?? []
    if (!winner || !loser) return effects
    const narrowed = count < NARROWINGS && narrow(speller, winner, loser)
    if (!narrowed) {
      const reason = `${textOf(winner.entry)} wins over ${textOf(loser.entry)}, but Tailwind orders them the other way`
      return { place: winner.entry.place, reason }
    }
    effects = effects.map((own) => (own === loser ? narrowed : own))
  }
}
