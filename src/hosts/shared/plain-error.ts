import { type Diagnostic, messageOf } from "../../compiler/errors/diagnostic.js"
import { TailfoldError } from "../../compiler/errors/tailfold-error.js"

/** An error as data that can be sent to another process. */
export type PlainError =
  { diagnostics: readonly Diagnostic[] } | Pick<Error, "name" | "message" | "stack">

export function toPlainError(error: unknown): PlainError {
  if (error instanceof TailfoldError) return { diagnostics: error.diagnostics }
  const { name = "Error", stack } = Object(error) as Partial<Error>
  return { name, message: messageOf(error), stack }
}

export function fromPlainError(plain: PlainError): Error {
  if ("diagnostics" in plain) return new TailfoldError(plain.diagnostics)
  return Object.assign(new Error(plain.message), plain)
}
