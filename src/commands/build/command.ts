import fs from "node:fs"
import path from "node:path"
import { type Build, requireCompiled } from "../../compiler/cascade/build.js"
import { findPackage } from "../../compiler/config/package.js"
import { MANIFEST } from "../../compiler/config/precompiled.js"
import { displayPath, errorIn, isError } from "../../compiler/errors/diagnostic.js"
import { diagnosticsOf, TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { withLock } from "../../compiler/files/lock.js"
import { realPath, stampOf, statOf } from "../../compiler/files/paths.js"
import { writeFiles } from "../../compiler/files/write-files.js"
import { listsByClass } from "../../compiler/flow/collect.js"
import { warnOfImportedStylesheets } from "../../compiler/library/libraries.js"
import { STYLESHEET } from "../../compiler/library/manifest.js"
import { type Packed, packLibrary } from "../../compiler/library/pack.js"
import type { Printed } from "../../compiler/print/print.js"
import { printStandalone } from "../../compiler/print/standalone.js"
import { Project } from "../../compiler/project.js"
import { requireFolder } from "../shared/folder.js"
import { count, report } from "../shared/report.js"
import { checkOutDir, checkTargets } from "./out-dir.js"
import { type OutputOptions, ownSources, SourceOutput, withMap } from "./output.js"

interface Flags {
  css?: string
  outDir: string
  library?: boolean
  sourceMaps?: boolean
  watch?: boolean
}

/** How often a build starts again because a source changed under it. */
const ATTEMPTS = 5

/** Writes a build's result, and returns what to say of it. Nothing if a source has changed since. */
function emit(
  project: Project,
  build: Build,
  printed: Printed | Packed,
  output: SourceOutput,
  options: OutputOptions,
  scratch: string,
): string | undefined {
  const { root, outDir, sourceMaps, library } = options
  const packed = "manifest" in printed ? printed : undefined
  const { collection } = requireCompiled(build)
  const sources = ownSources(build.scan)
  const { files, commit } = output.plan(sources, build)
  // The JS would come from one version of a file, and the CSS from another.
  if (!project.modules.isCurrent()) return undefined
  const stylesheet = path.join(outDir, STYLESHEET)
  const { css, sourceMap } = printed
  if (packed) files.set(path.join(outDir, MANIFEST), packed.manifest)
  for (const [file, content] of sourceMaps
    ? withMap(stylesheet, css, sourceMap())
    : [[stylesheet, css] as const])
    files.set(file, content)
  checkTargets(files.keys(), build, options)
  writeFiles(files, scratch)
  commit()
  // The manifest of an earlier build would make this output pass for a library.
  if (!library) fs.rmSync(path.join(outDir, MANIFEST), { force: true })
  report([...build.diagnostics, ...(packed?.warnings ?? warnOfImportedStylesheets({ root }))])
  const size = `${(Buffer.byteLength(css) / 1000).toFixed(1)} kB of CSS`
  return `${count(sources.length, "file")}, ${count(listsByClass(collection).size, "class", "classes")} and ${size} in ${displayPath(outDir)}`
}

export async function buildCommand(dir: string, flags: Flags): Promise<number> {
  const root = requireFolder(
    dir,
    "Name the folder that holds the sources, as in `tailfold build src`.",
  )
  const options = {
    root,
    outDir: realPath(String(flags.outDir)),
    sourceMaps: Boolean(flags.sourceMaps),
    library: Boolean(flags.library),
    watch: Boolean(flags.watch),
  }
  checkOutDir(options)
  const output = new SourceOutput(options)
  const project = new Project({
    onRead: output.prepare,
    root,
    onlyRoot: true,
    skipsUsage: true,
    library: options.library,
    css: flags.css && String(flags.css),
    ignore: [options.outDir],
  })

  /** The stamps of what a whole stylesheet takes plain utilities from, which may be any kind of file. */
  let plainSources = new Map<string, string>()
  const print = async (build: Build): Promise<Printed | Packed> => {
    if (options.library) return packLibrary(project.modules, build, root)
    const ignore = [options.outDir]
    const printed = await printStandalone(build, { root, ignore, mapped: options.sourceMaps })
    const folders = new Set(printed.scanned.map((file) => path.dirname(file)))
    plainSources = new Map([...printed.scanned, ...folders].map((file) => [file, stampOf(file)]))
    return printed
  }

  let succeeded = false
  let last: Build | undefined
  const run = async (attempt = 1): Promise<Build> => {
    const started = performance.now()
    const build = await project.build()
    const hasErrors = build.diagnostics.some(isError)
    const isSame =
      (build === last &&
        (hasErrors || [...plainSources].every(([file, stamp]) => stampOf(file) === stamp))) ||
      (!build.compiled && JSON.stringify(build.diagnostics) === JSON.stringify(last?.diagnostics))
    if (isSame && (succeeded || hasErrors)) return build
    ;[last, succeeded] = [build, false]
    try {
      // A build that fails makes no folder, but still mends one that a killed build left.
      if (!statOf(options.outDir)) requireCompiled(build)
      const printed = hasErrors ? undefined : await print(build)
      const summary = await withLock(options.outDir, (scratch) => {
        requireCompiled(build)
        return emit(project, build, printed as Printed, output, options, scratch)
      })
      if (!summary && attempt < ATTEMPTS) return await run(attempt + 1)
      if (!summary)
        throw new TailfoldError([
          errorIn(
            undefined,
            "The sources keep changing during the build.",
            "Run it again once they are saved.",
          ),
        ])
      console.log(`tailfold: ${summary} (${Math.round(performance.now() - started)} ms)`)
      succeeded = true
    } catch (error) {
      report(diagnosticsOf(error))
    }
    return build
  }
  const runAndList = async (): Promise<Build> => {
    const build = await run()
    return { ...build, files: [...build.files, ...plainSources.keys()] }
  }
  if (flags.watch)
    await (await import("./watch.js")).watch(runAndList, [root, findPackage(root).source.file])
  else await run()
  return succeeded ? 0 : 1
}
