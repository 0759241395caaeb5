import type { Account, Keeper, LeftCall } from "../../compiler/check/account.js"
import {
  displayPath,
  displayPlace,
  type Place,
  positionOf,
} from "../../compiler/errors/diagnostic.js"
import { obtain } from "../../compiler/maps.js"
import { count, describeCause } from "./report.js"

type CauseKind = LeftCall["cause"]["kind"]

/** What is left by design comes after what the user can set up. */
const HEADINGS: Record<CauseKind, string> = {
  unresolved: "The import cannot be resolved",
  "no alias": "The function is not an alias",
  "unknown function": "What the function does cannot be told",
  package: "A package merges or inlines the classes",
  read: "Code reads the class names",
  sought: "A selector or a script looks for a class name",
  order: "Another utility would win",
  "unknown value": "A value that cannot be followed could lose",
  unsupported: "The call has a form that is not compiled",
  "used as a value": "The function is used as a value",
  bound: "The analysis reached a limit",
  ignored: "A comment asks for it",
}

/** How many places of one group are listed, unless all are asked for. */
const FEW = 3

function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>()
  for (const item of items) obtain(groups, keyOf(item), () => []).push(item)
  return [...groups.values()]
}

/** Calls with one reason are told once, so that a few lines show as many reasons as they can. */
function listCalls(calls: LeftCall[], all: boolean): string[] {
  const groups = all ? calls.map((call) => [call]) : groupBy(calls, describeCause)
  const shown = all ? groups : groups.sort((a, b) => b.length - a.length).slice(0, FEW)
  const lines = shown.map((group) => {
    const first = group[0] as LeftCall
    const others = group.length > 1 ? ` and ${group.length - 1} more` : ""
    return `    ${displayPlace(first.place)}${others}  \`${first.name}\`: ${describeCause(first)}`
  })
  const rest = calls.length - shown.flat().length
  return rest > 0 ? [...lines, `    and ${count(rest, "other")}`] : lines
}

function listLeft(left: LeftCall[], all: boolean): string[] {
  return Object.entries(HEADINGS).flatMap(([kind, heading]) => {
    const calls = left.filter(({ cause }) => cause.kind === kind)
    return calls.length > 0 ? [`  ${heading}: ${calls.length}`, ...listCalls(calls, all)] : []
  })
}

function describeKeepers(group: Keeper[], all: boolean): string {
  const first = group[0] as Keeper
  const places = group.slice(0, all ? undefined : FEW).map(({ place }) => displayPlace(place))
  if (places.length < group.length) places.push(`and ${group.length - places.length} more`)
  let what = `${count(group.length, "call")} left as written`
  if (first.kind === "package")
    what =
      first.name === first.merger
        ? `code that uses \`${first.name}\` with no alias`
        : `the package \`${first.name}\`, which brings ${first.merger}`
  return all ? [`  ${what}:`, ...places].join("\n    ") : `  ${what}: ${places.join(", ")}`
}

function listKeepers(keepers: Keeper[], all: boolean): string[] {
  const list = (some: Keeper[]): string[] =>
    groupBy(some, ({ kind, name }) => (kind === "call" ? "" : name)).map((group) =>
      describeKeepers(group, all),
    )
  const sure = keepers.filter(({ isSure }) => isSure)
  const unsure = keepers.filter(({ isSure }) => !isSure)
  if (keepers.length === 0) return ["No class merger ships."]
  const mayKeep = `${sure.length > 0 ? "These keep it too" : "A class merger may still ship. These keep it"}, if the app loads them:`
  return [
    ...(sure.length > 0 ? ["A class merger still ships. It is kept by:", ...list(sure)] : []),
    ...(unsure.length > 0 ? [mayKeep, ...list(unsure)] : []),
  ]
}

/** With `all`, every place is listed. */
export function formatAccount({ compiled, left, keepers }: Account, all = false): string {
  const total = compiled.length + left.length
  // Rounding up could claim 100% while calls stay.
  const share = total > 0 ? ` (${Math.floor((100 * compiled.length) / total)}%)` : ""
  const lines = [`Compiled: ${compiled.length} of ${count(total, "call")}${share}.`]
  if (left.length > 0)
    lines.push(
      "",
      `Left as written, and working as before: ${left.length}.`,
      ...listLeft(left, all),
    )
  if (left.length > 1 && !all)
    lines.push(
      "`tailfold check --all` lists each, and `tailfold explain <file>:<line>` tells of one.",
    )
  return [...lines, "", ...listKeepers(keepers, all)].join("\n")
}

const placeAsJson = (place: Place): object => ({
  file: displayPath(place.source.file),
  ...positionOf(place),
})

/** Scripts depend on this shape: fields may be added, but never removed or changed. */
export function accountAsJson({ compiled, left, keepers }: Account): object {
  return {
    compiled: compiled.length,
    left: left.map((call) => ({
      ...placeAsJson(call.place),
      name: call.name,
      cause: call.cause.kind,
      reason: describeCause(call),
    })),
    mergerKeptBy: keepers.map(({ place, kind, name, isSure }) => ({
      ...placeAsJson(place),
      kind,
      name,
      certain: isSure,
    })),
  }
}
