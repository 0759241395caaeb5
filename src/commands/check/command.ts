import { displayPath, formatDiagnostic, isError } from "../../compiler/errors/diagnostic.js"
import { diagnosticsOf } from "../../compiler/errors/tailfold-error.js"
import { requireFolder } from "../folder.js"
import { count } from "../report.js"
import { type CheckResult, check } from "./check.js"

interface Flags {
  css?: string
  json?: boolean
}

async function run(dir: string | undefined, { css }: Flags): Promise<CheckResult> {
  try {
    const root = requireFolder(dir ?? ".", "Name a folder, or none to check the whole package.")
    return await check({ root, onlyRoot: dir !== undefined, css: css && String(css) })
  } catch (error) {
    return { diagnostics: [...diagnosticsOf(error)], files: 0, classes: 0 }
  }
}

export async function checkCommand(dir: string | undefined, flags: Flags): Promise<number> {
  const { diagnostics, files, classes } = await run(dir, flags)
  const errors = diagnostics.filter(isError).length
  const warnings = diagnostics.length - errors
  if (flags.json) {
    // Scripts depend on this shape: fields may be added, but never removed or changed.
    const entries = diagnostics.map(({ severity, message, hint, file, line, column }) => ({
      severity,
      message,
      hint: hint ?? null,
      file: file === undefined ? null : displayPath(file),
      line: line ?? null,
      column: column ?? null,
    }))
    console.log(JSON.stringify({ errors, warnings, diagnostics: entries }, null, 2))
  } else {
    for (const diagnostic of diagnostics) console.error(`${formatDiagnostic(diagnostic)}\n`)
    const found = `${count(errors, "error")} and ${count(warnings, "warning")}`
    const scanned = `${count(files, "file")} with ${count(classes, "class", "classes")}`
    console.log(`tailfold: ${found}${classes > 0 || errors === 0 ? ` in ${scanned}` : ""}.`)
  }
  return errors > 0 ? 1 : 0
}
