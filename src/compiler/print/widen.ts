import type { ClassTests } from "../cascade/class-tests.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { HostRule, HostSelector } from "./host-rules.js"
import { ownershipOf } from "./ownership.js"

/** Whether a selector reads a class name that was compiled away. */
export function readsCompiled(selector: string, tailwind: Tailwind, tests: ClassTests): boolean {
  return (
    /\[\s*class\s*[*^$~|]?=/.test(selector) ||
    ownershipOf(tailwind)
      .classesIn(selector)
      .some((name) => tests.holds(name))
  )
}

/** The selector of most utilities, which reads no class but its own. */
export const ONE_CLASS = /^\.(?:\\.|[\w:-])+$/

const countNestings = (selector: string): number =>
  selector.replace(/\\.|"[^"]*"|'[^']*'/g, "").split("&").length - 1

/** Lets plain utilities and the user's own rules see the utilities that were compiled away. */
export function widenHostRules(rules: HostRule[], tailwind: Tailwind, tests: ClassTests): void {
  const widen = ({ text, owners: [owner] }: HostSelector): string => {
    if ((owner && ONE_CLASS.test(text)) || !readsCompiled(text, tailwind, tests)) return text
    return tests.widenSelector(text, owner ? tailwind.utility(owner) : undefined)
  }
  for (const { node, selectors } of rules) {
    const [{ text, owners } = { text: "", owners: [] }, other] = selectors
    const lone = !other && ONE_CLASS.test(text) ? owners[0] : undefined
    node.walkRules((nested) => {
      const { selector, parent } = nested
      // `& + &` reads the utility's own class on another element.
      const readsOwn = lone && parent === node && tests.holds(lone) && countNestings(selector) > 1
      if (readsOwn) nested.selector = tests.widenSelector(selector, tailwind.utility(lone), true)
      else if (readsCompiled(selector, tailwind, tests))
        nested.selector = tests.widenSelector(selector)
    })
    const widened = selectors.map(widen)
    if (widened.some((each, index) => each !== selectors[index]?.text)) node.selectors = widened
  }
}
