import type { Build } from "../../compiler/cascade/build.js"
import { takeAccount } from "../../compiler/check/account.js"
import { displayPlace, type Place, positionOf } from "../../compiler/errors/diagnostic.js"
import { failureIn } from "../../compiler/errors/tailfold-error.js"
import { realPath, statOf } from "../../compiler/files/paths.js"
import { isSourceFile } from "../../compiler/read/syntax/parse.js"
import { describeCause } from "../shared/report.js"

/** A file, or one of its lines. */
export interface Location {
  file: string
  line: number | undefined
}

/** Reads `src/card.tsx:12:5` as messages print it. The column and the line may be missing. */
export function locationIn(word: string): Location | undefined {
  const [, name = "", line] = /^(.*?)(?::(\d+)(?::\d+)?)?$/s.exec(word.trim()) ?? []
  if (!isSourceFile(name)) return undefined
  if (statOf(name)?.isFile()) return { file: realPath(name), line: line ? Number(line) : undefined }
  // Without a line, it may be a selector such as `html.js`.
  if (!line) return undefined
  const hint = "Give its path from the working directory, as `tailfold check` prints it."
  throw failureIn(undefined, `There is no file ${name}.`, hint)
}

/** Says of each call of a class function at a location whether it is compiled, and if not, why. */
export function explainCalls(build: Build, { file, line }: Location): string {
  const isThere = (place: Place): boolean =>
    place.source.file === file &&
    (line === undefined ||
      (positionOf(place).line <= line && line <= positionOf({ ...place, start: place.end }).line))
  const { compiled, left, keepers } = takeAccount(build)
  const found = [
    ...compiled.filter(isThere).map((place) => ({ place, text: "This call is compiled." })),
    ...left
      .filter(({ place }) => isThere(place))
      .map((call) => {
        const keeps = keepers.some(({ place, isSure }) => place === call.place && isSure)
        const lines = [`\`${call.name}\` is left as written.`, describeCause(call)]
        if (keeps) lines.push("It keeps a class merger in the build.")
        return { place: call.place, text: lines.join("\n  ") }
      }),
  ].sort((a, b) => a.place.start - b.place.start)
  if (found.length > 0)
    return found.map(({ place, text }) => `${displayPlace(place)}  ${text}`).join("\n")
  const message = `There is no call of \`cn\`, \`cva\` or their like ${line ? `on line ${line}` : "in this file"}.`
  throw failureIn(file, message, "`tailfold check --all` lists the calls that stay.")
}
