import { type Diagnostic, displayPlace, errorAt } from "../errors/diagnostic.js"
import { compareText } from "../maps.js"
import type { FileVerdict } from "../read/aliased/file-verdict.js"
import { type List, placeOfList } from "../read/lists/list.js"
import type { ResolveImport } from "../scan/resolve.js"
import { followModules } from "./analysis.js"
import type { CallOutcome, KeptName } from "./calls.js"
import type { DefinitionExpression } from "./expression.js"
import { Follower } from "./follow.js"
import type { FindModule } from "./imports.js"
import { inherit, type Responsive } from "./inheritance.js"
import type { Join } from "./joins.js"
import type { Module } from "./module.js"
import type { Modules } from "./modules.js"
import type { Outside } from "./receivers.js"
import type { Trace } from "./trace.js"

/** Everything that the sources say about the stylesheet. It needs no Tailwind. */
export interface Collection {
  /** The files that bear on the stylesheet by themselves. */
  modules: Module[]
  /** Every list that is written anywhere. */
  lists: List[]
  /** The lists whose anchors get rules. */
  anchored: List[]
  /** One list for each class: the first by file and offset. */
  classes: Map<string, List>
  /** The classes, plain or compiled, that can meet on an element. */
  joins: Join[]
  /** Where there are aliased calls, what became of the classes of each of `modules`. */
  traces: Trace[]
  responsive: Responsive[]
  /** For each file with aliased calls, which of them stay. It and the next two are filled in by `judge`. */
  verdicts: Map<string, FileVerdict>
  /** Every use of an aliased function. */
  calls: CallOutcome[]
  keptNames: KeptName[]
  /** Where imports lead, and the module of any scanned file. */
  resolve: ResolveImport
  find: FindModule
  /** What is known of installed packages. */
  outside: Outside | undefined
  diagnostics: Diagnostic[]
}

/** Stands in for `inherit`, where a parent may be in a precompiled library. */
type Inherit = (
  expression: DefinitionExpression,
  diagnostics: Diagnostic[],
) => Responsive | undefined

/** Anchors double the selectors, which would slow each save of a larger project. It has them for a few files. */
const MOST_ANCHORS = 2500
const LATEST_FILES = 20

function collision(list: List, other: List): Diagnostic {
  return errorAt(
    placeOfList(list),
    `This list and the one at ${displayPlace(placeOfList(other))} differ, but both hash to \`${list.name}\`.`,
    'Set a "hashLength" of 8 or more in the "tailfold" key of package.json, or reorder the utilities of either list.',
  )
}

export function collect(
  modules: Modules,
  resolve: ResolveImport,
  complete?: Inherit,
  outside?: Outside,
): Collection {
  const find: FindModule = (file) => modules.follow(file)
  const follower = new Follower(find, resolve)
  const sorted = modules.sources().sort((a, b) => compareText(a.source.file, b.source.file))
  const isTraced = sorted.some(({ aliased, uncompiled }) => aliased || uncompiled.length > 0)
  const findings = followModules(sorted, find, resolve, isTraced ? outside : undefined)
  const collection: Collection = {
    modules: sorted,
    lists: [],
    anchored: [],
    classes: new Map(),
    joins: findings.flatMap(({ joins }) => joins),
    traces: findings.flatMap(({ trace }) => trace ?? []),
    responsive: [],
    verdicts: new Map(),
    calls: [],
    keptNames: [],
    resolve,
    find,
    outside,
    diagnostics: [],
  }
  const { lists, classes, responsive, diagnostics } = collection

  for (const module of sorted) {
    for (const diagnostic of module.diagnostics) diagnostics.push(diagnostic)
    for (const list of module.lists) {
      lists.push(list)
      const known = classes.get(list.name)
      if (known && known.identity !== list.identity) diagnostics.push(collision(list, known))
      else if (!known && list.name) classes.set(list.name, list)
    }
    for (const expression of module.definitions) {
      const found = complete
        ? complete(expression, diagnostics)
        : inherit(expression, follower, diagnostics)
      if (found) responsive.push(found)
    }
  }
  collection.anchored = lists.filter(({ anchor }) => anchor)
  if (collection.anchored.length > MOST_ANCHORS)
    collection.anchored = modules.latest(LATEST_FILES).flatMap((module) => module.lists)
  return collection
}
