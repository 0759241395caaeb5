import type * as runtime from "../../runtime/index.js"
import { HELPER_TEXTS } from "./helper-texts.js"

export type HelperName = Exclude<keyof typeof runtime, "ANCHOR_PREFIX">

/** How the names that a helper uses are spelled where it is printed. */
interface Spelling {
  helper: (name: HelperName) => string
  global: (name: string) => string
  fromReact: (name: string) => string
}

/** The parameters and the body of a helper, on one line. */
export function printHelper(helper: HelperName, spelling: Spelling): string {
  return HELPER_TEXTS[helper]
    .replace(/#(\w+)/g, (_, other: HelperName) => spelling.helper(other))
    .replace(/globalThis\.(\w+)/g, (_, name: string) => spelling.global(name))
    .replace(/React\.(\w+)/g, (_, name: string) => spelling.fromReact(name))
}

/** The names that a helper takes from React, if any. */
export const takesReact = (helper: HelperName): string[] | null =>
  HELPER_TEXTS[helper].match(/(?<=React\.)\w+/g)
