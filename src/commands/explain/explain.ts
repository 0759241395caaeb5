import { arrange } from "../../compiler/cascade/sheet.js"
import type { Installed } from "../../compiler/library/installed.js"
import { claimsOf, type Match, matchesOf } from "./claims.js"
import { type Class, type Compiled, identify } from "./classes.js"
import { type Contest, contestsOf } from "./contests.js"
import { namesIn } from "./names.js"
import { judge, type Verdict } from "./verdict.js"

export interface Explanation {
  classes: Class[]
  matches: Match[]
  /** `verdicts` has an entry for each loser. */
  contests: (Contest & { verdicts: Verdict[] })[]
}

/** Explains the classes of one element, from the stylesheet that a build would write. */
export function explain(
  compiled: Compiled,
  pasted: string,
  libraries: Installed[] = [],
): Explanation {
  const names = namesIn(pasted)
  const classes = names.map((name) => identify(compiled, libraries, name))
  const { sheet } = compiled
  const plain = classes.flatMap((each) => (each.kind === "plain" ? each.utility : []))
  const { rules } = arrange(sheet, sheet.layer === "utilities" ? plain : undefined)
  const matches = classes.flatMap((each) =>
    each.kind === "compiled" || each.kind === "plain"
      ? matchesOf(compiled, rules, each, new Set(names))
      : [],
  )
  const contests = contestsOf(matches.flatMap((match) => claimsOf(compiled, match))).map(
    (contest) => ({
      ...contest,
      verdicts: contest.losers.map((loser) => judge(compiled, contest.winner, loser)),
    }),
  )
  return { classes, matches, contests }
}
