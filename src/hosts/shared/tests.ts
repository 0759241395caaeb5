import { packageOfFile } from "../../compiler/config/package.js"
import { aliasesOfFile } from "../../compiler/read/find/pre-filter.js"

/** Whether a test runner leaves a file's aliased calls as they are written. */
export function staysInTests(file: string): boolean {
  return aliasesOfFile(file) !== undefined && !packageOfFile(file).config.aliasesInTests
}
