import type { Choice } from "../read/definitions/definition.js"
import type { List } from "../read/lists/list.js"
import { originOf } from "./definitions.js"
import type { CompiledList, PlainText, Summary } from "./expression.js"
import type { Module } from "./module.js"
import { looksLikeClasses } from "./value.js"

// Most saves change what a class list says, or code that carries no classes. Where the lists go then stays
// the same. So the file keeps its old summary, to which the findings of all files refer, and only the lists
// and places in that summary are replaced.

type Data = Record<string, unknown>

const isData = (value: unknown): value is Data => typeof value === "object" && value !== null

/** All that the analysis asks of a list. */
const traitsOfList = ({ name, isAliased }: List): string => [name === "", isAliased].join()

/** All that it asks of the string in a class attribute. */
const traitsOfText = ({ text, key }: PlainText): string =>
  [key === undefined, text === "", text.trim() === "", looksLikeClasses(text)].join()

/** The members that a part of the old summary may take from the new one. Nothing if it cannot stand for that. */
function replaceableIn(old: Data, next: Data): string[] | undefined {
  if ("source" in old && "start" in old) return ["source", "start", "end"]
  if ("steps" in old) return ["id"]
  const agree = <Part>(traitsOf: (part: Part) => string, a: unknown, b: unknown): boolean =>
    isData(b) && traitsOf(a as Part) === traitsOf(b as Part)
  if ("list" in old) return agree(traitsOfList, old.list, next.list) ? ["list"] : undefined
  if (old.kind !== "text" || old.key === undefined) return []
  return next.kind === "text" && agree(traitsOfText, old, next) ? ["text", "key"] : undefined
}

const membersOf = (data: Data): Data =>
  data instanceof Map ? ([...data].flat() as unknown as Data) : data

/** The steps that make one graph say what another does, if the two have the same shape. */
function findReplacements(oldRoot: object, nextRoot: object): (() => void)[] | undefined {
  const partners = new Map([[oldRoot as Data, nextRoot as Data]])
  const taken = new Set<Data>()
  const pair = (old: unknown, next: unknown): boolean => {
    if (!isData(old) || !isData(next) || old === next) return Object.is(old, next)
    if (partners.has(old) || taken.has(next)) return partners.get(old) === next
    partners.set(old, next)
    taken.add(next)
    return old.constructor === next.constructor && !(old instanceof Set)
  }
  const steps: (() => void)[] = []
  for (const [oldPart, nextPart] of partners) {
    const [old, next] = [membersOf(oldPart), membersOf(nextPart)]
    const replaceable = replaceableIn(old, next)
    const keys = Object.keys(old)
    if (!replaceable || keys.length !== Object.keys(next).length) return undefined
    for (const key of keys)
      if (!(key in next) || !(replaceable.includes(key) || pair(old[key], next[key])))
        return undefined
    if (replaceable.length === 0) continue
    steps.push(() => {
      for (const key of replaceable) old[key] = next[key]
      if ("when" in old) originOf(old as unknown as Choice).list = next.list as CompiledList["list"]
    })
  }
  return steps
}

const summaryOf = ({ sites, definitions, exports, reexports, aliased }: Module): Summary => ({
  sites,
  definitions,
  exports,
  reexports,
  aliased,
})

/** The `next` version of a module, with the summary and the findings of the `old` one if those still hold. */
export function rebind(old: Module, next: Module): Module {
  const steps = findReplacements(summaryOf(old), summaryOf(next))
  if (!steps) return next
  for (const step of steps) step()
  return { ...next, ...summaryOf(old), findings: old.findings }
}
