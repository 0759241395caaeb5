import type { Build } from "../cascade/build.js"
import {
  ALL_COMPILED,
  ALL_LEFT,
  type FileVerdict,
  verdictKey,
} from "../read/aliased/file-verdict.js"

/**
 * The verdict that a build's CSS is made for, by a file's real path. Where there is no CSS for a file,
 * because the build failed or did not read it, its aliased calls all stay.
 */
export function verdictFor({ compiled }: Build, file: string): FileVerdict {
  if (!compiled) return ALL_LEFT
  const { verdicts, find } = compiled.collection
  return verdicts.get(file) ?? (find(file) ? ALL_COMPILED : ALL_LEFT)
}

/** The files whose JS has to be compiled again after a later build, whether or not their text changed. */
export function changedVerdicts(before: Build, after: Build): string[] {
  const files = [before, after].flatMap(({ compiled }) => [
    ...(compiled?.collection.verdicts.keys() ?? []),
  ])
  return [...new Set(files)].filter(
    (file) => verdictKey(verdictFor(before, file)) !== verdictKey(verdictFor(after, file)),
  )
}
