import { type Build, requireCompiled } from "../cascade/build.js"
import { arrange } from "../cascade/sheet.js"
import { findPackage, type Package } from "../config/package.js"
import type { Diagnostic } from "../errors/diagnostic.js"
import { failureIn, sortDiagnostics } from "../errors/tailfold-error.js"
import { escapeRegExp } from "../escape.js"
import { listsByClass } from "../flow/collect.js"
import type { Modules } from "../flow/modules.js"
import { compareText } from "../maps.js"
import { printLibrary } from "../print/library.js"
import type { Printed } from "../print/print.js"
import { createImportResolver } from "../scan/resolve.js"
import type { FlatRule } from "../tailwind/flatten.js"
import { requireTailwind } from "../tailwind/installation.js"
import { recordChoice, recordDefinitions } from "./definitions.js"
import { depthOf } from "./depth.js"
import { Inheritance } from "./inheritance.js"
import { globalsFor, isolate, publicName } from "./isolate.js"
import { lintLibrary } from "./lint.js"
import { FORMAT, type Manifest, STYLESHEET } from "./manifest.js"
import { createUnprefixer, variablesOf } from "./variables.js"
import { recordVocabulary } from "./vocabulary.js"

/** What a library publishes beside its code. */
export interface Packed extends Printed {
  /** The text of the manifest. */
  manifest: string
  /** The warnings of the build are not among these. */
  warnings: Diagnostic[]
}

function prefixOf({ name, version, config, source }: Package): string {
  if (!name || !version) {
    throw failureIn(
      source.file,
      `A library's class names depend on its name and version, but this package.json has no "${name ? "version" : "name"}".`,
      "Add it.",
    )
  }
  const prefix = name.replace(/[^a-z0-9]+/gi, "-").replace(/^-|-$/g, "")
  // The prefix also starts the names of keyframes, and `--tw-*` is Tailwind's.
  return config.libraryPrefix ?? (/^(?:\d|tw(?:-|$)|$)/.test(prefix) ? `lib-${prefix}` : prefix)
}

/**
 * Tailwind's initial values for browsers without `@property`. Inside a shadow root no browser has
 * it, so there they apply without the test.
 */
function initialValues(fallbacks: FlatRule[], shadowRoot: boolean): FlatRule[] {
  return fallbacks.map(({ within, selectors, declarations }) => ({
    within: shadowRoot ? [] : within.filter((each) => !each.startsWith("@layer")),
    selectors:
      shadowRoot && selectors.includes("*") ? [...selectors, "::file-selector-button"] : selectors,
    declarations,
  }))
}

function pick<Value>(all: Iterable<[string, Value]>, used: Set<string>): Record<string, Value> {
  const entries = [...all].filter(([name]) => used.has(name))
  return Object.fromEntries(entries.sort(([a], [b]) => compareText(a, b)))
}

/**
 * Turns the build of a project with `library: true` into a stylesheet and a manifest. `root` is the
 * project's own.
 *
 * @throws {TailfoldError} with every error of the build.
 */
export function packLibrary(sources: Modules, build: Build, root: string): Packed {
  const { sheet, collection, tailwind } = requireCompiled(build)
  const own = findPackage(root)
  const { name, version } = own
  const prefix = prefixOf(own)
  const { depth, builtOn } = depthOf(own)
  const variables = variablesOf(tailwind, sheet.support)
  const { rules, overrides, globals, used } = isolate(arrange(sheet).rules, {
    prefix,
    identity: `${name}@${version}`,
    own: variables,
    prepare: createUnprefixer(tailwind),
  })
  const initial = initialValues(sheet.support.fallbacks, own.config.shadowRoot)
  const writer = printLibrary(
    { depth, adopted: false, rules, variables: [...initial, ...overrides] },
    globalsFor(sheet.support, globals).values(),
  )

  const modules = build.scan.sources.flatMap(({ file }) => sources.follow(file) ?? [])
  const follower = new Inheritance(sources, createImportResolver()).follower()
  const ranks = [...new Set([0, ...sheet.ranking.ranks.values()])].sort((a, b) => a - b)
  const orders = new Map(ranks.map((rank, index) => [rank, index]))
  const classes = [...listsByClass(collection)]
    .sort(([a], [b]) => compareText(a, b))
    .map(([name, { utilities, level }]) => ({
      name,
      utilities: utilities.map((token) => token.slice(tailwind.prefix.length)),
      level,
      order: orders.get(sheet.ranking.ranks.get(name) ?? 0) as number,
    }))
  const importsStylesheet = new RegExp(
    `^\\s*(?:import\\s*|require\\()["'](?:\\.[^"']*|${escapeRegExp(name)})/${STYLESHEET}["']`,
    "m",
  )
  const manifest: Manifest = {
    format: FORMAT,
    name,
    version,
    prefix,
    depth,
    builtOn,
    tailwind: { version: requireTailwind(root), prefix: tailwind.prefix.slice(0, -1) },
    importsStylesheet: modules.some(({ source }) => importsStylesheet.test(source.text)),
    classes: Object.fromEntries(classes.map(({ name, ...rest }) => [name, rest])),
    responsive: collection.responsive.map(({ id, breakpoints, choices }) => ({
      id,
      breakpoints: Object.fromEntries(breakpoints),
      choices: choices.map(recordChoice),
    })),
    definitions: recordDefinitions(modules, follower, root),
    ...recordVocabulary(
      tailwind,
      classes.flatMap(({ utilities }) => utilities),
    ),
    variables: pick(variables.values, used),
    overrides: variables.overrides
      .map((each) => ({ ...each, values: pick(Object.entries(each.values), used) }))
      .filter(({ values }) => Object.keys(values).length > 0),
    globals: pick(variables.globals, used),
  }

  const defined = [
    ...variables.values.keys(),
    ...variables.overrides.flatMap(({ values }) => Object.keys(values)),
  ].filter((each) => !variables.globals.has(`@property ${each}`))
  const renamed = new Map(defined.map((each) => [each, publicName(prefix, each)]))
  // Stories and tests are not published.
  const shipped = modules.filter(({ source }) => !/\.(?:stories|test|spec)\.\w+$/.test(source.file))
  return {
    css: writer.finish(),
    sourceMap: (nameOf = (file): string => file) => writer.sourceMap(nameOf),
    manifest: `${JSON.stringify(manifest, null, 2)}\n`,
    warnings: sortDiagnostics(lintLibrary(shipped, tailwind, renamed)),
  }
}
