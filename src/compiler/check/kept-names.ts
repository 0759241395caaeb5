import { isTestFile } from "../aliases/lookups.js"
import type { Build } from "../cascade/build.js"
import { type Diagnostic, errorAt, type Place, warningAt } from "../errors/diagnostic.js"
import type { KeptName } from "../flow/calls.js"
import { placeOfList, placesOfToken } from "../read/lists/list.js"

const keyOf = (file?: string, start?: number): string => `${start} ${file}`

/** A test makes up class names, as in `cn("a", "b")`. */
export function keptNamesInApp({ compiled }: Build): KeptName[] {
  return compiled?.collection.keptNames.filter(({ list }) => !isTestFile(list.source.file)) ?? []
}

function placesOf(names: KeptName[], why: KeptName["why"]): Map<string, [string, Place]> {
  const places = names
    .filter((each) => each.why === why)
    .flatMap(({ name, list }) => placesOfToken(list, name).map((place) => ({ name, place })))
  return new Map(
    places.map(({ name, place }) => [keyOf(place.source.file, place.start), [name, place]]),
  )
}

/** A build only warns of an unknown name in an aliased call, since the app works as before. `check` fails. */
export function failForUnknownNames(diagnostics: Diagnostic[], names: KeptName[]): Diagnostic[] {
  const unknown = placesOf(names, "unknown")
  const told = diagnostics.map(
    (each): Diagnostic =>
      unknown.delete(keyOf(each.file, each.span?.start)) ? { ...each, severity: "error" } : each,
  )
  const untold = [...unknown.values()].map(([name, place]) =>
    errorAt(
      place,
      `Tailwind has no utility \`${name}\`.`,
      `If it is a class of your own, add ${JSON.stringify(name)} to "keep" in the "tailfold" key of package.json.`,
    ),
  )
  return [...told, ...untold]
}

/** Where Tailwind skips a whole file, the build has said so once, at one of its lists. */
export function warnOfUnscannedNames(diagnostics: Diagnostic[], names: KeptName[]): Diagnostic[] {
  const told = new Set(
    diagnostics.map(({ file, span }) => `${keyOf(file, span?.start)} ${span?.end}`),
  )
  const isTold = ({ source, start, end }: Place): boolean =>
    told.has(`${keyOf(source.file, start)} ${end}`)
  const skipped = new Set(
    names.flatMap(({ list, why }) =>
      why === "unscanned" && isTold(placeOfList(list)) ? list.source : [],
    ),
  )
  const rest = names.filter(({ list }) => !skipped.has(list.source))
  return [...placesOf(rest, "unscanned").values()].map(([name, place]) =>
    warningAt(
      place,
      `\`${name}\` is dead: Tailwind's scanner does not find it, so it has no CSS, with or without tailfold.`,
      "Write it with no escapes, in a file that Tailwind scans, or remove it.",
    ),
  )
}
