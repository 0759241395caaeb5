import { isInside } from "../files/paths.js"
import { isSourceFile } from "../read/syntax/parse.js"
import type { Scan } from "./scan.js"
import { covers, type Scope } from "./scope.js"

/** Adds a file that so far exists only in an editor, if the scan would find it once it is saved. */
export function addUnsaved({ sources }: Scan, scope: Scope, file: string): void {
  if (!isSourceFile(file) || sources.some((found) => found.file === file)) return
  const root = scope.roots.find(({ folder }) => isInside(folder, file))
  if (root && covers(scope, file)) sources.push({ file, reachedAs: file, root })
}
