import { longhandsOf } from "../../../compiler/cascade/properties.js"
import { canHold, type State, stateOf } from "../../../compiler/cascade/state.js"
import { isSubset } from "../../../compiler/maps.js"
import { type Declaration, nest } from "../../../compiler/tailwind/flatten.js"
import { OWN_CLASS } from "../../../compiler/tailwind/selector.js"
import type { Tailwind } from "../../../compiler/tailwind/tailwind.js"
import { normalizeSelector } from "./selectors.js"
import type { ClassStyle } from "./sheet.js"

/** A declaration, with where and when it applies. Its at-rules are among the conditions. */
export interface Effect extends Declaration, Pick<State, "target" | "conditions" | "specificity"> {
  selector: string
}

/** One spelling for at-rules that mean the same. */
export function normalizeAtRule(head: string): string {
  return head
    .replace(/\s+/g, " ")
    .replace(/\s*(:|[<>]=?)\s*/g, "$1")
    .replace(/^(@[\w-]+) ?/, "$1 ")
    .replace(/\((min|max)-(width|height):/g, (_, end: string, size: string) =>
      end === "min" ? `(${size}>=` : `(${size}<=`,
    )
    .trim()
}

function effectsIn(within: string[], text: string, declarations: Declaration[]): Effect[] {
  const selector = normalizeSelector(text)
  const state = stateOf([], selector, OWN_CLASS, new Set())
  if (!state) return []
  const conditions = [...state.conditions, ...within.map(normalizeAtRule)]
  return declarations.map((declaration) => ({ ...declaration, ...state, selector, conditions }))
}

export function effectsOf(
  tailwind: Tailwind,
  { within, selector, body }: Omit<ClassStyle, "place">,
): Effect[] {
  if (typeof body !== "string") return effectsIn(within, selector, [body])
  return (tailwind.utility(body)?.atoms ?? []).flatMap((atom) =>
    effectsIn(
      [...within, ...atom.within],
      nest(atom.selector.text.replaceAll(`.${OWN_CLASS}`, "&"), selector),
      atom.declarations,
    ),
  )
}

/** Shorthands that set every property whose name starts with theirs, more than Tailwind ever does. */
const STEMS =
  /^(?:font(?:-variant)?|grid|mask|animation|offset|border-image|background-position|column-rule|text-(?:emphasis|stroke|box)|contain-intrinsic-size|(?:scroll|view)-timeline)$/
const LOGICAL = /inline|block|start|end/

function reaches(property: string, other: string): boolean {
  if (property === "all") return !other.startsWith("--")
  const stem = property === "border" ? "border-image" : property
  if (STEMS.test(stem) && `${other}-`.startsWith(`${stem}-`)) return true
  // The text may run either way, so a logical side may be either physical one.
  const mirrored = property.replace(/(start|end)(?=(?:-(?:width|style|color|radius))?$)/, (side) =>
    side === "start" ? "end" : "start",
  )
  const spellings = /^(?:grid|--)|block/.test(property) ? [property] : [property, mirrored]
  return spellings.flatMap(longhandsOf).some((each) => longhandsOf(other).includes(each))
}

/** Whether it matters which of two declarations wins on an element. */
export function clash(a: Declaration, b: Declaration): boolean {
  const [x, y] = [a, b].map(({ property }) => property.replace(/^-[a-z]+-/, "")) as [string, string]
  return x === y ? a.value !== b.value : reaches(x, y) || reaches(y, x)
}

/** Whether `a` sets all that `b` sets, in any writing mode. */
export function covers(a: Declaration, b: Declaration): boolean {
  if (a.property === b.property) return true
  const longhands = longhandsOf(a.property)
  const isSided = LOGICAL.test(a.property) || (LOGICAL.test(b.property) && longhands.length < 4)
  return !isSided && isSubset(longhandsOf(b.property), longhands)
}

/** The condition that holds exactly when this one does not, if it can be written. */
export function negate(condition: string): string | undefined {
  if (condition.startsWith("&")) return `&:not(${condition.slice(1)})`
  if (condition.endsWith("&")) return `&:not(${condition.slice(0, -1)}*)`
  const [, name, test] = /^(@media|@supports) (\([^()]*\))$/.exec(condition) ?? []
  return name && `${name} not ${test}`
}

function leavesSomeWidth(conditions: string[]): boolean {
  const bounds = conditions
    .filter((each) => /^@media /.test(each) && !/,|\b(?:not|or)\b/.test(each))
    .flatMap((each) => [...each.matchAll(/\(width([<>])(=?)([\d.]+)(\w+)\)/g)])
  return bounds.every(([, side, closed, low, unit]) =>
    bounds.every(
      ([, otherSide, otherClosed, high, otherUnit]) =>
        side !== ">" ||
        otherSide !== "<" ||
        unit !== otherUnit ||
        Number(low) < Number(high) ||
        (low === high && closed && otherClosed),
    ),
  )
}

/** Whether two effects of classes on one element can apply at once, and then clash. */
export function compete(a: Effect, b: Effect): boolean {
  if (a.target !== b.target || !clash(a, b)) return false
  const conditions = [...new Set([...a.conditions, ...b.conditions])]
  const isDenied = (each: string): boolean => conditions.includes(negate(each) ?? "")
  return canHold(conditions) && !conditions.some(isDenied) && leavesSomeWidth(conditions)
}

export const pseudoElementOf = (selector: string): string => /::[\w-]+/.exec(selector)?.[0] ?? ""
