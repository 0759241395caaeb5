import type { CallOutcome } from "../flow/calls.js"
import type { Collection } from "../flow/collect.js"
import type { FileVerdict } from "../read/file-verdict.js"
import { applyVerdicts } from "./apply.js"

/** Decides which aliased calls are compiled, and gives the collection without the others. */
export function judge(collection: Collection): Collection {
  const verdicts = new Map<string, FileVerdict>()
  const calls: CallOutcome[] = []
  for (const { source, calls: own, uncompiled } of collection.modules) {
    const left = own.filter(({ place }) => source.text.endsWith(" tw={", place.start))
    if (own.length > 0) verdicts.set(source.file, { left: left.map(({ key }) => key), kept: [] })
    for (const call of own) {
      const cause = { kind: "read", reason: "Its result goes to the `tw` attribute." } as const
      calls.push({ ...call, merges: true, cause: left.includes(call) ? cause : undefined })
    }
    for (const { place, name, reason, isIgnored } of uncompiled) {
      const kind = isIgnored ? "ignored" : "unsupported"
      calls.push({ place, name, merges: true, cause: { kind, reason } })
    }
  }
  return { ...applyVerdicts(collection, verdicts), calls }
}
