import { type Diagnostic, errorAt, type Place, warningAt } from "../errors/diagnostic.js"
import type { KeptName } from "../flow/calls.js"
import { placesOfToken } from "../read/list.js"

const keyOf = (file?: string, start?: number): string => `${start} ${file}`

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

export function warnOfUnscannedNames(names: KeptName[]): Diagnostic[] {
  return [...placesOf(names, "unscanned").values()].map(([name, place]) =>
    warningAt(
      place,
      `\`${name}\` is dead: Tailwind's scanner does not find it, so it has no CSS, with or without tailfold.`,
      "Write it with no escapes, in a file that Tailwind scans, or remove it.",
    ),
  )
}
