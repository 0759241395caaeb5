import { type Build, requireCompiled } from "../../compiler/cascade/build.js"
import { displayPath } from "../../compiler/errors/diagnostic.js"
import { STYLESHEET } from "../../compiler/library/manifest.js"
import { minifyCss } from "../../compiler/print/addition.js"
import { printStandalone } from "../../compiler/print/standalone.js"
import type { Passes } from "./passes.js"

// A build that Tailwind's stylesheet does not pass through gets a stylesheet of its own.

export { STYLESHEET }

/** The text of that stylesheet. Throws the build's errors. */
export async function standaloneText(
  passes: Passes,
  build: Build,
  minify: boolean,
): Promise<string> {
  const { css } = await printStandalone(build, passes)
  const addition = { css, map: undefined, from: STYLESHEET }
  return (minify ? minifyCss(requireCompiled(build).tailwind, addition) : addition).css
}

const isWhole = (build: Build): boolean => build.compiled?.sheet.layer === "utilities"

export function describeEmitted(build: Build): string {
  return `The compiled classes are in ${STYLESHEET}. Link it ${isWhole(build) ? "in place of" : "beside"} Tailwind's stylesheet.`
}

/** For an entry that is in the build, but out of the plugin's reach. */
export function describeUnreached(build: Build, entry: string, fix: string): string {
  return `The compiled classes could not be added to ${displayPath(entry)}, so they are in ${STYLESHEET}.\n  Link that file ${isWhole(build) ? "in its place" : "too"}, or ${fix}`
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
