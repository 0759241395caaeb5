import path from "node:path"
import { LiveCheck } from "../../compiler/check/live-check.js"
import { findPackage } from "../../compiler/config/package.js"
import type { Fix } from "../../compiler/edit/edits.js"
import {
  type Diagnostic,
  formatDiagnostic,
  isError,
  type Source,
  type Span,
} from "../../compiler/errors/diagnostic.js"
import { diagnosticsOf } from "../../compiler/errors/tailfold-error.js"
import { realPath } from "../../compiler/files/paths.js"
import { readText } from "../../compiler/files/read-text.js"
import { obtain } from "../../compiler/maps.js"
import { mayNeedRewrite } from "../../compiler/read/find/pre-filter.js"
import { isSourceFile } from "../../compiler/read/syntax/parse.js"
import type { Range, Report } from "./report.js"

const BOM = "\uFEFF"

/** By the folder of their package. */
const checks = new Map<string, LiveCheck>()

function toReport(source: Source, diagnostic: Diagnostic, fix: Fix | undefined): Report {
  const { severity, message, hint, span, suggestion } = diagnostic
  const shift = source.text.startsWith(BOM) ? BOM.length : 0
  const rangeOf = ({ start, end }: Span): Range => [
    Math.max(0, start - shift),
    Math.max(0, end - shift),
  ]
  const range: Range = span ? rangeOf(span) : [0, 0]
  // ESLint can only change the file that it lints.
  const edits = fix?.source.file === source.file ? fix.edits : undefined
  return {
    severity,
    message: hint ? `${message} ${hint}` : message,
    range,
    fix: edits?.map((edit) => ({ range: rangeOf(edit), text: edit.text })),
    suggestion: suggestion === undefined ? undefined : { range, text: suggestion },
  }
}

/** Errors in files that are not linted, such as the Tailwind entry, go to the top of each file with macros. */
function reportSetUp({ file, text }: Source, diagnostics: readonly Diagnostic[]): Report[] {
  if (!mayNeedRewrite(text, file)) return []
  return diagnostics
    .filter((each) => isError(each) && !isSourceFile(each.file ?? ""))
    .map((each) => ({
      severity: "error",
      message: formatDiagnostic({ ...each, frame: undefined }).replace(/\n\s*/g, " "),
      range: [0, 0],
    }))
}

/** Runs in the worker: what `check` would report for a file, if it were saved with this text. */
export default async function lintFile(linted: Source): Promise<Report[]> {
  const source = { file: realPath(linted.file), text: linted.text }
  if (!isSourceFile(source.file)) return []
  try {
    const saved = readText(source.file)?.text
    // ESLint takes the mark off, which must not make a file look edited.
    if (saved === BOM + source.text) source.text = saved
    const { folder } = findPackage(path.dirname(source.file))
    const check = obtain(checks, folder, () => new LiveCheck(folder))
    const unsaved = saved === source.text ? undefined : source.text
    const { diagnostics, fixes } = await check.run(source.file, unsaved)
    const own = diagnostics.filter(({ file }) => file === source.file)
    return [
      ...reportSetUp(source, diagnostics),
      ...own.map((each) => toReport(source, each, fixes.get(each))),
    ]
  } catch (error) {
    return reportSetUp(source, diagnosticsOf(error))
  }
}
