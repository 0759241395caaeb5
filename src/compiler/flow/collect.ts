import { Changes, type Made, reuse, updateSorted } from "../changes.js"
import type { Diagnostic } from "../errors/diagnostic.js"
import { obtain } from "../maps.js"
import type { FileVerdict } from "../read/aliased/file-verdict.js"
import type { List } from "../read/lists/list.js"
import type { ResolveImport } from "../scan/resolve.js"
import { type Findings, followModules } from "./analysis.js"
import type { CallOutcome, KeptName } from "./calls.js"
import type { DefinitionExpression } from "./expression.js"
import { Follower } from "./follow.js"
import type { FindModule } from "./imports.js"
import { inherit, mayInherit, type Responsive } from "./inheritance.js"
import type { Join } from "./joins.js"
import type { Module } from "./module.js"
import { compareFiles, type Modules } from "./modules.js"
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
  /** The classes, plain or compiled, that can meet on an element. */
  joins: Join[]
  /** Where there are aliased calls, what became of the classes of each of `modules`. */
  traces: Trace[]
  responsive: Responsive[]
  /** For each file with aliased calls, which of them stay. It and the next three are filled in by `judge`. */
  verdicts: Map<string, FileVerdict>
  /** Every use of an aliased function. */
  calls: CallOutcome[]
  keptNames: KeptName[]
  /** By class and by utility, the names beside which that does not apply: see `aliases/yields.ts`. */
  yields: Map<string, Map<string, Set<string>>>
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

/** One list for each class. */
export function listsByClass({ lists }: Collection): Map<string, List> {
  const classes = new Map<string, List>()
  for (const list of lists) if (list.name) obtain(classes, list.name, () => list)
  return classes
}

type Flow = Pick<Collection, "joins" | "traces">

const needsTrace = ({ aliased, uncompiled }: Module): boolean =>
  aliased !== undefined || uncompiled.length > 0

/** Whether a module has more to tell than its lists and its sites. Few have. */
const isNotable = (module: Module): boolean =>
  needsTrace(module) || module.diagnostics.length > 0 || module.definitions.some(mayInherit)

const listsIn = (modules: Module[]): List[] => modules.flatMap(({ lists }) => lists)

const countAnchors = (lists: List[]): number => lists.filter(({ anchor }) => anchor).length

function flowOf(all: Findings[]): Flow {
  return {
    joins: all.flatMap(({ joins }) => joins),
    traces: all.flatMap(({ trace }) => trace ?? []),
  }
}

/** Collects from one project's modules again and again. Its work goes by those that have changed. */
export class Collector {
  readonly #modules: Modules
  readonly #sources = new Changes<Module>()
  #lists: List[] = []
  #anchorCount = 0
  #notable: Module[] = []
  #flow: Made<Flow> | undefined

  constructor(modules: Modules) {
    this.#modules = modules
  }

  readonly #find: FindModule = (file) => this.#modules.follow(file)

  collect(resolve: ResolveImport, complete?: Inherit, outside?: Outside): Collection {
    const modules = this.#modules.sources()
    this.#update(modules)
    const traced = this.#notable.some(needsTrace) ? outside : undefined
    this.#flow = reuse(this.#flow, [this.#modules.flowVersion, resolve, traced], () =>
      flowOf(followModules(modules, this.#find, resolve, traced)),
    )
    const follower = new Follower(this.#find, resolve)
    const [responsive, diagnostics]: [Responsive[], Diagnostic[]] = [[], []]
    for (const module of this.#notable) {
      for (const diagnostic of module.diagnostics) diagnostics.push(diagnostic)
      for (const expression of module.definitions.filter(mayInherit)) {
        const found = complete
          ? complete(expression, diagnostics)
          : inherit(expression, follower, diagnostics)
        if (found) responsive.push(found)
      }
    }
    return {
      modules,
      lists: this.#lists,
      anchored:
        this.#anchorCount > MOST_ANCHORS
          ? listsIn(this.#modules.latest(LATEST_FILES))
          : this.#lists.filter(({ anchor }) => anchor),
      ...this.#flow.result,
      responsive,
      verdicts: new Map(),
      calls: [],
      keptNames: [],
      yields: new Map(),
      resolve,
      find: this.#find,
      outside,
      diagnostics,
    }
  }

  #update(modules: Module[]): void {
    const { removed, added } = this.#sources.since(modules)
    const [gone, fresh] = [listsIn(removed), listsIn(added)]
    this.#lists = updateSorted(this.#lists.slice(), gone, fresh, compareFiles)
    this.#anchorCount += countAnchors(fresh) - countAnchors(gone)
    this.#notable = updateSorted(
      this.#notable,
      removed.filter(isNotable),
      added.filter(isNotable),
      compareFiles,
    )
  }
}
