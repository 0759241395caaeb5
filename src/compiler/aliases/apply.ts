import { contains } from "../errors/diagnostic.js"
import type { Collection } from "../flow/collect.js"
import type { Join } from "../flow/joins.js"
import type { Module } from "../flow/module.js"
import type { Origin } from "../flow/value.js"
import { type FileVerdict, isLeft, verdictKey, withKept } from "../read/aliased/file-verdict.js"
import { type List, placeOfList } from "../read/lists/list.js"

/** A module without its calls that stay. */
interface Applied {
  key: string
  module: Module
  /** What each changed list has become: a plain string, or a list with fewer utilities. */
  origins: Map<List, Origin>
}

/** The last verdict that was applied to each module. */
export type AppliedModules = WeakMap<Module, Applied>

function applyToModule(applied: AppliedModules, module: Module, verdict: FileVerdict): Applied {
  const key = verdictKey(verdict)
  const known = applied.get(module)
  if (known?.key === key) return known
  const left = module.calls.filter((call) => isLeft(verdict, call.key))
  const gone = new Set(left.flatMap(({ lists }) => lists))
  // A macro may have taken over the list of a constant.
  for (const list of module.listsOfMacros) gone.delete(list)
  const origins = new Map<List, Origin>()
  const lists = module.lists.flatMap((list) => {
    if (gone.has(list)) {
      const text = [...list.utilities, ...list.kept].join(" ")
      origins.set(list, { kind: "text", text, place: placeOfList(list) })
      return []
    }
    const rest = withKept(list, verdict.kept)
    if (rest !== list) origins.set(list, { kind: "list", list: rest })
    return rest
  })
  const compiledSpans = module.compiledSpans.filter(
    (span) => !left.some(({ place }) => contains(place, span)),
  )
  const calls = module.calls.filter((call) => !left.includes(call))
  const result = { key, origins, module: { ...module, lists, compiledSpans, calls } }
  applied.set(module, result)
  return result
}

function isAffected({ steps }: Join, origins: Map<List, Origin>): boolean {
  for (const step of steps)
    for (const origin of step) if (origin.kind === "list" && origins.has(origin.list)) return true
  return false
}

function applyToJoin(join: Join, origins: Map<List, Origin>): Join {
  if (!isAffected(join, origins)) return join
  const map = (origin: Origin): Origin =>
    (origin.kind === "list" && origins.get(origin.list)) || origin
  const isStyled = (origin: Origin): boolean => origin.kind === "text" || origin.list.name !== ""
  return {
    ...join,
    steps: join.steps.map((step) => step.map(map).filter(isStyled)),
    guessed: join.guessed && new Set([...join.guessed].map(map)),
    callers: join.callers && new Set([...join.callers].map(map)),
    conditions:
      join.conditions && new Map([...join.conditions].map(([origin, when]) => [map(origin), when])),
  }
}

/** What is left of a collection once the calls that stay are plain strings, and the `lowered` lists added. */
export function applyVerdicts(
  applied: AppliedModules,
  collection: Collection,
  verdicts: Map<string, FileVerdict>,
  lowered: List[],
): Collection {
  const origins = new Map<List, Origin>()
  const modules = collection.modules.map((module) => {
    const verdict = verdicts.get(module.source.file)
    if (!verdict || verdictKey(verdict) === "") return module
    const result = applyToModule(applied, module, verdict)
    for (const [list, origin] of result.origins) origins.set(list, origin)
    return result.module
  })
  if (origins.size + lowered.length === 0) return { ...collection, modules, verdicts }
  const lists = modules.flatMap((module) => module.lists).concat(lowered)
  const anchored = collection.anchored.flatMap((list) => {
    const origin = origins.get(list) ?? { kind: "list", list }
    return origin.kind === "list" ? origin.list : []
  })
  const joins =
    origins.size > 0 ? collection.joins.map((join) => applyToJoin(join, origins)) : collection.joins
  return { ...collection, modules, lists, anchored, joins, verdicts }
}
