import type { Node } from "@babel/types"
import { contains } from "../../errors/diagnostic.js"
import type { List } from "../lists/list.js"
import { keyAt } from "../lists/name.js"
import { listsOf, type Macro } from "../macro.js"
import type { Reading } from "../read-program.js"
import type { Reader } from "../reader.js"
import { spanOf } from "../syntax/tree.js"
import { findLowered } from "./class-attributes.js"

// A file is always read as if every aliased call were compiled, so no class name depends on a verdict.
// Both passes then take out the calls that stay.

/** What the project's pass has decided for one file's aliased calls. It is plain JSON. */
export interface FileVerdict {
  /** The keys of the calls that stay as they are written. */
  left: string[] | "all"
  /** The names that stay in the string, since they have no CSS or something looks for them. */
  kept: string[]
  /** The utilities of class attributes that are compiled so that they lose, each after its string's key. */
  lowered?: [key: string, name: string][]
}

export const ALL_COMPILED: FileVerdict = { left: [], kept: [] }
export const ALL_LEFT: FileVerdict = { left: "all", kept: [] }

/** Equal for equal verdicts, and empty for one that changes nothing. Hosts count it in their cache keys. */
export function verdictKey({ left, kept, lowered = [] }: FileVerdict): string {
  return left.length + kept.length + lowered.length === 0
    ? ""
    : JSON.stringify([left, kept, lowered])
}

export const isLeft = ({ left }: FileVerdict, key: string): boolean =>
  left === "all" || left.includes(key)

export const isAliased = ({ uses }: Reader, { node }: Macro): boolean =>
  uses.get(node)?.alias !== undefined

/**
 * Names a call by what it says, and not by its offset, which another plugin may have moved. Calls with
 * one key share their verdict.
 */
export function keyOfCall({ tree }: Reader, macro: Macro): string {
  const names = listsOf(macro).map(({ name }) => name)
  return keyAt(tree, macro.node, names)
}

/** An aliased list without the names that stay in the string. */
export function withKept(list: List, kept: string[]): List {
  const moved = list.isAliased ? list.utilities.filter((name) => kept.includes(name)) : []
  if (moved.length === 0) return list
  const utilities = list.utilities.filter((name) => !moved.includes(name))
  const rest = { ...list, utilities, kept: [...new Set([...list.kept, ...moved])] }
  return utilities.length > 0 ? rest : { ...rest, name: "", anchor: undefined }
}

/** A reading as the rewrite has to see it. This changes its lists, so the CSS pass must not share them. */
export function applyVerdict(reading: Reading, verdict: FileVerdict): Reading {
  if (verdictKey(verdict) === "") return reading
  const { reader } = reading
  const left = reading.macros.filter(
    (macro) => isAliased(reader, macro) && isLeft(verdict, keyOfCall(reader, macro)),
  )
  const macros = reading.macros.filter((macro) => !left.includes(macro))
  const stays = (node: Node): boolean =>
    reader.uses.get(node)?.alias !== undefined &&
    left.some(
      (macro) =>
        macro.node === node ||
        (reader.absorbed.has(node) && contains(spanOf(macro.node), spanOf(node))),
    )
  for (const list of macros.flatMap(listsOf)) Object.assign(list, withKept(list, verdict.kept))
  return {
    ...reading,
    macros,
    lowered: findLowered(reader, verdict.lowered ?? []),
    reader: {
      ...reader,
      uses: new Map([...reader.uses].filter(([node]) => !stays(node))),
      macros: new Map([...reader.macros].filter(([node]) => !stays(node))),
    },
  }
}
