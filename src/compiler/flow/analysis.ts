import { obtain } from "../maps.js"
import type { ResolveImport } from "../scan/resolve.js"
import { Evaluator, type Provided } from "./evaluate.js"
import type { CallExpression } from "./expression.js"
import { type FindModule, Imports } from "./imports.js"
import type { Join } from "./joins.js"
import type { Module } from "./module.js"
import { contentsOf, optionsOf, type Value } from "./value.js"

/** What following the sites of one file has shown. */
interface Findings {
  joins: Join[]
  /** The values that it gives to contexts, if they hold compiled classes. */
  provided: Provided
  contextsRead: Set<CallExpression>
  /** It holds for as long as imports are resolved in the same way, and lead to these same modules. */
  resolve: ResolveImport
  consulted: Map<string, Module | undefined>
}

/** A value that is read from one context may be provided to another, this many times over. */
const CONTEXT_ROUNDS = 6

/** How many compiled lists a value holds, also as members of members. */
function countLists(value: Value, depth = 3): number {
  const own = [...contentsOf(value).origins].filter(({ kind }) => kind === "list").length
  if (depth === 0) return own
  const inner = optionsOf(value).map((each) => {
    if (each.kind === "guess") return countLists(each.value, depth)
    return each.kind === "object" ? countLists(each.get(undefined), depth - 1) : 0
  })
  return inner.reduce((sum, count) => sum + count, own)
}

function followSites(
  module: Module,
  find: FindModule,
  resolve: ResolveImport,
  contexts?: Provided,
): Findings {
  const imports = new Imports(find, resolve)
  const evaluator = new Evaluator(imports, contexts)
  for (const { site, owner } of module.sites) evaluator.follow(site, owner)
  const provided: Provided = new Map()
  for (const [id, values] of evaluator.provided) {
    const withLists = values.filter((value) => countLists(value) > 0)
    if (withLists.length > 0) provided.set(id, withLists)
  }
  const { log, contextsRead } = evaluator
  return { joins: log.joins, provided, contextsRead, resolve, consulted: imports.consulted }
}

const known = new WeakMap<Module, Findings>()

/** After a save, only the files whose sites lead into the saved one are followed again. */
function findingsOf(module: Module, find: FindModule, resolve: ResolveImport): Findings {
  const last = known.get(module)
  if (last?.resolve === resolve && [...last.consulted].every(([file, was]) => find(file) === was))
    return last
  const findings = followSites(module, find, resolve)
  known.set(module, findings)
  return findings
}

function gatherProvided(all: Findings[]): Provided {
  const contexts: Provided = new Map()
  for (const { provided } of all)
    for (const [id, values] of provided) obtain(contexts, id, () => []).push(...values)
  return contexts
}

/** Which classes, plain or compiled, can meet on an element, and in which order. */
export function findJoins(modules: Module[], find: FindModule, resolve: ResolveImport): Join[] {
  let all = modules.map((module) => findingsOf(module, find, resolve))
  for (let [round, lists] = [0, 0]; round < CONTEXT_ROUNDS; round++) {
    const contexts = gatherProvided(all)
    const count = [...contexts.values()].flat().reduce((sum, value) => sum + countLists(value), 0)
    if (count === lists) break
    lists = count
    all = all.map((findings, index) =>
      [...findings.contextsRead].some((id) => contexts.has(id))
        ? followSites(modules[index] as Module, find, resolve, contexts)
        : findings,
    )
  }
  return all.flatMap(({ joins }) => joins)
}
