import type { ClassTests } from "../cascade/class-tests.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { HostRule, HostSelector } from "./host-rules.js"
import { ownershipOf } from "./ownership.js"

const READS_ATTRIBUTE = /\[\s*class\s*[*^$~|]?=/

/** Whether a selector reads a class name that was compiled away. */
export function readsCompiled(selector: string, tailwind: Tailwind, tests: ClassTests): boolean {
  return (
    READS_ATTRIBUTE.test(selector) ||
    ownershipOf(tailwind)
      .classesIn(selector)
      .some((name) => tests.holds(name))
  )
}

/** The selector of most utilities, which reads no class but its own. */
export const ONE_CLASS = /^\.(?:\\.|[\w:-])+$/

const countNestings = (selector: string): number =>
  selector.replace(/\\.|"[^"]*"|'[^']*'/g, "").split("&").length - 1

/** Gives a selector of the host's as it has to be for some compiled classes. */
export type Widener = (tests: ClassTests) => string

/**
 * Lets plain utilities and the user's own rules see the utilities that were compiled away. `write` gives
 * the text for each selector that may read one.
 */
export function widenHostRules(
  rules: HostRule[],
  tailwind: Tailwind,
  write: (widener: Widener) => string,
): void {
  /** Whether a selector reads any class but that of its `owner`, the utility that it is printed for. */
  const mayRead = (selector: string, owner?: string): boolean =>
    !(owner && ONE_CLASS.test(selector)) &&
    (ownershipOf(tailwind).namesOthers(selector, owner) || READS_ATTRIBUTE.test(selector))
  const widened = (tests: ClassTests, text: string, owner?: string): string =>
    readsCompiled(text, tailwind, tests)
      ? tests.widenSelector(text, owner ? tailwind.utility(owner) : undefined)
      : text
  const widen = ({ text, owners: [owner] }: HostSelector): string =>
    mayRead(text, owner) ? write((tests) => widened(tests, text, owner)) : text
  for (const { node, selectors } of rules) {
    const [{ text, owners } = { text: "", owners: [] }, other] = selectors
    const lone = !other && ONE_CLASS.test(text) ? owners[0] : undefined
    node.walkRules((nested) => {
      const { selector, parent } = nested
      // `& + &` reads the utility's own class on another element.
      const readsOwn = lone && parent === node && countNestings(selector) > 1
      if (!readsOwn && !mayRead(selector)) return
      nested.selector = write((tests) =>
        readsOwn && tests.holds(lone)
          ? tests.widenSelector(selector, tailwind.utility(lone), true)
          : widened(tests, selector),
      )
    })
    const texts = selectors.map(widen)
    if (texts.some((each, index) => each !== selectors[index]?.text)) node.selectors = texts
  }
}
