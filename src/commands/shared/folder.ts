import { failureIn } from "../../compiler/errors/tailfold-error.js"
import { realPath, statOf } from "../../compiler/files/paths.js"

/** The real path of a folder that was named on the command line. */
export function requireFolder(dir: string, hint: string): string {
  const folder = realPath(String(dir))
  if (statOf(folder)?.isDirectory()) return folder
  throw failureIn(undefined, `There is no folder ${dir}.`, hint)
}
