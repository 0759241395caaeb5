import { createHash } from "node:crypto"
import fs from "node:fs"
import path from "node:path"
import type { BuildOptions, BuildResult } from "esbuild"
import { writeFiles } from "../../compiler/files/write-files.js"

export const workingFolderOf = ({ absWorkingDir }: BuildOptions): string =>
  path.resolve(absWorkingDir ?? ".")

/** The text of each script and stylesheet that a build has put out. */
export function readOutputs(
  options: BuildOptions,
  { outputFiles, metafile }: BuildResult,
): string[] {
  const isCode = (file: string): boolean => /\.(?:css|[cm]?js)$/.test(file)
  if (outputFiles) return outputFiles.filter((file) => isCode(file.path)).map(({ text }) => text)
  return Object.keys(metafile?.outputs ?? {})
    .filter(isCode)
    .map((file) => fs.readFileSync(path.resolve(workingFolderOf(options), file), "utf8"))
}

/** Adds a file to a build's output, and tells whether there was a folder for it. */
export function emitFile(
  options: BuildOptions,
  result: BuildResult,
  name: string,
  text: string,
): boolean {
  const folder = options.outdir ?? (options.outfile && path.dirname(options.outfile))
  if (!folder && !result.outputFiles) return false
  const file = path.resolve(workingFolderOf(options), folder ?? ".", name)
  const hash = createHash("sha256").update(text).digest("base64").slice(0, 11)
  result.outputFiles?.push({ path: file, contents: Buffer.from(text), text, hash })
  if (options.write !== false) writeFiles(new Map([[file, text]]))
  return true
}
