import { obtain } from "../maps.js"
import type { ResolveImport } from "../scan/resolve.js"
import { agreeOn, listsHeldBy, mergeProvided, type Provided } from "./contexts.js"
import { Evaluator } from "./evaluate.js"
import type { CallExpression } from "./expression.js"
import { type FindModule, Imports } from "./imports.js"
import type { Join } from "./joins.js"
import type { Module } from "./module.js"

/** What following the sites of one file has shown. */
interface Findings {
  joins: Join[]
  /** The values that it gives to contexts, if they hold compiled classes. */
  provided: Provided
  /** How many compiled lists those values hold. */
  listsProvided: number
  /** All of this holds for as long as these are the same. */
  inputs: {
    resolve: ResolveImport
    consulted: Map<string, Module | undefined>
    contextsRead: Set<CallExpression>
    contexts: Provided
  }
}

/** A value that is read from one context may be provided to another, this many times over. */
const CONTEXT_ROUNDS = 6

function followSites(
  module: Module,
  find: FindModule,
  resolve: ResolveImport,
  contexts: Provided,
): Findings {
  const imports = new Imports(find, resolve)
  const evaluator = new Evaluator(imports, contexts)
  for (const { site, owner } of module.sites) evaluator.follow(site, owner)
  const provided: Provided = new Map()
  let listsProvided = 0
  for (const [id, values] of evaluator.provided) {
    for (const value of values) {
      const { size } = listsHeldBy(value)
      if (size > 0) obtain(provided, id, () => []).push(value)
      listsProvided += size
    }
  }
  const { log, contextsRead } = evaluator
  const read: Provided = new Map([...contextsRead].map((id) => [id, contexts.get(id) ?? []]))
  return {
    // Members are evaluated on demand, so another file's reading of a context may still add to the log.
    joins: [...log.joins],
    provided,
    listsProvided,
    inputs: { resolve, consulted: imports.consulted, contextsRead, contexts: read },
  }
}

/** For each file, its findings in each round. */
const known = new WeakMap<Module, Findings[]>()

/**
 * Which classes, plain or compiled, can meet on an element, and in which order. After a save, only the
 * files whose sites lead into the saved one, or that read a context which it provides, are followed again.
 */
export function findJoins(modules: Module[], find: FindModule, resolve: ResolveImport): Join[] {
  const findingsOf = (module: Module, round: number, contexts: Provided): Findings => {
    const rounds = obtain(known, module, () => [])
    const holds = (findings: Findings | undefined): boolean =>
      findings?.inputs.resolve === resolve &&
      agreeOn(findings.inputs.contextsRead, findings.inputs.contexts, contexts) &&
      [...findings.inputs.consulted].every(([file, was]) => find(file) === was)
    rounds[round] =
      [rounds[round - 1], rounds[round]].find(holds) ?? followSites(module, find, resolve, contexts)
    return rounds[round]
  }

  let all = modules.map((module) => findingsOf(module, 0, new Map()))
  let listsBefore = 0
  for (let round = 1; round <= CONTEXT_ROUNDS; round++) {
    const lists = all.reduce((sum, { listsProvided }) => sum + listsProvided, 0)
    if (lists === listsBefore) break
    listsBefore = lists
    const contexts = mergeProvided(all.map(({ provided }) => provided))
    all = modules.map((module) => findingsOf(module, round, contexts))
  }
  return all.flatMap(({ joins }) => joins)
}
