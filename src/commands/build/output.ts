import fs from "node:fs"
import path from "node:path"
import { verdictFor } from "../../compiler/aliases/verdicts.js"
import type { Build } from "../../compiler/cascade/build.js"
import type { Source } from "../../compiler/errors/diagnostic.js"
import { isInside, relativePath, stampOf } from "../../compiler/files/paths.js"
import { readBytes, requireUtf8 } from "../../compiler/files/read-text.js"
import type { Content } from "../../compiler/files/write-files.js"
import { readSource } from "../../compiler/flow/module.js"
import { type FileVerdict, verdictKey } from "../../compiler/read/aliased/file-verdict.js"
import { mentionsMacro } from "../../compiler/read/find/specifier.js"
import { isComponentFile } from "../../compiler/read/markup/component.js"
import type { Reading } from "../../compiler/read/read-program.js"
import type { SourceMap, TransformResult } from "../../compiler/rewrite/transform.js"
import { prepareRewrite } from "../../compiler/rewrites.js"
import type { Scan, ScannedFile } from "../../compiler/scan/scan.js"
import { transformForHost } from "../../compiler/transform.js"

export interface OutputOptions {
  root: string
  outDir: string
  sourceMaps: boolean
  library: boolean
  watch: boolean
}

interface Compiled {
  code: string
  map?: SourceMap
}

/** The project's own sources, each once for every path that leads to it. */
export function ownSources({ sources, otherPaths = [] }: Scan): ScannedFile[] {
  const own = sources.filter(({ root }) => root.own)
  const again = otherPaths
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
  readonly #options: OutputOptions
  /** What was compiled while the CSS pass had a file's tree, with all of its aliased calls. */
  readonly #prepared = new Map<string, { source: Source; content: Compiled }>()
  #written = new Map<string, { stamp: string; targets: string[] }>()
  /** Outputs that someone else has changed or removed since are written again. */
  #targetStamps = new Map<string, string>()

  constructor(options: OutputOptions) {
    this.#options = options
  }

  /** For the `onRead` option of the CSS pass. */
  readonly prepare = (reading: Reading): void => {
    const { source } = reading.reader
    const result = prepareRewrite(reading)?.result
    this.#prepared.delete(source.file)
    if (result)
      this.#prepared.set(source.file, { source, content: this.#compiledFrom(result, source.file) })
  }

  /** Holds far less memory than the result, which keeps every edit in case a map is asked for. */
  #compiledFrom(result: TransformResult, file: string): Compiled {
    // In a component, the comment that names the map would be shown as markup.
    const hasMap = this.#options.sourceMaps && !isComponentFile(file)
    return { code: structuredClone(result.code), map: hasMap ? result.map : undefined }
  }

  #compile(
    { file, reachedAs }: ScannedFile,
    verdict: FileVerdict,
    build: Build,
  ): [string, Content][] {
    const { root, outDir, library } = this.#options
    const target = path.join(outDir, path.relative(root, reachedAs))
    const outputsOf = ({ code, map }: Compiled): [string, Content][] =>
      map ? withMap(target, code, map) : [[target, code]]
    const prepared = this.#prepared.get(file)
    this.#prepared.delete(file)
    const module = build.compiled?.collection.find(file)
    const fits =
      prepared && prepared.source.text === module?.source.text && verdictKey(verdict) === ""
    // The CSS pass has checked the encoding only of files with macros, since a bundler garbles the others by itself.
    if (fits && mentionsMacro(prepared.source.text)) return outputsOf(prepared.content)
    const read = readSource(file)
    if (fits && read && !read.foreignEncoding) return outputsOf(prepared.content)
    const result = read && transformForHost(read.text, { filename: file, library }, { verdict })
    if (!read || !result) {
      const content = read && !read.foreignEncoding ? read.text : readBytes(file)
      return content === undefined ? [] : [[target, content]]
    }
    requireUtf8(file, read)
    return outputsOf(this.#compiledFrom(result, file))
  }

  /** Only a later build compares stamps. */
  #stampOf(file: string): string {
    return this.#options.watch ? stampOf(file) : ""
  }

  #isIntact(target: string): boolean {
    const stamp = stampOf(target)
    return stamp !== "" && stamp === this.#targetStamps.get(target)
  }

  /**
   * The files to write, and a function to call once they are written. That removes the outputs of
   * sources that have gone.
   */
  plan(sources: ScannedFile[], build: Build): { files: Map<string, Content>; commit(): void } {
    const settings = build.scan.settings.map(stampOf).join()
    const files = new Map<string, Content>()
    const next = new Map<string, { stamp: string; targets: string[] }>()
    for (const source of sources) {
      const verdict = verdictFor(build, source.file)
      const stamp = this.#stampOf(source.file) + settings + verdictKey(verdict)
      const known = this.#written.get(source.reachedAs)
      const isCurrent =
        known?.stamp === stamp && known.targets.every((target) => this.#isIntact(target))
      const outputs = isCurrent ? undefined : this.#compile(source, verdict, build)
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
        files.has(target) ? this.#stampOf(target) : (this.#targetStamps.get(target) ?? "")
      this.#targetStamps = new Map([...kept].map((target) => [target, stampFor(target)]))
    }
    return { files, commit }
  }
}
