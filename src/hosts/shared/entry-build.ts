import path from "node:path"
import type { Build } from "../../compiler/cascade/build.js"
import { configuredEntry } from "../../compiler/config/package.js"
import { unlessInvalid } from "../../compiler/errors/tailfold-error.js"
import { realPath } from "../../compiler/files/paths.js"
import { obtain } from "../../compiler/maps.js"
import type { ProjectOptions } from "../../compiler/project.js"
import { topFolders } from "../../compiler/scan/scan.js"
import { entriesAmong, importsStylesheet, isTailwindEntry } from "../../compiler/tailwind/entry.js"
import type { HostResolver } from "../../compiler/tailwind/resolve-css.js"
import { besideMain } from "./other-entry.js"
import { PolledProject } from "./polled-project.js"

// For hosts that hand over one stylesheet at a time, and keep no state of their own.

export interface EntryOptions extends Pick<ProjectOptions, "anchored" | "rewritesAlone"> {
  root: string
  /** The only entry that gets the classes, relative to `root`. Default: each entry gets them. */
  css?: string
  ignore?: string[]
  resolveCss?: HostResolver
  /** The CSS pass of another plugin, to use in place of a new one. */
  build?: (entry: string) => Promise<Build>
}

/** Hosts create a plugin or a loader anew for each run, so what was read is kept here. */
const projects = new Map<string, PolledProject>()

/** The entry that package.json names. Its theme decides which utilities exist. */
export function mainEntry(root: string): string | undefined {
  // The build reports a broken package.json, and watches it.
  const configured = unlessInvalid(() => configuredEntry(root))
  return configured && realPath(configured)
}

const holds = (file: string, entry: string): boolean =>
  file === entry || importsStylesheet(file, entry)

/** Whether the compiled classes belong in a stylesheet, which is given by its real path. */
export async function getsClasses(file: string, options: EntryOptions): Promise<boolean> {
  // A CSS module would rename the classes.
  if (/\.module\.(?:css|s[ac]ss)$/.test(file)) return false
  if (options.css) return holds(file, realPath(path.resolve(options.root, options.css)))
  const main = mainEntry(options.root)
  return (main && holds(file, main)) || isTailwindEntry(file, options.resolveCss)
}

/**
 * The entry that a host will ask for, if the pass has not `found` it by itself: one that reaches Tailwind
 * only through the host's aliases, or the first of several.
 */
export async function likelierEntry(
  { compiled, scan }: Build,
  { root, css, resolveCss }: EntryOptions,
): Promise<string | undefined> {
  if (css || mainEntry(root)) return undefined
  const files = scan.stylesheets.map(({ file }) => file)
  for (const { file, root } of resolveCss ? scan.stylesheets : []) {
    if (!root.own || file.endsWith(".module.css") || compiled?.tailwind.loaded.files.has(file))
      continue
    if ((await isTailwindEntry(file, resolveCss)) && !(await isTailwindEntry(file))) return file
  }
  return compiled ? undefined : entriesAmong(files)[0]
}

/** The build for a stylesheet that gets the classes. `build` runs the CSS pass with one entry. */
export async function buildOfEntry(
  file: string,
  { root, css }: EntryOptions,
  build: (entry: string) => Promise<Build>,
): Promise<Build> {
  const own = await build(file)
  const main = own.diagnostics.length > 0 && !css && mainEntry(root)
  return main && !holds(file, main) ? besideMain(file, own, await build(main)) : own
}

/** The build whose classes belong in this stylesheet, if any do. */
export async function buildFor(file: string, options: EntryOptions): Promise<Build | undefined> {
  if (!(await getsClasses(file, options))) return undefined
  if (options.build) return options.build(file)
  const { root, ignore, anchored, rewritesAlone } = options
  return buildOfEntry(file, options, (css) => {
    const settings = { root, ignore, anchored, rewritesAlone, css }
    return obtain(projects, JSON.stringify(settings), () => new PolledProject(settings)).build()
  })
}

/** What a host must watch to keep a stylesheet up to date. Folders are watched to any depth. */
export function watchListOf(build: Build, entry: string): { files: string[]; folders: string[] } {
  return {
    files: build.files.filter((file) => file !== entry),
    folders: topFolders(build.scan),
  }
}
