import type { Loaded } from "./load.js"
import { classesIn } from "./selector.js"

const SELECTOR_LINE = /^[^\n;{}]*[{,]$/gm
const CLASS_WORD = /\[class~=["']?([\w-]+)/g

/**
 * The class names that the selectors of a project's and its plugins' utilities read. daisyUI's
 * `tab-active` has no CSS of its own, but changes a `tab`.
 */
export function namesReadByUtilities({ system, builtIn }: Loaded, prefix: string): Set<string> {
  const names = new Set<string>()
  for (const name of system.utilities.keys("static")) {
    // Tailwind's own utilities read no other class.
    if (system.utilities.get(name).length === builtIn.get(name).length) continue
    for (const line of system.candidatesToCss([prefix + name])[0]?.match(SELECTOR_LINE) ?? []) {
      if (/^\s*@(?!scope\b)/.test(line)) continue
      for (const each of classesIn(line)) names.add(each)
      for (const [, word] of line.matchAll(CLASS_WORD)) names.add(word as string)
    }
  }
  return names
}
