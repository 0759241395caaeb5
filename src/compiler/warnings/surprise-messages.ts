import { type Diagnostic, displayPlace, type Place, warningAt } from "../errors/diagnostic.js"
import type { ClassPair } from "../flow/pairs.js"
import type { Origin } from "../flow/value.js"
import { placeOfList, placesOfToken } from "../read/lists/list.js"
import type { Utility } from "../tailwind/utility.js"
import type { Clash } from "./clashes.js"

export const placeOfOrigin = (origin: Origin): Place =>
  origin.kind === "list" ? placeOfList(origin.list) : origin.place

function placeOfUtility(origin: Origin, { name }: Utility): Place {
  if (origin.kind === "list") return placesOfToken(origin.list, name).at(-1) as Place
  const { source, start, end } = origin.place
  const words = [...source.text.slice(start, end).matchAll(/(?!^["'`])\S+?(?=["'`]?$|\s)/g)]
  const at = words.find(([word]) => word === name)?.index
  return at === undefined
    ? origin.place
    : { source, start: start + at, end: start + at + name.length }
}

/** A warning at the place that has to change, which names the other places. */
export function describeClash(pair: ClassPair, clash: Clash): Diagnostic {
  const earlierPlace = placeOfUtility(pair.earlier, clash.earlier)
  const laterPlace = placeOfUtility(pair.later, clash.later)
  const [earlier, later] = [`\`${clash.earlier.name}\``, `\`${clash.later.name}\``]
  const [earlierAt, laterAt, joinAt] = [earlierPlace, laterPlace, pair.join.place].map(displayPlace)
  const isAliased = [pair.earlier, pair.later].some(
    (each) => each.kind === "list" && each.list.isAliased,
  )
  const compile = isAliased
    ? 'Compile this string: put it in a call of your aliased function, as in cn("…"), or write it as tw`…`.'
    : "Compile this string: write it as tw`…`."
  switch (clash.kind) {
    case "unordered-lists":
      return warningAt(
        pair.join.place,
        `${earlier} (${earlierAt}) and ${later} (${laterAt}) meet here with no order, so Tailwind's order decides between them.`,
        "Join them with `cx`, in which the later wins.",
      )
    case "list-loses":
      return warningAt(
        earlierPlace,
        `This plain ${earlier} beats the compiled ${later} (${laterAt}), which comes after it at ${joinAt}.`,
        pair.join.isOrdered
          ? compile
          : "Join them with `cx`, and write this string in it or as tw`…`.",
      )
    case "state-cancelled":
      return warningAt(
        laterPlace,
        `This plain ${later} wins in every state, so it cancels ${earlier} (${earlierAt}).`,
        `${compile} Or set "layer": "utilities" in the "tailfold" key of package.json.`,
      )
    case "string-loses":
      return warningAt(
        earlierPlace,
        `This plain ${earlier} beats the plain ${later} (${laterAt}), which comes after it at ${joinAt}. Nothing merges plain classes, so Tailwind's order decides.`,
        compile,
      )
  }
}
