import { displayPath } from "../../errors/diagnostic.js"
import { STYLESHEET } from "../../library/manifest.js"
import { printSheet } from "../../print/print.js"
import { type Build, requireCompiled } from "../../project.js"
import { minifyCss } from "../stylesheet.js"

// A build that Tailwind's stylesheet does not pass through gets a stylesheet of its own.

export { STYLESHEET }

/** The text of that stylesheet. Throws the build's errors. */
export function printStandalone(build: Build, minify: boolean): string {
  const { sheet, tailwind } = requireCompiled(build)
  const addition = { css: printSheet(sheet).css, map: undefined, from: STYLESHEET }
  return (minify ? minifyCss(tailwind, addition) : addition).css
}

export const EMITTED = `The compiled classes are in ${STYLESHEET}. Link it beside Tailwind's stylesheet.`

/** For an entry that is in the build, but out of the plugin's reach. */
export function describeUnreached(entry: string, remedy: string): string {
  return `The compiled classes could not be added to ${displayPath(entry)}, so they are in ${STYLESHEET}.\n  Link that file too, or ${remedy}`
}

/**
 * What to watch, for a host that runs the CSS pass on every rebuild. It watches the sources that it
 * bundles by itself, and the others may be its own output.
 */
export function settingsOf({ files, scan, diagnostics }: Build): string[] {
  const sources = new Set(scan.sources.map(({ file }) => file))
  const faulty = diagnostics.flatMap(({ file }) => file ?? [])
  return [...new Set([...files.filter((file) => !sources.has(file)), ...faulty])]
}
