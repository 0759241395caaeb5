import fs from "node:fs"
import path from "node:path"
import type { Found } from "../collect/scan.js"
import { scan } from "../collect/scan.js"
import { covers, scopeOf } from "../collect/scope.js"
import { displayPath, errorIn } from "../errors/diagnostic.js"
import { TailfoldError } from "../errors/tailfold-error.js"
import { isInside, realPath, relativePath, stampOf, statOf } from "../files/paths.js"
import { readText } from "../files/read-text.js"
import type { Content } from "../files/write-files.js"
import { STYLESHEET } from "../library/manifest.js"
import { mentionsMacro } from "../read/parse.js"
import { type SourceMap, transform } from "../rewrite/transform.js"

export interface OutputOptions {
  root: string
  outDir: string
  sourceMaps: boolean
  library: boolean
}

function refuseOutDir(outDir: string, reason: string): never {
  throw new TailfoldError([
    errorIn(
      undefined,
      `The output folder ${displayPath(outDir)} ${reason}.`,
      "Choose a folder of its own with --out-dir.",
    ),
  ])
}

/** Refuses an output folder that is, or that holds, sources. One with a tailfold.css is a past output. */
export function checkOutDir({ root, outDir }: OutputOptions): void {
  if (outDir === root) refuseOutDir(outDir, "is the source folder")
  if (statOf(outDir)?.isFile()) refuseOutDir(outDir, "is a file")
  if (statOf(path.join(outDir, STYLESHEET)) || !isInside(root, outDir)) return
  const scope = scopeOf({ root, onlyRoot: true })
  const [source] = covers(scope, outDir)
    ? scan({ ...scope, roots: [{ folder: outDir, own: true }] }).sources
    : []
  if (source) refuseOutDir(outDir, `holds sources, such as ${displayPath(source.file)}`)
}

/** Refuses to write over a file that the build reads, or over any file that still has its macros. */
export function checkTargets(targets: Iterable<string>, inputs: Set<string>, outDir: string): void {
  for (const target of targets) {
    if (!statOf(target)?.isFile()) continue
    const text = readText(target)?.text ?? ""
    const hasMacros = mentionsMacro(text) && !statOf(path.join(outDir, STYLESHEET))
    if (inputs.has(realPath(target)) || hasMacros)
      refuseOutDir(outDir, `would overwrite the source ${displayPath(target)}`)
  }
}

/** A file, and beside it the map that its last line points to. */
export function withMap(target: string, text: string, map: SourceMap): [string, Content][] {
  const url = `# sourceMappingURL=${encodeURIComponent(path.basename(target))}.map`
  const sources = map.sources.map((source) => relativePath(path.dirname(target), source))
  return [
    [target, `${text}\n${target.endsWith(".css") ? `/*${url} */` : `//${url}`}\n`],
    [`${target}.map`, JSON.stringify({ ...map, sources })],
  ]
}

/** Compiles sources to the files of the output folder, each only when it has changed. */
export class SourceOutput {
  readonly #options: OutputOptions
  #written = new Map<string, { stamp: string; targets: string[] }>()

  constructor(options: OutputOptions) {
    this.#options = options
  }

  #compile({ file, reachedAs }: Found): [string, Content][] {
    const { root, outDir, sourceMaps, library } = this.#options
    const target = path.join(outDir, path.relative(root, reachedAs))
    const read = readText(file)
    if (!read) return []
    const result = transform(read.text, { filename: file, library })
    if (!result) return [[target, read.foreignEncoding ? fs.readFileSync(file) : read.text]]
    return sourceMaps ? withMap(target, result.code, result.map) : [[target, result.code]]
  }

  /**
   * The files to write, and a function to call once they are written. That removes the outputs of
   * sources that have gone. `settings` stands for everything but a file's text that it depends on.
   */
  plan(sources: Found[], settings: string): { files: Map<string, Content>; commit(): void } {
    const files = new Map<string, Content>()
    const next = new Map<string, { stamp: string; targets: string[] }>()
    for (const source of sources) {
      const stamp = stampOf(source.file) + settings
      const known = this.#written.get(source.reachedAs)
      const outputs = known?.stamp === stamp ? undefined : this.#compile(source)
      for (const [target, content] of outputs ?? []) files.set(target, content)
      next.set(source.reachedAs, {
        stamp,
        targets: outputs?.map(([target]) => target) ?? known?.targets ?? [],
      })
    }
    const commit = (): void => {
      const kept = new Set([...next.values()].flatMap(({ targets }) => targets))
      for (const { targets } of this.#written.values())
        for (const target of targets) if (!kept.has(target)) fs.rmSync(target, { force: true })
      this.#written = next
    }
    return { files, commit }
  }
}
