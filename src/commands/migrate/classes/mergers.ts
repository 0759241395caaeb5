import path from "node:path"
import { Differences } from "../../../compiler/aliases/differences.js"
import { loadMerger, type MergeRule, NO_MERGE } from "../../../compiler/aliases/merge-rules.js"
import { conflictsBetween } from "../../../compiler/cascade/conflicts.js"
import { groupsOf } from "../../../compiler/cascade/groups.js"
import { obtain } from "../../../compiler/maps.js"
import type { Merge } from "../../../compiler/read/aliased/class-libraries.js"
import { tokenize } from "../../../compiler/read/lists/list.js"
import type { Tailwind } from "../../../compiler/tailwind/tailwind.js"
import type { Compare } from "./review.js"

const load = (root: string, name: string): MergeRule["merge"] =>
  loadMerger(path.join(root, "index.js"), [name, "tailwind-merge"], "twMerge")?.twMerge

/** A configured merger is taken to know the project's utilities as well as tailfold does. */
function imitateMerger(root: string, tailwind: Tailwind): MergeRule["merge"] {
  const groups = groupsOf(tailwind)
  const usual = load(root, "tailwind-variants")
  const drops = (earlier: string, later: string): boolean => {
    const [first, second] = [tailwind.utility(earlier), tailwind.utility(later)]
    // A name without CSS, such as a misspelt colour, displaces a utility under any config.
    if (!first || !second) return first !== undefined && usual?.(`${earlier} ${later}`) === later
    const conflicts = conflictsBetween(tailwind, [first], [second])
    return conflicts.length > 0 && groups.replaces(groups.of(second), groups.of(first))
  }
  return (classes) =>
    tokenize(classes)
      .filter((name, at, names) => !names.slice(at + 1).some((later) => drops(name, later)))
      .join(" ")
}

/** The project's own merger where it can be run, since only that can tell what it drops. */
function ruleOfMerge(root: string, tailwind: Tailwind, merge: Merge): MergeRule {
  if (merge === "none") return NO_MERGE
  const own = merge === "custom" ? undefined : load(root, merge)
  return { key: merge, merge: own ?? imitateMerger(root, tailwind) }
}

export function createComparison(root: string, tailwind: Tailwind): Compare {
  const differences = new Differences(tailwind)
  const rules = new Map<Merge, MergeRule>()
  return (sheet, merge, earlier, later) =>
    differences
      .between(
        sheet,
        obtain(rules, merge, () => ruleOfMerge(root, tailwind, merge)),
        earlier,
        later,
      )
      .filter((difference) => tailwind.utility(difference.earlier))
}
