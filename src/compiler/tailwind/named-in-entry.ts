import { perTailwind } from "./derived.js"
import { classesIn } from "./selector.js"

/** The classes that have CSS whatever is scanned: those of `@source inline()`, and of the user's own rules. */
export const namedInEntry = perTailwind(
  ({ support }): ReadonlySet<string> =>
    new Set(support.flatBaseline.rules.flatMap(({ selectors }) => classesIn(selectors.join()))),
)
