import {
  type Diagnostic,
  displayPath,
  displayPlace,
  errorAt,
  formatDiagnostic,
  type Place,
} from "../../compiler/errors/diagnostic.js"
import { sortDiagnostics } from "../../compiler/errors/tailfold-error.js"
import { isInside } from "../../compiler/files/paths.js"
import { obtain } from "../../compiler/maps.js"
import { count } from "../shared/report.js"
import { keyOfPlace } from "../shared/workspace.js"
import type { Note } from "./conversion.js"
import type { Migration } from "./migrate.js"

/** A place with a reason of its own, and how many others stay because it does. */
interface Finding {
  diagnostic: Diagnostic
  where: string
  followers: number
}

/** How many places of one cause are shown with their source. The others get a line each. */
const SHOWN_IN_FULL = 3

/** A message without the names and places that tell two cases of one cause apart. */
const causeOf = ({ message }: Diagnostic): string =>
  message.replace(/`[^`]*`(?: \([^ ]+:\d+\))?|\S+:\d+:\d+/g, "…").split(/(?<=\.) (?=[A-Z])/)[0] ??
  ""

const weightOf = (findings: Finding[]): number =>
  findings.reduce((sum, { followers }) => sum + 1 + followers, 0)

function findingsOf(
  { workspace, notes }: Migration,
  kind: Note["kind"],
  written: boolean,
): Finding[] {
  const locate = (place: Place): Place => workspace.locate(place, written ? "after" : "before")
  const own = notes.filter((note) => note.kind === kind)
  const findings = new Map<Note | string, Finding>()
  const findingOf = ({ place, reason, hint }: Note): Finding => ({
    diagnostic: errorAt(locate(place), reason, hint),
    where: displayPlace(locate(place)),
    followers: 0,
  })
  for (const note of own.filter(({ cause }) => !cause))
    findings.set(
      findings.has(keyOfPlace(note.place)) ? note : keyOfPlace(note.place),
      findingOf(note),
    )
  for (const note of own) {
    // A cause outside the folder has no note, so its first follower stands for it.
    const known = note.cause && findings.get(keyOfPlace(note.cause))
    if (known) known.followers++
    else if (note.cause) findings.set(keyOfPlace(note.cause), findingOf(note))
  }
  for (const [file, fault] of kind === "left" ? workspace.faults : []) {
    const diagnostic = { ...fault, hint: "The file can be migrated once it can be read." }
    if (isInside(workspace.root, file))
      findings.set(file, { diagnostic, where: displayPath(file), followers: 0 })
  }
  const byDiagnostic = new Map([...findings.values()].map((each) => [each.diagnostic, each]))
  return sortDiagnostics([...byDiagnostic.keys()]).map((each) => byDiagnostic.get(each) as Finding)
}

function describe({ diagnostic, where, followers }: Finding, index: number): string {
  const more =
    followers > 0
      ? `${count(followers, "more place follows", "more places follow")} from this.`
      : ""
  if (index >= SHOWN_IN_FULL) return `${where}  ${diagnostic.message} ${more}`.trimEnd()
  return `${formatDiagnostic(diagnostic)}${more && `\n  ${more}`}\n`
}

/** The notes of one kind: their causes with a count each, the weightiest first, and then their places. */
export function formatNotes(
  migration: Migration,
  kind: Note["kind"],
  written: boolean,
): { text: string; places: number } {
  const findings = findingsOf(migration, kind, written)
  const byCause = new Map<string, Finding[]>()
  for (const each of findings.toSorted((a, b) => b.followers - a.followers))
    obtain(byCause, causeOf(each.diagnostic), () => []).push(each)
  const causes = [...byCause].sort(([, a], [, b]) => weightOf(b) - weightOf(a))
  const summary = causes.map(([cause, group]) => {
    const followers = weightOf(group) - group.length
    const text = group.length === 1 ? group[0]?.diagnostic.message : cause
    return `  ${count(group.length, "place")}${followers > 0 ? `, and ${followers} that follow` : ""}: ${text}`
  })
  const details = causes.map(([, group]) => group.map(describe).join("\n").trimEnd())
  const parts = findings.length > 1 ? [summary.join("\n"), ...details] : details
  return { text: parts.join("\n\n"), places: weightOf(findings) }
}
