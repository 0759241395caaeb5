import type { Diagnostic } from "../errors/diagnostic.js"
import { throwOnErrors } from "../errors/tailfold-error.js"
import type { Collection } from "../flow/collect.js"
import type { Scan } from "../scan/scan.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Sheet } from "./sheet.js"

/** The result of the CSS pass. It is the same object for as long as nothing changes. */
export interface Build {
  diagnostics: Diagnostic[]
  /** Missing if Tailwind or the config could not be loaded. After other errors it is partial. */
  compiled?: { sheet: Sheet; collection: Collection; tailwind: Tailwind }
  scan: Scan
  /** Every file that the result depends on. New files can appear in `scan.folders`. */
  files: string[]
}

/** What a build compiled, or else a `TailfoldError` with all of its errors. */
export function requireCompiled({ diagnostics, compiled }: Build): NonNullable<Build["compiled"]> {
  throwOnErrors(diagnostics)
  // A build without a result has at least one error.
  return compiled as NonNullable<Build["compiled"]>
}
