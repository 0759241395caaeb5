import fs from "node:fs"
import path from "node:path"
import { verdictFor } from "../../compiler/aliases/verdicts.js"
import type { Build } from "../../compiler/cascade/build.js"
import { isInside, relativePath, stampOf } from "../../compiler/files/paths.js"
import { readBytes, requireUtf8 } from "../../compiler/files/read-text.js"
import type { Content } from "../../compiler/files/write-files.js"
import { readSource } from "../../compiler/flow/module.js"
import { isComponentFile } from "../../compiler/read/component.js"
import { type FileVerdict, verdictKey } from "../../compiler/read/file-verdict.js"
import type { SourceMap } from "../../compiler/rewrite/transform.js"
import { Rewrites } from "../../compiler/rewrites.js"
import type { Found, Scan } from "../../compiler/scan/scan.js"

export interface OutputOptions {
  root: string
  outDir: string
  sourceMaps: boolean
  library: boolean
}

/** The project's own sources, each once for every path that leads to it. */
export function ownSources({ sources, aliases = [] }: Scan): Found[] {
  const own = sources.filter(({ root }) => root.own)
  const again = aliases
    .filter(({ root }) => root.own)
    .flatMap(({ file, reachedAs, root }) =>
      sources
        .filter((source) => isInside(file, source.file))
        .map((source) => ({
          file: source.file,
          reachedAs: path.join(reachedAs, path.relative(file, source.file)),
          root,
        })),
    )
  return [...own, ...again]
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
  readonly rewrites: Rewrites
  readonly #options: OutputOptions
  #written = new Map<string, { stamp: string; targets: string[] }>()
  /** Outputs that someone else has changed or removed since are written again. */
  #targetStamps = new Map<string, string>()

  constructor(options: OutputOptions) {
    this.#options = options
    this.rewrites = new Rewrites(options.library)
  }

  #compile({ file, reachedAs }: Found, verdict: FileVerdict): [string, Content][] {
    const { root, outDir, sourceMaps } = this.#options
    const target = path.join(outDir, path.relative(root, reachedAs))
    const read = readSource(file)
    const result = read && this.rewrites.take(read.text, file, verdict)
    if (!read || !result) {
      const content = read && !read.foreignEncoding ? read.text : readBytes(file)
      return content === undefined ? [] : [[target, content]]
    }
    // The CSS pass refuses only files with macros, since a bundler garbles the others by itself.
    requireUtf8(file, read)
    // In a component, the comment that names the map would be shown as markup.
    return sourceMaps && !isComponentFile(file)
      ? withMap(target, result.code, result.map)
      : [[target, result.code]]
  }

  #isIntact(target: string): boolean {
    const stamp = stampOf(target)
    return stamp !== "" && stamp === this.#targetStamps.get(target)
  }

  /**
   * The files to write, and a function to call once they are written. That removes the outputs of
   * sources that have gone.
   */
  plan(sources: Found[], build: Build): { files: Map<string, Content>; commit(): void } {
    const settings = build.scan.settings.map(stampOf).join()
    const files = new Map<string, Content>()
    const next = new Map<string, { stamp: string; targets: string[] }>()
    for (const source of sources) {
      const verdict = verdictFor(build, source.file)
      const stamp = stampOf(source.file) + settings + verdictKey(verdict)
      const known = this.#written.get(source.reachedAs)
      const isCurrent =
        known?.stamp === stamp && known.targets.every((target) => this.#isIntact(target))
      const outputs = isCurrent ? undefined : this.#compile(source, verdict)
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
      // An output that was left alone may have changed since the plan, so it keeps its old stamp.
      const stampFor = (target: string): string =>
        files.has(target) ? stampOf(target) : (this.#targetStamps.get(target) ?? "")
      this.#targetStamps = new Map([...kept].map((target) => [target, stampFor(target)]))
    }
    return { files, commit }
  }
}
