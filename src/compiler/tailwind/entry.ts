import path from "node:path"
import { packageOfFile } from "../config/package.js"
import { displayPath, errorIn } from "../errors/diagnostic.js"
import { TailfoldError } from "../errors/tailfold-error.js"
import { readText } from "../files/read-text.js"
import { createCssResolver, type HostResolver } from "./resolve-css.js"

/** Also Sass's `@use`. */
const IMPORT = /@(?:import|use)\s+(?:url\(\s*)?["']([^"']+)["']([^;]*)/g
const TAILWIND = /^tailwindcss(?:\/(?:index|utilities)(?:\.css)?)?$/

interface Imports {
  /** Whether the stylesheet brings in Tailwind's utilities, itself or through its imports. */
  isEntry: boolean
  files: Set<string>
}

/** Whether a stylesheet brings in Tailwind's utilities itself, and what else it imports. */
function readImports(file: string): { isEntry: boolean; specifiers: string[] } {
  const text =
    readText(file)?.text.replace(
      /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'[^'\\\n]*(?:\\.[^'\\\n]*)*'?|\/\*[\s\S]*?(?:\*\/|$)/g,
      (part) => (part.startsWith("/*") ? "" : part),
    ) ?? ""
  const all = [...text.matchAll(IMPORT)].flatMap(([, specifier = "", modifiers = ""]) =>
    /(?:^|[\s)])reference\b/.test(modifiers) ? [] : [specifier],
  )
  const specifiers = all.filter((specifier) => !TAILWIND.test(specifier))
  return {
    isEntry: specifiers.length < all.length || /@tailwind\s+utilities/.test(text),
    specifiers,
  }
}

function followImports(start: string, resolve: ReturnType<typeof createCssResolver>): Imports {
  const files = new Set([start])
  let isEntry = false
  for (const file of files) {
    const found = readImports(file)
    isEntry ||= found.isEntry
    for (const specifier of found.specifiers)
      files.add(resolve(specifier, path.dirname(file)) ?? start)
  }
  files.delete(start)
  return { isEntry, files }
}

/** Whether a stylesheet brings in Tailwind's utilities. `host` knows a bundler's aliases. */
export async function isTailwindEntry(start: string, host?: HostResolver): Promise<boolean> {
  const files = new Set([start])
  let resolve: ReturnType<typeof createCssResolver> | undefined
  for (const file of files) {
    const { isEntry, specifiers } = readImports(file)
    if (isEntry) return true
    const folder = path.dirname(file)
    for (const specifier of specifiers) {
      resolve ??= createCssResolver()
      files.add((await host?.(specifier, folder)) || resolve(specifier, folder) || start)
    }
  }
  return false
}

/** Whether a stylesheet imports another, at any depth. */
export function importsStylesheet(file: string, other: string): boolean {
  return followImports(file, createCssResolver()).files.has(other)
}

/** The stylesheets that bring in Tailwind, without those that another of them imports. */
export function entriesAmong(stylesheets: string[]): string[] {
  const resolve = createCssResolver()
  const entries = stylesheets
    .filter((file) => !file.endsWith(".module.css"))
    .map((file) => ({ file, ...followImports(file, resolve) }))
    .filter(({ isEntry }) => isEntry)
  return entries
    .filter(({ file }) => !entries.some(({ files }) => files.has(file)))
    .map(({ file }) => file)
}

const NAME_IT =
  'name it with "tailfold": { "css": "src/app.css" } in package.json, or with --css on the command line.'

export function noEntryIn(root: string): TailfoldError {
  return new TailfoldError([
    errorIn(
      undefined,
      `No Tailwind entry was found in ${root}: no CSS file has \`@import "tailwindcss"\`.`,
      `Create one. If it lies elsewhere, ${NAME_IT}`,
    ),
  ])
}

/** The one entry among the first group of stylesheets that has any. */
export function findEntry(root: string, groups: (() => string[])[]): string {
  for (const group of groups) {
    const all = entriesAmong(group())
    // A package inside the project, such as a docs site, may have an entry of its own.
    const own = all.filter((file) => packageOfFile(file).folder === root)
    const [entry, ...others] = own.length > 0 ? own : all
    if (entry && others.length === 0) return entry
    if (entry) {
      const names = [entry, ...others].map(displayPath).join(", ")
      throw new TailfoldError([
        errorIn(
          undefined,
          `There is more than one Tailwind entry: ${names}.`,
          `Choose the one whose theme the macros use, and ${NAME_IT}`,
        ),
      ])
    }
  }
  throw noEntryIn(root)
}
