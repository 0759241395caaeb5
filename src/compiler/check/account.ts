import { isTestFile } from "../aliases/lookups.js"
import type { Build } from "../cascade/build.js"
import type { Place } from "../errors/diagnostic.js"
import type { Cause } from "../flow/calls.js"
import { compareText } from "../maps.js"
import { createReachTest, type Reach } from "../reach/unused.js"
import { type MergerUse, mergerUsesIn, mergerUsesInDocument } from "./merger-uses.js"
import { type MissedCall, missedCallsIn } from "./missed-calls.js"
import { Survey } from "./survey.js"

/** A use of a class function that runs as it is written. */
export interface LeftCall {
  place: Place
  name: string
  cause: Cause | MissedCall["cause"]
}

/** Something that keeps a merger in the build. */
export type Keeper = {
  place: Place
  /** False if no import is known to lead to it, though one may. */
  isSure: boolean
} & ({ kind: "call"; name: string } | { kind: "package"; name: string; merger: string })

/** What the `aliases` option achieves in a project. `init`, `check` and `explain` all print from it. */
export interface Account {
  compiled: Place[]
  /** Sorted by place, as are the keepers. */
  left: LeftCall[]
  keepers: Keeper[]
}

/** Such a file is no part of the app, even where its imports cannot all be followed. */
const isTooling = (file: string): boolean => isTestFile(file) || /\.config\.\w+$/.test(file)

const byPlace = ({ place: a }: { place: Place }, { place: b }: { place: Place }): number =>
  compareText(a.source.file, b.source.file) || a.start - b.start

export function takeAccount(build: Build): Account {
  if (!build.compiled) return { compiled: [], left: [], keepers: [] }
  const { calls, resolve } = build.compiled.collection
  const survey = new Survey(build.scan, resolve)
  const missed: MissedCall[] = []
  const uses: MergerUse[] = []
  for (const file of survey.files()) {
    missed.push(...missedCallsIn(survey, file))
    uses.push(...mergerUsesIn(survey, file))
  }
  for (const { file } of build.scan.documents) uses.push(...mergerUsesInDocument(survey, file))

  const keepers: Keeper[] = []
  const reachOf = createReachTest(build)
  const add = (keeper: Keeper, reach: Reach): void => {
    if (reach !== "dead" && !isTooling(keeper.place.source.file))
      keepers.push({ ...keeper, isSure: keeper.isSure && reach === "reachable" })
  }
  for (const { place, name, merges, cause } of calls)
    if (merges && cause) add({ kind: "call", name, place, isSure: true }, reachOf(place))
  const hasMergingHelper = calls.some(({ merges }) => merges)
  for (const { place, name, mayReachHelper, cause } of missed)
    if (mayReachHelper && (hasMergingHelper || cause.kind === "unresolved"))
      add({ kind: "call", name, place, isSure: false }, reachOf(place))
  for (const { isOfWholeFile, ...use } of uses) {
    const whole = { ...use.place, start: 0, end: Number.POSITIVE_INFINITY }
    add({ kind: "package", ...use, isSure: true }, reachOf(isOfWholeFile ? whole : use.place))
  }

  const stay = calls.flatMap(({ place, name, cause }) => (cause ? { place, name, cause } : []))
  return {
    compiled: calls.flatMap(({ place, cause }) => (cause ? [] : place)),
    left: [...stay, ...missed].sort(byPlace),
    keepers: keepers.sort(byPlace),
  }
}
