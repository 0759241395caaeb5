import type { FileVerdict } from "../../../compiler/read/aliased/file-verdict.js"
import type { PlainError } from "../../shared/plain-error.js"
import type { LoaderContext, LoaderOptions, Output } from "../loader-context.js"

// Turbopack hands a file to whichever of its workers is idle, and each would have to read the whole
// project and warm up Tailwind for itself. So one process does the CSS pass for all of them. A worker
// that cannot reach it does the same work itself.

/** The variable that tells the workers where the process listens. It holds an `Address`, as JSON. */
export const ADDRESS_VARIABLE = "TAILFOLD_STYLESHEET_SERVER"

export const REPLY_HEADER = "tailfold-reply"

export interface Address {
  socketPath: string
  /** Other users of a Windows machine can see the pipe, but not the environment. */
  token: string
  /** The process sends this back, which one that has taken its name cannot. */
  reply: string
  /** The milliseconds after which a worker stops waiting, and asks no more. */
  timeout: number
}

export interface SignedVerdict {
  verdict: FileVerdict
  /** In dev, the verdict holds for as long as this file has this text. */
  signal?: { file: string; text: string }
}

/** What a loader can ask for. */
export interface Results {
  stylesheet: Output
  verdict: SignedVerdict
  sheet: { css?: string }
}

export type Task = keyof Results

export interface Request
  extends Pick<LoaderContext, "resourcePath" | "rootContext" | "mode" | "sourceMap"> {
  task: Task
  options: LoaderOptions
  /** Tailwind scans from the working directory. */
  cwd: string
  input: Output
}

/** What the loader has told its context, and how it ended. */
export interface Answer {
  files: string[]
  folders: string[]
  errors: PlainError[]
  warnings: PlainError[]
  result: { output: Results[Task] } | { thrown: PlainError }
}
