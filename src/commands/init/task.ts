import path from "node:path"
import { diagnosticsOf } from "../../compiler/errors/tailfold-error.js"
import { statOf } from "../../compiler/files/paths.js"
import { readText, requireUtf8 } from "../../compiler/files/read-text.js"
import { ConfigFile } from "../shared/config-file.js"
import { Unsafe } from "../shared/config-values.js"

/** One file to set up. */
export interface Task {
  file: string
  /** What the edit does, such as "added tailfold() to plugins". */
  summary: string
  /** The whole file, for a project that has none. */
  template?: string
  /** What to write by hand where no edit is safe. */
  lines: string
  /** Whether the project builds without it. */
  isOptional?: boolean
  /** Makes no edit if the file is set up already. */
  edit(config: ConfigFile): void
}

export type Outcome = { task: Task } & (
  | { kind: "created" | "edited"; text: string }
  | { kind: "unchanged" }
  | { kind: "manual"; reason: string }
)

/** The first `stem.extension` that exists in a folder. */
export function findFile(folder: string, stem: string, extensions: string): string | undefined {
  return extensions
    .split(" ")
    .map((extension) => path.join(folder, stem + extension))
    .find((file) => statOf(file)?.isFile())
}

const ONLY_COMMENTS = /^(?:\s|\/\/[^\r\n]*(?![^\r\n])|\/\*(?:(?!\*\/)[\s\S])*\*\/)*$/

function editedText(task: Task, text: string): string {
  if (/\.ya?ml$/.test(task.file)) {
    if (/^[^#]*tailfold\//m.test(text)) return text
    throw new Unsafe("it is YAML")
  }
  if (task.template && ONLY_COMMENTS.test(text)) {
    const newline = text.includes("\r\n") ? "\r\n" : "\n"
    const gap = /(?:^\uFEFF?|\n)$/.test(text) ? "" : newline
    return text + gap + task.template.replaceAll("\n", newline)
  }
  const config = new ConfigFile(task.file, text)
  task.edit(config)
  return config.toString()
}

function reasonOf(error: unknown): string {
  if (error instanceof Unsafe) return error.message
  const { message = "", line, hint } = diagnosticsOf(error)[0] ?? {}
  if (line) return `line ${line} does not parse (${message.replace(/^Syntax error: |\.$/g, "")})`
  return `${message.replace(/^This file/, "it")} ${hint ?? ""}`.replace(/\.\s*$/, "")
}

/** Works out a result, and writes nothing. `pending` is the text after an earlier task. */
export function planTask(task: Task, pending?: string): Outcome {
  try {
    const read = pending === undefined ? readText(task.file) : { text: pending }
    if (!read && task.template) return { task, kind: "created", text: task.template }
    if (!read) throw new Unsafe("there is no such file")
    const text = editedText(task, requireUtf8(task.file, read))
    return text === read.text ? { task, kind: "unchanged" } : { task, kind: "edited", text }
  } catch (error) {
    return { task, kind: "manual", reason: reasonOf(error) }
  }
}
