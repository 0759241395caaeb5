import { aliasedCallsOf } from "../flow/calls.js"
import type { FileVerdict } from "../read/file-verdict.js"
import type { Reading } from "../read/read-program.js"

/** The verdict by what a file shows alone, for a host that cannot ask the project. */
export function judgeAlone(reading: Reading): FileVerdict {
  const { text } = reading.reader.source
  const left = aliasedCallsOf(reading).filter(({ place }) => text.endsWith(" tw={", place.start))
  return { left: left.map(({ key }) => key), kept: [] }
}
