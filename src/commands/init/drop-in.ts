import path from "node:path"
import { type Build, requireCompiled } from "../../compiler/cascade/build.js"
import { takeAccount } from "../../compiler/check/account.js"
import { rewritesAlone } from "../../compiler/check/host-kind.js"
import { findPackage, type Package } from "../../compiler/config/package.js"
import {
  type Diagnostic,
  displayPath,
  errorAt,
  errorIn,
  isError,
} from "../../compiler/errors/diagnostic.js"
import { quoteAll } from "../../compiler/errors/nearest.js"
import { TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { relativePath } from "../../compiler/files/paths.js"
import { Project } from "../../compiler/project.js"
import { keepUnknownTokens } from "../shared/keep.js"
import { type Additions, withOptions } from "../shared/package-options.js"
import { formatAccount } from "../shared/print-account.js"
import { report } from "../shared/report.js"
import { writeFormatted } from "../shared/write-formatted.js"
import { findAliases } from "./find-aliases.js"
import { findOtherApps } from "./other-apps.js"

/** The changes to package.json files that compile a project's class functions in place. */
export interface DropInPlan {
  additions: Map<Package, Additions>
  warnings: Diagnostic[]
}

export interface DropIn {
  /** The package.json files that were changed. */
  changed: string[]
  warnings: Diagnostic[]
  /** The project with its new options. */
  build: Build
  /** The class names that were added to `keep`. */
  kept: string[]
}

/** Throws where there is nothing to drop in for. It writes nothing. */
export async function planDropIn(root: string, css?: string): Promise<DropInPlan> {
  const whole = await new Project({ root, css }).build()
  const ignore = findOtherApps(root, whole)
  const build = ignore.length > 0 ? await new Project({ root, css, ignore }).build() : whole
  const compiled = build.compiled ?? requireCompiled(build)
  const { options, autoImports, warnings } = findAliases(root, { ...build, compiled })
  if (options.size === 0) {
    const unresolved = takeAccount(build).left.find(({ cause }) => cause.kind === "unresolved")
    if (unresolved)
      throw new TailfoldError([
        errorAt(
          unresolved.place,
          `\`${unresolved.name}\` cannot be compiled yet.`,
          unresolved.cause.reason,
        ),
      ])
    const hint = "Run `tailfold init` without --drop-in, and import the macros from tailfold/macro."
    const none = errorIn(
      undefined,
      "No `cn` helper, clsx, cva or tailwind-variants was found to compile.",
      hint,
    )
    throw new TailfoldError([...warnings, none])
  }
  const owner = findPackage(path.dirname(compiled.tailwind.loaded.entry))
  if (owner.config.layer === "components") {
    const hint =
      "Remove the option, and run this again. Plain utilities then override as under tailwind-merge."
    throw new TailfoldError([
      errorIn(
        owner.source.file,
        'The drop-in needs "layer": "utilities", but it is set to "components".',
        hint,
      ),
    ])
  }
  const additions = new Map<Package, Additions>([[owner, { layer: "utilities" }]])
  for (const [each, aliases] of options) {
    // The tests of a package that has aliases already may expect compiled names.
    const inTests: Additions = each.aliases ? {} : { aliasesInTests: false }
    additions.set(each, { ...additions.get(each), aliases, ...inTests })
  }
  const project = findPackage(root)
  if (Object.keys(autoImports).length > 0)
    additions.set(project, { ...additions.get(project), autoImports })
  const exclude = ignore.map((folder) => relativePath(project.folder, folder))
  if (exclude.length > 0) additions.set(project, { ...additions.get(project), exclude })
  return { additions, warnings }
}

export async function applyDropIn(
  root: string,
  { additions, warnings }: DropInPlan,
): Promise<DropIn> {
  const changes = [...additions].flatMap(([{ folder }, added]) => {
    // The host's set-up may have edited the file since the plan was made.
    const { source } = findPackage(folder)
    const text = withOptions(source, added)
    return text === source.text ? [] : [[source.file, text] as const]
  })
  writeFormatted(new Map(changes))
  const project = new Project({ root, rewritesAlone: rewritesAlone(root) })
  const added = keepUnknownTokens(await project.build())
  const changed = [...new Set([...changes.map(([file]) => file), ...added.keys()])]
  return { changed, warnings, build: await project.build(), kept: [...added.values()].flat() }
}

/** Prints what the drop-in compiles and leaves, and tells whether the project builds. */
export function reportDropIn({ changed, warnings, build, kept }: DropIn): boolean {
  for (const file of changed) console.log(`  ${displayPath(file)}: set the options of the drop-in`)
  console.log(`No source was changed.\n\n${formatAccount(takeAccount(build))}`)
  if (kept.length > 0)
    console.log(
      `\nTailwind does not know these classes, so they are now in "keep". Look for typos among them: ${quoteAll(kept)}.`,
    )
  report([...warnings, ...build.diagnostics])
  return !build.diagnostics.some(isError)
}
