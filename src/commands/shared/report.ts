import type { LeftCall } from "../../compiler/check/account.js"
import {
  type Diagnostic,
  displayPlace,
  formatDiagnostic,
  isError,
} from "../../compiler/errors/diagnostic.js"

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount} ${amount === 1 ? noun : plural}`
}

/** Prints diagnostics, and then how many of them are errors. */
export function report(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) console.error(`${formatDiagnostic(diagnostic)}\n`)
  const errors = diagnostics.filter(isError).length
  if (errors > 0) console.error(`tailfold: ${count(errors, "error")}.`)
}

/** Why an aliased call is left as written. */
export function describeCause({ cause, place }: LeftCall): string {
  const other = "place" in cause && cause.place && displayPlace(cause.place)
  return other && other !== displayPlace(place) ? `${cause.reason} See ${other}.` : cause.reason
}
