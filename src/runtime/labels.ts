import type { Props, Result, Table } from "./types.js"

/** What each anchor starts with. No class does: this is the sign for none of the signed texts. */
export const ANCHOR_PREFIX = "tf000"

export type LabelPairs = [className: string, label: string][]

interface Labeled {
  (props?: Props): Result
  /** The parents of a definition of tailwind-variants. */
  extend?: Labeled | Labeled[] | null
  tailfoldLabels?: LabelPairs
}

/**
 * Puts each label after its class, once. A single class stays alone unless it is for an attribute,
 * since `classList.add` takes no more. A class that follows the width has an id after its name.
 */
export function label(classes: string, labels: LabelPairs, isForAttribute: boolean): string {
  // biome-ignore lint/complexity/useRegexLiterals: Astro stops hoisting imports at a backslash in one.
  const token = new RegExp("\\S+", "g")
  const names = (classes.match(token) || []).filter((name) => !name.startsWith(ANCHOR_PREFIX))
  const seen = new Set(names)
  if (names.length < 2 && !isForAttribute) return names.join("")
  return classes.replace(token, (name) => {
    const found = labels.find((each) => name.startsWith(each[0]))
    if (!found || seen.has(found[1])) return name
    seen.add(found[1])
    return name + " " + found[1]
  })
}

/** A definition whose results have labels. One of tailwind-variants never calls a compiled parent. */
export function withLabels(definition: Labeled, own: LabelPairs, isForAttribute: boolean): Labeled {
  const labels = own.concat(
    [definition.extend].flat().flatMap((parent) => (parent && parent.tailfoldLabels) || []),
  )
  const wrap =
    (select: Labeled): Labeled =>
    (props) => {
      const result = select(props)
      const slots: Table<Labeled> = {}
      if (typeof result == "string") return label(result, labels, isForAttribute)
      for (const slot in result) slots[slot] = wrap(result[slot] as Labeled)
      return slots as Result
    }
  return Object.assign(wrap(definition), definition, { tailfoldLabels: labels })
}
