import path from "node:path"
import { type Build, requireCompiled } from "../../compiler/cascade/build.js"
import { findPackage, type Package } from "../../compiler/config/package.js"
import { type Diagnostic, errorIn } from "../../compiler/errors/diagnostic.js"
import { TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { writeFiles } from "../../compiler/files/write-files.js"
import { Project } from "../../compiler/project.js"
import { textOf } from "../../compiler/tailwind/scanner.js"
import { classesIn } from "../../compiler/tailwind/selector.js"
import { keepUnknownTokens } from "../check/keep.js"
import { type Additions, withOptions } from "../package-options.js"
import { findAliases } from "./find-aliases.js"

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
  /** The kept class names that no stylesheet, utility or script of the project reads. */
  idleNames: string[]
}

/** Throws where there is nothing to drop in for. It writes nothing. */
export async function planDropIn(root: string): Promise<DropInPlan> {
  const build = await new Project({ root }).build()
  const compiled = build.compiled ?? requireCompiled(build)
  const { options, autoImports, warnings } = findAliases(root, { ...build, compiled })
  if (options.size === 0) {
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
  return { additions, warnings }
}

function findIdleNames(build: Build): string[] {
  const { collection, tailwind } = requireCompiled({ ...build, diagnostics: [] })
  const kept = new Set(collection.lists.flatMap((list) => (list.isAliased ? list.kept : [])))
  const texts = [...build.scan.stylesheets, ...build.scan.sources].map(({ file }) => textOf(file))
  const styled = new Set(
    tailwind.support.flatBaseline.rules.flatMap(({ selectors }) => classesIn(selectors.join())),
  )
  const isMarker = (name: string): boolean =>
    /^(?:\w+:)?(?:group|peer)(?:\/|$)|^dark$|not-prose$/.test(name)
  const isRead = (name: string): boolean =>
    styled.has(name) ||
    Boolean(tailwind.utility(name)) ||
    texts.some((text) => text.includes(`.${name}`))
  return [...kept].filter((name) => !isMarker(name) && !isRead(name)).sort()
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
  writeFiles(new Map(changes))
  const project = new Project({ root })
  const kept = keepUnknownTokens(await project.build())
  const build = await project.build()
  const changed = [...new Set([...changes.map(([file]) => file), ...kept.keys()])]
  return { changed, warnings, build, idleNames: build.compiled ? findIdleNames(build) : [] }
}
