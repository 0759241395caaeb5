import { spawnSync } from "node:child_process"
import path from "node:path"
import { findInstalled, findPackage, parseJson } from "../../compiler/config/package.js"
import { foldersUp, statOf } from "../../compiler/files/paths.js"
import { readText } from "../../compiler/files/read-text.js"
import { writeFiles } from "../../compiler/files/write-files.js"

/** The arguments with which each formatter reads a file's text from standard input, by its package. */
const FORMATTERS: Record<string, (file: string) => string[]> = {
  prettier: (file) => ["--stdin-filepath", file],
  oxfmt: (file) => ["--stdin-filepath", file],
  // `check` also sorts imports.
  "@biomejs/biome": (file) => [
    "check",
    "--write",
    "--linter-enabled=false",
    `--stdin-file-path=${file}`,
  ],
}

const TIME_LIMIT_MS = 60_000

/** Gives nothing if the formatter fails. */
type Format = (text: string) => string | undefined

/** The formatters that a file's package, or a workspace above it, depends on. */
function formattersOf(file: string): Format[] {
  const packages = [...foldersUp(path.dirname(file))]
    .filter((folder) => statOf(path.join(folder, "package.json")))
    .map(findPackage)
  return Object.entries(FORMATTERS).flatMap(([name, argumentsFor]) => {
    const cwd = packages.find(({ dependencies }) => dependencies.includes(name))?.folder
    const installed = cwd && findInstalled(name, cwd)
    if (!installed) return []
    const { bin } = parseJson(findPackage(installed).source)
    const script = typeof bin === "string" ? bin : Object.values(bin ?? {})[0]
    const args = [path.join(installed, String(script)), ...argumentsFor(file)]
    return (input: string) => {
      const options = { cwd, input, encoding: "utf8", timeout: TIME_LIMIT_MS } as const
      const { status, stdout } = spawnSync(process.execPath, args, options)
      return status === 0 && stdout !== "" ? stdout : undefined
    }
  })
}

/** A formatter that would change the old text is not run, since it would touch lines that are the user's. */
function formatted(file: string, edited: string): string {
  const old = readText(file)?.text
  // A package.json is read without its byte-order mark.
  const text = old?.startsWith("\uFEFF") ? edited.replace(/^\uFEFF?/, "\uFEFF") : edited
  if (old === text) return text
  return formattersOf(file)
    .filter((format) => old === undefined || format(old) === old)
    .reduce((result, format) => format(result) ?? result, text)
}

/** Writes all of the files or none. A file that passed the project's formatter still does. */
export function writeFormatted(files: Map<string, string>): void {
  writeFiles(new Map([...files].map(([file, text]) => [file, formatted(file, text)])))
}
