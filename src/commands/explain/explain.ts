import { arrange } from "../../compiler/cascade/sheet.js"
import type { Installed } from "../../compiler/library/installed.js"
import { isAnchor } from "../../compiler/read/lists/anchors.js"
import { type Compiled, identify, type PastedClass } from "./classes.js"
import { classesOfLabel, type LabelIndex } from "./labels.js"
import { type Match, matchesOf, stylesOf } from "./matches.js"
import { namesIn } from "./names.js"
import { type Outcome, outcomesOf, replacerOf } from "./outcomes.js"
import { type Why, whyItLoses } from "./reasons.js"

export interface Explanation {
  classes: PastedClass[]
  matches: Match[]
  /** `reasons` has an entry for each loser. */
  outcomes: (Outcome & { reasons: Why[] })[]
}

/** Explains the classes of one element, from the stylesheet that a build would write. */
export function explain(
  compiled: Compiled,
  pasted: string,
  libraries: Installed[] = [],
  labels: LabelIndex = new Map(),
): Explanation {
  const given = namesIn(pasted).filter((name) => !isAnchor(name))
  const names = [
    ...new Set(given.flatMap((name) => [name, ...classesOfLabel(labels, name, given)])),
  ]
  const classes = names.map(
    (name): PastedClass =>
      labels.has(name)
        ? { kind: "label", name, classes: classesOfLabel(labels, name, given) }
        : identify(compiled, libraries, name),
  )
  const { sheet } = compiled
  const plain = classes.flatMap((each) => (each.kind === "plain" ? each.utility : []))
  const { rules } = arrange(sheet, sheet.layer === "utilities" ? plain : undefined)
  const matches = classes.flatMap((each) =>
    each.kind === "compiled" || each.kind === "plain"
      ? matchesOf(compiled, rules, each, new Set(names))
      : [],
  )
  const outcomes = outcomesOf(sheet, stylesOf(compiled, matches)).map((outcome) => ({
    ...outcome,
    reasons: outcome.losers.map((loser) =>
      whyItLoses(compiled, outcome.winner, loser, replacerOf(loser, outcome)),
    ),
  }))
  return { classes, matches, outcomes }
}
