import { obtain } from "../maps.js"
import type { ResolveImport } from "../scan/resolve.js"
import { agreeOn, mergeProvided, type Provided, stringsHeldBy } from "./contexts.js"
import { Evaluator } from "./evaluate.js"
import type { CallExpression } from "./expression.js"
import { type FindModule, Imports } from "./imports.js"
import type { Join } from "./joins.js"
import type { Module } from "./module.js"
import type { Outside } from "./receivers.js"
import { Trace } from "./trace.js"
import { looksLikeClasses, type Value } from "./value.js"

/** What following the sites of one file has shown. */
export interface Findings {
  joins: Join[]
  /** In a project with aliased calls, what became of all classes. */
  trace: Trace | undefined
  /** The values that it gives to contexts, if they hold any of these. */
  provided: Provided
  /** How many compiled lists those values hold, and where all classes are traced, plain strings. */
  stringsProvided: number
  /** All of this holds for as long as these are the same. */
  inputs: {
    imports: Imports
    outside: Outside | undefined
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
  outside: Outside | undefined,
): Findings {
  const imports = new Imports(find, resolve)
  const evaluator = new Evaluator(imports, contexts, outside)
  for (const [name, { callee, place }] of module.aliased ?? [])
    evaluator.trace?.joiners.set(name, evaluator.joinerOf(evaluator.valueOf(callee), place))
  for (const { site, owner } of module.sites) evaluator.follow(site, owner)
  const provided: Provided = new Map()
  // Most plain strings in contexts are no classes, and each one that counts may cost a round.
  const counts = (value: Value): boolean =>
    value.kind === "list" ||
    (value.kind === "text" && outside !== undefined && looksLikeClasses(value.text))
  let stringsProvided = 0
  for (const [id, values] of evaluator.provided) {
    for (const value of values) {
      const size = [...stringsHeldBy(value)].filter(counts).length
      if (size > 0) obtain(provided, id, () => []).push(value)
      stringsProvided += size
    }
  }
  const { log, contextsRead } = evaluator
  const read: Provided = new Map([...contextsRead].map((id) => [id, contexts.get(id) ?? []]))
  return {
    // Members are evaluated on demand, so another file's reading of a context may still add to the log.
    joins: [...log.joins],
    trace: evaluator.trace,
    provided,
    stringsProvided,
    inputs: { imports, outside, contextsRead, contexts: read },
  }
}

/** Some findings, and that the lists which contexts hold have not been followed to the end. */
function giveUp(findings: Findings, contexts: Provided): Findings {
  if (!findings.trace) return findings
  const trace = Object.assign(new Trace(), findings.trace, {
    escaped: new Map(findings.trace.escaped),
  })
  const reason = "It goes through too many contexts to be followed to the end."
  for (const value of [...contexts.values()].flat())
    for (const each of stringsHeldBy(value))
      trace.lose(each, { kind: "bound", reason, isDoubt: true })
  return { ...findings, trace }
}

/**
 * Which classes, plain or compiled, can meet on an element, and in which order. After a save, only the
 * files whose sites lead into the saved one, or that read a context which it provides, are followed again.
 * None are if the save has left the file's summary as it was: see `rebind`.
 */
export function followModules(
  modules: Module[],
  find: FindModule,
  resolve: ResolveImport,
  outside?: Outside,
): Findings[] {
  const findingsOf = (module: Module, round: number, contexts: Provided): Findings => {
    const rounds = module.findings
    const holds = (findings: Findings | undefined): boolean =>
      findings !== undefined &&
      findings.inputs.outside === outside &&
      agreeOn(findings.inputs.contextsRead, findings.inputs.contexts, contexts) &&
      (findings === rounds[round - 1] || findings.inputs.imports.holdsFor(find, resolve))
    rounds[round] =
      [rounds[round - 1], rounds[round]].find(holds) ??
      followSites(module, find, resolve, contexts, outside)
    return rounds[round]
  }

  const nothing: Provided = new Map()
  let all = modules.map((module) => findingsOf(module, 0, nothing))
  let countBefore = 0
  for (let round = 1; ; round++) {
    const count = all.reduce((sum, { stringsProvided }) => sum + stringsProvided, 0)
    if (count === countBefore) return all
    countBefore = count
    const contexts = mergeProvided(all.map(({ provided }) => provided))
    if (round > CONTEXT_ROUNDS)
      return all.map((each, at) => (at === 0 ? giveUp(each, contexts) : each))
    all = modules.map((module) => findingsOf(module, round, contexts))
  }
}
