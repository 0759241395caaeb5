import { compareText } from "../maps.js"
import { type Diagnostic, errorAt, errorIn, formatDiagnostic, isError } from "./diagnostic.js"

/** Sorts by place and drops repeats, which arise when several macros use one constant. */
export function sortDiagnostics(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const unique = new Map(diagnostics.map((each) => [formatDiagnostic(each), each]))
  return [...unique.values()].sort(
    (a, b) =>
      compareText(a.file ?? "", b.file ?? "") ||
      (a.line ?? 0) - (b.line ?? 0) ||
      (a.column ?? 0) - (b.column ?? 0),
  )
}

/** Everything that is wrong with the input of one transform or build. */
export class TailfoldError extends Error {
  override name = "TailfoldError"
  declare readonly diagnostics: readonly Diagnostic[]

  constructor(diagnostics: readonly Diagnostic[]) {
    const sorted = sortDiagnostics(diagnostics)
    super(sorted.map(formatDiagnostic).join("\n\n"))
    // Hosts print an error's stack and enumerable fields. The fault is in the user's file, so
    // neither would help.
    Object.defineProperty(this, "diagnostics", { value: sorted })
    this.stack = `${this.name}: ${this.message}`
  }
}

/** One error, to be thrown, about a place or about a whole file. */
export const failureAt = (...error: Parameters<typeof errorAt>): TailfoldError =>
  new TailfoldError([errorAt(...error)])
export const failureIn = (...error: Parameters<typeof errorIn>): TailfoldError =>
  new TailfoldError([errorIn(...error)])

export function throwOnErrors(diagnostics: readonly Diagnostic[]): void {
  const errors = diagnostics.filter(isError)
  if (errors.length > 0) throw new TailfoldError(errors)
}

/** Any caught error but a `TailfoldError` is a bug in tailfold. */
export function rethrowIfBug(error: unknown): asserts error is TailfoldError {
  if (!(error instanceof TailfoldError)) throw error
}

export function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  rethrowIfBug(error)
  return error.diagnostics
}

/** Nothing where the user's input is at fault, for a caller that leaves the report to another. */
export function unlessInvalid<Result>(run: () => Result): Result | undefined {
  try {
    return run()
  } catch (error) {
    rethrowIfBug(error)
    return undefined
  }
}

/** For hosts that take warnings as errors. It has no stack, which would only point into tailfold. */
export function noteOf(message: string): Error {
  return Object.assign(new Error(message), { stack: message })
}
