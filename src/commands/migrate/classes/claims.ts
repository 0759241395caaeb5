import { selectorSpecificity } from "@csstools/selector-specificity"
import parser from "postcss-selector-parser"
import { longhandsOf } from "../../../compiler/cascade/properties.js"
import { obtain } from "../../../compiler/maps.js"
import { OWN_CLASS, type Selector } from "../../../compiler/tailwind/selector.js"
import type { Tailwind } from "../../../compiler/tailwind/tailwind.js"
import type { Utility } from "../../../compiler/tailwind/utility.js"

/** A longhand that a utility sets, on its element or on others. */
export interface Claim {
  property: string
  value: string
  onSelf: boolean
  /** The property, the pseudo-element and the importance. */
  slot: string
  specificity: number
}

/** The elements below its own that a utility styles, as far as the source can tell them. */
export interface Reach {
  isChild: boolean
  tag: string | undefined
  /** The value of `data-slot`. */
  slot: string | undefined
  /** Texts that the element's classes must not contain. */
  unless: string[]
}

const claims = new WeakMap<Utility, Claim[]>()
const specificities = new WeakMap<Selector, number>()

function specificityOf(selector: Selector): number {
  return obtain(specificities, selector, () => {
    const { a, b, c } = selectorSpecificity(parser().astSync(selector.text).first)
    return a * 1e6 + b * 1e3 + c
  })
}

export function claimsOf(utility: Utility): Claim[] {
  return obtain(claims, utility, () => {
    const found = new Map<string, Claim>()
    for (const { selector, declarations, important } of utility.atoms) {
      const pseudo = /::[\w-]+|:(?:before|after)\b/.exec(selector.text)?.[0] ?? ""
      for (const { property: written, value } of declarations) {
        for (const property of longhandsOf(written)) {
          const slot = `${property} ${pseudo} ${important}`
          const { onSelf } = selector
          found.set(slot + onSelf, {
            property,
            value,
            onSelf,
            slot,
            specificity: specificityOf(selector),
          })
        }
      }
    }
    return [...found.values()]
  })
}

export const isSameTarget = (a: Claim, b: Claim): boolean =>
  a.slot === b.slot && a.onSelf === b.onSelf

/** `text-sm` sets `line-height: var(--tw-leading, …)`, so it gives way to `leading-6` in any order. */
const defersTo = (claim: Claim, other: Claim, utility: Utility): boolean =>
  claimsOf(utility).some(
    ({ property, value }) =>
      value === other.value && /^var\(([^,)]+)/.exec(claim.value)?.[1] === property,
  )

/** The first two claims in which two utilities contradict each other. */
export function contestOf(
  u: Utility,
  v: Utility,
  meet: (a: Claim, b: Claim) => boolean = isSameTarget,
): [Claim, Claim] | undefined {
  for (const a of claimsOf(u)) {
    for (const b of claimsOf(v))
      if (meet(a, b) && a.value !== b.value && !defersTo(a, b, v) && !defersTo(b, a, u))
        return [a, b]
  }
  return undefined
}

/** Whether the first of two plain utilities wins their contest. */
export function winsInStylesheet(
  tailwind: Tailwind,
  u: Utility,
  v: Utility,
  [a, b]: [Claim, Claim],
): boolean {
  const order = tailwind.positionOf(u.name).index - tailwind.positionOf(v.name).index
  return (a.specificity - b.specificity || order) > 0
}

/** The claims of a utility that none of some others takes over. */
export function remainderOf(utility: Utility, others: Utility[]): Claim[] {
  const taken = others.flatMap(claimsOf)
  return claimsOf(utility).filter((claim) => !taken.some((other) => isSameTarget(claim, other)))
}

function readReach({ nodes }: parser.Selector): Reach {
  const split = nodes.findLastIndex(parser.isCombinator)
  const subject = nodes.slice(split + 1)
  const wrapper = subject.find((node) => parser.isPseudo(node) && String(node).includes(OWN_CLASS))
  const inner = split === -1 && wrapper ? readReach((wrapper as parser.Pseudo).first) : undefined
  const combinators = nodes.filter(parser.isCombinator).map(({ value }) => value)
  const slot = subject.find(
    (node) => parser.isAttribute(node) && node.attribute === "data-slot" && node.operator === "=",
  )
  return {
    isChild: inner?.isChild ?? combinators.join() === ">",
    tag: subject.find(parser.isTag)?.value ?? inner?.tag,
    slot: slot?.value ?? inner?.slot,
    unless: [...subject.join("").matchAll(/:not\(\[class\*=["']?([^"'\]]+)["']?\]\)/g)].map(
      (match) => match[1] as string,
    ),
  }
}

const reaches = new WeakMap<Utility, Reach[]>()

export function reachesOf(utility: Utility): Reach[] {
  return obtain(reaches, utility, () => {
    const texts = utility.atoms.flatMap(({ selector }) => (selector.onSelf ? [] : selector.text))
    const all = texts.map((text) => readReach(parser().astSync(text).first))
    return [...new Map(all.map((reach) => [JSON.stringify(reach), reach])).values()]
  })
}

/** Whether a class name that starts with this text could be a utility. */
export function mayStartUtility({ system }: Tailwind, stem: string): boolean {
  const roots = [...system.utilities.keys("functional"), ...system.utilities.keys("static")]
  return (
    !/^[\w-]+$/.test(stem) ||
    roots.some((root) => root.startsWith(stem) || stem.startsWith(`${root}-`))
  )
}
