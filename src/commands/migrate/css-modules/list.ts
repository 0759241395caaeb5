import { winnersOf } from "../../../compiler/cascade/winners.js"
import { OWN_CLASS } from "../../../compiler/tailwind/selector.js"
import type { Tailwind } from "../../../compiler/tailwind/tailwind.js"
import { isSubset } from "../../explain/state.js"
import { compareWeights, compete, covers, type Effect, effectsOf, negate } from "./effects.js"
import type { Entry, Fault, LocalClass } from "./sheet.js"
import type { Speller } from "./speller.js"

/** An entry on its way to becoming a utility. Its conditions may be narrowed on the way. */
export interface Piece extends Entry {
  name: string
}

/** An effect of a piece, with what decided the cascade while it stood in its module. */
export interface Bid extends Effect {
  piece: Piece
  /** Its importance and specificity in the module. */
  strength: number[]
  /** Its place among the effects of its class and of those that the class composes. */
  order: number
}

/** Every effect of some classes, which are given in the order of their modules. */
export function bidsOf(tailwind: Tailwind, family: LocalClass[]): Bid[] {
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
    .sort((a, b) => compareWeights(keyOf(a), keyOf(b)))
    .flatMap((entry, order) => {
      const piece = { ...entry, name: "" }
      return effectsOf(tailwind, entry).map((effect) => {
        const strength = [Number(effect.important), ...effect.specificity]
        return { ...effect, piece, strength, order }
      })
    })
}

const wonInModule = (a: Bid, b: Bid): boolean =>
  compareWeights([...a.strength, a.order], [...b.strength, b.order]) > 0

/** What decides between compiled utilities of one level, apart from their order. */
export function weightOf(tailwind: Tailwind, { important, specificity, piece }: Bid): number[] {
  return [Number(important), ...specificity, tailwind.positionOf(piece.name).variants]
}

/** A pair of which the wrong one would win as utilities of one list. */
function findUpset(tailwind: Tailwind, bids: Bid[]): [winner: Bid, loser: Bid] | undefined {
  const weight = (bid: Bid): number[] => [
    ...weightOf(tailwind, bid),
    tailwind.positionOf(bid.piece.name).index,
  ]
  const kept = winnersOf(
    tailwind,
    bids.map(({ piece }) => piece.name),
  ).map(({ name }) => name)
  for (const a of bids) {
    const loser = bids.find(
      (b) =>
        a.piece !== b.piece &&
        wonInModule(a, b) &&
        compete(a, b) &&
        (compareWeights(weight(a), weight(b)) < 0 || !kept.includes(a.piece.name)),
    )
    if (loser) return [a, loser]
  }
  return undefined
}

/** Makes the loser step aside where the winner applies, as in `:hover:not(:active)`. */
function narrow(speller: Speller, winner: Bid, loser: Bid): Bid | undefined {
  const [extra, other] = winner.conditions.filter((each) => !loser.conditions.includes(each))
  const negation = extra && !other && negate(extra)
  if (!negation || !covers(winner, loser) || typeof loser.piece.body === "string") return undefined
  const piece = { ...loser.piece }
  if (negation.startsWith("@")) piece.within = [...piece.within, negation]
  else {
    const compound = new RegExp(`\\.${OWN_CLASS}(?::(?!before|after|first-l)[\\w-]+(?![\\w(-]))*`)
    piece.selector = piece.selector.replace(compound, (text) => text + negation.slice(1))
  }
  const name = speller.spell(piece)
  const [effect] = effectsOf(speller.tailwind, piece)
  return name && effect ? { ...loser, ...effect, piece: { ...piece, name } } : undefined
}

const textOf = ({ body }: Entry): string =>
  typeof body === "string"
    ? `\`${body}\``
    : `\`${body.property}: ${body.value.replace(/\s+/g, " ")}\``

/** Each narrowing settles a pair for good, so only a class far beyond real ones gets here. */
const NARROWINGS = 100

/** Names the pieces of a class so that, as one list, they render as the module's rules did. */
export function composeList(speller: Speller, family: LocalClass[]): Bid[] | Fault {
  const { tailwind } = speller
  const unknown = family
    .flatMap(({ entries }) => entries)
    .find((entry) => effectsOf(tailwind, entry).length === 0)
  if (unknown) return { place: unknown.place, reason: `Tailwind has no utility ${textOf(unknown)}` }

  const all = bidsOf(tailwind, family)
  const isDead = (bid: Bid): boolean =>
    all.some(
      (other) =>
        other.target === bid.target &&
        isSubset(other.conditions, bid.conditions) &&
        wonInModule(other, bid) &&
        covers(other, bid),
    )
  const live = new Set(all.filter((bid) => !isDead(bid)).map(({ piece }) => piece))
  for (const piece of live) {
    const name = speller.spell(piece)
    if (!name)
      return { place: piece.place, reason: `no utility gives ${textOf(piece)} just as it is here` }
    piece.name = name
  }
  let bids = all.filter(({ piece }) => live.has(piece))
  for (let count = 0; ; count++) {
    const [winner, loser] = findUpset(tailwind, bids) ?? []
    if (!winner || !loser) return bids
    const narrowed = count < NARROWINGS && narrow(speller, winner, loser)
    if (!narrowed) {
      const reason = `${textOf(winner.piece)} wins over ${textOf(loser.piece)}, but Tailwind orders them the other way`
      return { place: winner.piece.place, reason }
    }
    bids = bids.map((bid) => (bid === loser ? narrowed : bid))
  }
}
