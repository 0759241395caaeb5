import path from "node:path"
import { displayPath, errorIn } from "../../compiler/errors/diagnostic.js"
import { TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { isClaimed } from "../../compiler/files/lock.js"
import { isInside, isSamePath, realPath, statOf } from "../../compiler/files/paths.js"
import { createStatOfTargets } from "../../compiler/files/write-files.js"
import { hasMacros } from "../../compiler/flow/module.js"
import { STYLESHEET } from "../../compiler/library/manifest.js"
import { obtain } from "../../compiler/maps.js"
import { type Scan, scan } from "../../compiler/scan/scan.js"
import { covers, scopeOf } from "../../compiler/scan/scope.js"

interface Folders {
  root: string
  outDir: string
}

function refuse(outDir: string, reason: string, otherwise = ""): never {
  throw new TailfoldError([
    errorIn(
      undefined,
      `The output folder ${displayPath(outDir)} ${reason}.`,
      `Choose a folder of its own with --out-dir${otherwise}.`,
    ),
  ])
}

/**
 * Refuses an output folder that is, or that holds, sources. One with a tailfold.css is a past output,
 * and so is one that its package's scan would skip, such as `dist`.
 */
export function checkOutDir({ root, outDir }: Folders): void {
  if (isSamePath(outDir, root)) refuse(outDir, "is the source folder")
  if (isInside(outDir, root)) refuse(outDir, "holds the source folder")
  const stats = statOf(outDir)
  if (stats && !stats.isDirectory()) refuse(outDir, "is a file")
  if (!stats || statOf(path.join(outDir, STYLESHEET)) || isClaimed(outDir)) return
  const scope = scopeOf({ root: outDir, library: true })
  if (!covers(scope, outDir)) return
  const source = scan({ ...scope, roots: [{ folder: outDir, own: true }] }).sources.find(
    ({ file }) => !/\.d\.[cm]?ts$/.test(file),
  )
  if (source)
    refuse(
      outDir,
      `holds sources, such as ${displayPath(source.reachedAs)}`,
      ", or empty this one if it only holds the output of another tool",
    )
}

/** Refuses to write over a file that the build reads, or over any file that still has its macros. */
export function checkTargets(
  targets: Iterable<string>,
  { files, scan }: { files: string[]; scan: Scan },
  { root, outDir }: Folders,
): void {
  const looped = [...scan.folders, ...scan.sources].find(
    ({ file, root }) => root.own && isInside(outDir, file),
  )
  if (looped)
    refuse(outDir, `is among the sources, through the link ${displayPath(looped.reachedAs)}`)
  const inputs = new Set(files)
  const realFolders = new Map<string, string>()
  const inRealFolder = (file: string): string => {
    const folder = path.dirname(file)
    const real = obtain(realFolders, folder, () => realPath(folder))
    return real === folder ? file : path.join(real, path.basename(file))
  }
  const statOfTarget = createStatOfTargets()
  for (const target of targets) {
    const stats = statOfTarget(target)
    const real = stats ? realPath(target) : inRealFolder(target)
    if (inputs.has(real) || (stats?.isFile() && hasMacros(target)))
      refuse(outDir, `would overwrite the source ${displayPath(real)}`)
    if (isInside(root, real) && !isInside(outDir, real))
      refuse(outDir, `has a link that leads ${displayPath(target)} into the source folder`)
  }
}
