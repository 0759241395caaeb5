import path from "node:path"
import postcss, { type Root } from "postcss"
import { type Build, requireCompiled } from "../cascade/build.js"
import { findPackage } from "../config/package.js"
import { isInside } from "../files/paths.js"
import type { SourceMap } from "../rewrite/transform.js"
import { loadScanner, textOf } from "../tailwind/scanner.js"
import { insertAddition, printAddition, type StylesheetOptions } from "./addition.js"
import { type Printed, printSheet } from "./print.js"
import { withPaths } from "./source-maps.js"

export interface StandaloneOptions {
  /** A folder of the project. Tailwind looks for plain utilities in all of its package. */
  root: string
  /** Folders that it leaves out, such as the output. */
  ignore?: string[]
  /** Give each class a selector of its own, so that the source map can lead to its list. */
  mapped?: boolean
}

export interface Standalone extends Printed {
  /** The files that plain utilities were taken from. */
  scanned: string[]
}

/** Tailwind's stylesheet with the compiled classes in it, made without a host. Throws the build's errors. */
export async function buildStylesheet(
  build: Build,
  bases: string[],
  ignore: string[],
  options: Pick<StylesheetOptions, "sourceMap" | "mapped" | "unused">,
): Promise<{ stylesheet: Root; scanned: string[] }> {
  const { tailwind, collection } = requireCompiled(build)
  const { entry, createCompiler } = tailwind.loaded
  const scanner = loadScanner(tailwind.loaded)
  const scanned = scanner
    .filesBelow(bases)
    .filter((file) => !file.endsWith(".css") && !ignore.some((folder) => isInside(folder, file)))
  const candidates = scanner.candidatesIn(scanned.map((file) => ({ file, text: textOf(file) })))
  const kept = collection.lists.flatMap((list) => list.kept)
  const plain = (await createCompiler()).build([...candidates, ...kept])
  const stylesheet = postcss.parse(plain, { from: entry, map: false })
  const prune = { files: scanned }
  insertAddition(stylesheet, printAddition(stylesheet, build, { ...options, prune, minify: false }))
  return { stylesheet, scanned }
}

/**
 * The stylesheet of a build that Tailwind's does not pass through. Under "utilities", where the two
 * cannot be apart, that is all of Tailwind's stylesheet too. Throws the build's errors.
 */
export async function printStandalone(
  build: Build,
  { root, ignore = [], mapped = false }: StandaloneOptions,
): Promise<Standalone> {
  const { sheet, tailwind } = requireCompiled(build)
  if (sheet.layer === "components") return { ...printSheet(sheet, { mapped }), scanned: [] }
  const { entry } = tailwind.loaded
  const bases = [findPackage(root).folder]
  const options = { sourceMap: true, mapped }
  const { stylesheet, scanned } = await buildStylesheet(build, bases, ignore, options)
  const sourceMap = (nameOf = (file: string): string => file): SourceMap => {
    const { map } = stylesheet.toResult({ to: entry, map: { inline: false, annotation: false } })
    const { sources, ...rest } = withPaths(map.toJSON(), entry) as SourceMap
    return { ...rest, sources: sources.map((source) => nameOf(path.resolve(source))) }
  }
  return { css: String(stylesheet), sourceMap, scanned }
}
