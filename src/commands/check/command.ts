import { displayPath, formatDiagnostic, isError } from "../../compiler/errors/diagnostic.js"
import { diagnosticsOf } from "../../compiler/errors/tailfold-error.js"
import { requireFolder } from "../shared/folder.js"
import { accountAsJson, formatAccount } from "../shared/print-account.js"
import { count } from "../shared/report.js"
import { type CheckResult, check } from "./check.js"

interface Flags {
  css?: string
  json?: boolean
  fix?: boolean
  all?: boolean
}

async function run(dir: string | undefined, { css, fix }: Flags): Promise<CheckResult> {
  try {
    const root = requireFolder(dir ?? ".", "Name a folder, or none to check the whole package.")
    return await check({ root, onlyRoot: dir !== undefined, css: css && String(css), fix })
  } catch (error) {
    return {
      diagnostics: [...diagnosticsOf(error)],
      fixable: new Set(),
      fixed: [],
      files: 0,
      classes: 0,
    }
  }
}

export async function checkCommand(dir: string | undefined, flags: Flags): Promise<number> {
  const { diagnostics, fixable, fixed, files, classes, account } = await run(dir, flags)
  const errors = diagnostics.filter(isError).length
  const warnings = diagnostics.length - errors
  if (flags.json) {
    // Scripts depend on this shape: fields may be added, but never removed or changed.
    const entries = diagnostics.map((each) => ({
      severity: each.severity,
      message: each.message,
      hint: each.hint ?? null,
      file: each.file === undefined ? null : displayPath(each.file),
      line: each.line ?? null,
      column: each.column ?? null,
      fixable: fixable.has(each),
    }))
    const aliases = account && accountAsJson(account)
    console.log(
      JSON.stringify(
        { errors, warnings, diagnostics: entries, fixed: fixed.map(displayPath), aliases },
        null,
        2,
      ),
    )
  } else {
    for (const diagnostic of diagnostics) console.error(`${formatDiagnostic(diagnostic)}\n`)
    if (account) console.log(`${formatAccount(account, flags.all)}\n`)
    for (const file of fixed) console.log(`Fixed ${displayPath(file)}`)
    const found = `${count(errors, "error")} and ${count(warnings, "warning")}`
    const scanned = `${count(files, "file")} with ${count(classes, "class", "classes")}`
    console.log(`tailfold: ${found}${classes > 0 || errors === 0 ? ` in ${scanned}` : ""}.`)
    if (fixable.size > 0 && !flags.fix)
      console.log(`\`tailfold check --fix\` can fix ${count(fixable.size, "warning")}.`)
  }
  return errors > 0 ? 1 : 0
}
