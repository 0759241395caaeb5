import { type Contest, decide } from "../cascade/decide.js"
import { longhandsOf } from "../cascade/properties.js"
import type { Sheet } from "../cascade/sheet.js"
import { utilitiesInEffect } from "../cascade/winners.js"
import {
  contains,
  type Diagnostic,
  type Place,
  type Span,
  warningAt,
} from "../errors/diagnostic.js"
import { quoteAll } from "../errors/nearest.js"
import type { Module } from "../flow/module.js"
import { type List, placesOfToken } from "../read/lists/list.js"
import { OWN_CLASS } from "../tailwind/selector.js"
import type { Atom, Utility } from "../tailwind/utility.js"

const swap = (text: string, a: string, b: string): string =>
  text.replace(new RegExp(`\\b(?:${a}|${b})\\b`, "g"), (word) => (word === a ? b : a))

/**
 * Each turns a property into the one that does the same in left-to-right text. `ms-2 ml-4` keeps
 * both in right-to-left text, so a utility only counts as dead if it loses in all three.
 */
const WRITING_MODES: ((property: string) => string)[] = [
  (property) => property,
  (property) =>
    property.replace(/(?<=inline-|border-(?:start|end)-)(?:start|end)/, (word) =>
      swap(word, "start", "end"),
    ),
  (property) =>
    swap(property, "inline", "block").replace(/(start|end)-(start|end)-radius/, "$2-$1-radius"),
]

/** Whether `rival` applies wherever `atom` does. An important one need not have the same specificity. */
function appliesWherever(rival: Atom, atom: Atom): boolean {
  if (!rival.within.every((condition) => atom.within.includes(condition))) return false
  if (rival.selector === atom.selector) return rival.important || !atom.important
  const isOnElement = atom.selector.onSelf && !/::|:before|:after|:first-l/.test(atom.selector.text)
  return (
    rival.important && !atom.important && isOnElement && rival.selector.text === `.${OWN_CLASS}`
  )
}

/** The utilities that together leave nothing of one, or none if some part of it can win. */
function coverOf(utility: Utility, stronger: Utility[]): string[] {
  const cover = new Set<string>()
  for (const atom of utility.atoms) {
    const rivals = stronger.flatMap(({ name, atoms }) =>
      atoms
        .filter((rival) => appliesWherever(rival, atom))
        .flatMap(({ declarations }) => declarations.map(({ property }) => ({ name, property }))),
    )
    for (const mode of WRITING_MODES) {
      const longhands = (property: string): string[] =>
        property.startsWith("--") ? [property] : longhandsOf(mode(property))
      for (const longhand of atom.declarations.flatMap(({ property }) => longhands(property))) {
        const rival = rivals.findLast(({ property }) => longhands(property).includes(longhand))
        if (!rival) return []
        cover.add(rival.name)
      }
    }
  }
  return [...cover]
}

/** Each utility of a list that never wins, with the ones that beat it. A repeat is beaten by itself. */
function findLosers(sheet: Sheet, list: List): Map<string, string[]> {
  const { tailwind, layer } = sheet
  const names = list.utilities
  const inEffect = utilitiesInEffect(tailwind, layer, list)
  const losers = new Map<string, string[]>()
  for (const name of new Set(names)) {
    const utility = tailwind.utility(name)
    if (!utility) continue
    const defeats = inEffect
      .filter((rival) => rival !== utility)
      .map((rival) => decide(sheet, { utility: rival, list }, { utility, list }))
      .filter(({ loser }) => loser.utility === utility)
    const winnersOf = (contests: Contest[]): Utility[] =>
      contests.map(({ winner }) => winner.utility)
    const replacers = winnersOf(defeats.filter(({ isReplaced }) => isReplaced))
    // In `px-2 px-3 p-4`, it is `px-3` that takes the place of `px-2`.
    const replacer =
      replacers.find(({ signature }) => signature === utility.signature) ?? replacers[0]
    let rivals = replacer ? [replacer.name] : coverOf(utility, winnersOf(defeats))
    if (rivals.length === 0 && names.indexOf(name) !== names.lastIndexOf(name)) rivals = [name]
    if (rivals.length > 0) losers.set(name, rivals)
  }
  return losers
}

function warningsOf(sheet: Sheet, list: List, isOwn: (span: Span) => boolean): Diagnostic[] {
  return [...findLosers(sheet, list)].flatMap(([name, rivals]) => {
    const isRepeat = rivals[0] === name
    const lastPlaces = rivals.map((rival) => placesOfToken(list, rival).at(-1) as Place)
    const places = placesOfToken(list, name).slice(0, isRepeat ? -1 : undefined)
    const message = isRepeat
      ? `\`${name}\` is written again later in this list.`
      : `\`${name}\` can never win: in this list, ${quoteAll(rivals)} always ${rivals.length > 1 ? "replace" : "replaces"} it.`
    // Overriding a part of a shared constant is meant, and other users of the constant need it.
    const isMistake = (place: Place): boolean =>
      list.spans.some(
        (span) =>
          contains(span, place) &&
          (isOwn(span) || lastPlaces.every((rival) => contains(span, rival))),
      )
    const hint = isRepeat ? "Remove one of them." : "Remove it, or give it a variant."
    return places.filter(isMistake).map((place) => warningAt(place, message, hint))
  })
}

/** A warning for each utility of a file that has no effect in its own list. Aliased code is taken as it is. */
export function warnOfDeadUtilities(sheet: Sheet, { lists, compiledSpans }: Module): Diagnostic[] {
  const uses = new Map<number, number>()
  for (const { start } of lists.flatMap(({ spans }) => spans))
    uses.set(start, (uses.get(start) ?? 0) + 1)
  const inCalls = new Set(compiledSpans.map(({ start }) => start))
  const isOwn = ({ start }: Span): boolean => inCalls.has(start) && uses.get(start) === 1
  return lists.flatMap((list) => (list.isAliased ? [] : warningsOf(sheet, list, isOwn)))
}
