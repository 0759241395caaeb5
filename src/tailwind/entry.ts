import path from "node:path"
import { displayPath, errorIn } from "../errors/diagnostic.js"
import { TailfoldError } from "../errors/tailfold-error.js"
import { readText } from "../files/read-text.js"
import { createCssResolver } from "./resolve-css.js"

const IMPORT = /@import\s+(?:url\(\s*)?["']([^"']+)["']([^;]*)/g
const TAILWIND = /^tailwindcss(?:\/(?:index|utilities)(?:\.css)?)?$/

interface Imports {
  /** Whether the stylesheet brings in Tailwind's utilities, itself or through its imports. */
  isEntry: boolean
  files: Set<string>
}

function followImports(start: string, resolve: ReturnType<typeof createCssResolver>): Imports {
  const files = new Set([start])
  let isEntry = false
  for (const file of files) {
    const text =
      readText(file)?.text.replace(
        /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\/\*[\s\S]*?\*\//g,
        (part) => (part.startsWith("/*") ? "" : part),
      ) ?? ""
    if (/@tailwind\s+utilities/.test(text)) isEntry = true
    for (const [, specifier = "", modifiers = ""] of text.matchAll(IMPORT)) {
      if (/(?:^|[\s)])reference\b/.test(modifiers)) continue
      if (TAILWIND.test(specifier)) isEntry = true
      else files.add(resolve(specifier, path.dirname(file)) ?? start)
    }
  }
  files.delete(start)
  return { isEntry, files }
}

export function isTailwindEntry(file: string): boolean {
  return followImports(file, createCssResolver()).isEntry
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

/** The one entry among the first group of stylesheets that has any. */
export function findEntry(root: string, groups: (() => string[])[]): string {
  for (const group of groups) {
    const [entry, ...others] = entriesAmong(group())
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
  throw new TailfoldError([
    errorIn(
      undefined,
      `No Tailwind entry was found in ${root}: no CSS file has \`@import "tailwindcss"\`.`,
      `Create one. If it lies elsewhere, ${NAME_IT}`,
    ),
  ])
}
