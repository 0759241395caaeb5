import { type Build, requireCompiled } from "../cascade/build.js"
import { Changes } from "../changes.js"
import type { Span } from "../errors/diagnostic.js"
import { realPath, stampOf } from "../files/paths.js"
import type { Module } from "../flow/module.js"
import type { List } from "../read/lists/list.js"
import { perTailwind } from "../tailwind/derived.js"
import { namedInEntry } from "../tailwind/named-in-entry.js"
import { loadScanner, textOf } from "../tailwind/scanner.js"

/** What Tailwind has scanned: the very files, or the folders where its automatic detection starts. */
export type Scanned = ({ files: string[] } | { bases: string[] }) & {
  /**
   * For a dev server, where Tailwind goes on printing every name that it has ever seen. Earlier texts
   * then count here too, and only changed files are searched.
   */
  remembers?: boolean
}

interface Mentions {
  /** Names that are written somewhere outside the macros, or that compiled code keeps. */
  plain: Set<string>
  /** Names that are written inside the macros. */
  compiled: Set<string>
  /** The files that these come from, as they were when they were searched. */
  searched: Map<string, { stamp: string; module: Module | undefined }>
  /** Tells the lists that these do not have yet. */
  noted: Changes<List>
}

const createMentions = (): Mentions => ({
  plain: new Set(),
  compiled: new Set(),
  searched: new Map(),
  noted: new Changes(),
})

const remembered = perTailwind(createMentions)

/** Splits a file's text into the lists at some places of its module, and the rest. */
export function splitAt(
  text: string,
  module: Module | undefined,
  spans: Span[] = module?.compiledSpans ?? [],
): { rest: string; lists: string } {
  let [rest, lists, at] = ["", "", 0]
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const list = text.slice(start, end)
    // The file may have changed since it was read.
    if (start < at || list !== module?.source.text.slice(start, end)) continue
    rest += `${text.slice(at, start)} `
    lists += `${list}\n`
    at = end
  }
  return { rest: rest + text.slice(at), lists }
}

export function filesScanned(build: Build, scanned: Scanned): Set<string> {
  const scanner = loadScanner(requireCompiled(build).tailwind.loaded)
  // A plain class in a file that only tailfold scans works in dev if some macro has it too.
  const files = new Set(build.scan.sources.map(({ file }) => file))
  for (const file of "files" in scanned ? scanned.files : scanner.filesBelow(scanned.bases)) {
    // Tailwind takes no class names from stylesheets.
    if (!files.has(file) && !file.endsWith(".css")) files.add(realPath(file))
  }
  return files
}

/** The names that Tailwind's scanner finds, inside the macros and outside. */
export function findMentions(build: Build, scanned: Scanned): Mentions {
  const { collection, tailwind } = requireCompiled(build)
  const scanner = loadScanner(tailwind.loaded)
  const modules = new Map(collection.modules.map((module) => [module.source.file, module]))
  const files = filesScanned(build, scanned)
  const mentions = scanned.remembers ? remembered(tailwind) : createMentions()
  const { plain, compiled, searched, noted } = mentions
  const parts = [...files].flatMap((file) => {
    const module = modules.get(file)
    // A file's module is another object after each change.
    const now = { stamp: scanned.remembers && !module ? stampOf(file) : "", module }
    const before = searched.get(file)
    if (before?.stamp === now.stamp && before.module === now.module) return []
    searched.set(file, now)
    return { file, ...splitAt(textOf(file), now.module) }
  })
  const rests = parts.map(({ file, rest }) => ({ file, text: rest }))
  for (const name of scanner.candidatesIn(rests)) plain.add(name)
  const lists = { file: "lists.js", text: parts.map((part) => part.lists).join("") }
  for (const name of scanner.candidatesIn([lists])) compiled.add(name)
  for (const { utilities, kept } of noted.since(collection.lists).added) {
    for (const name of utilities) compiled.add(name)
    for (const name of kept) plain.add(name)
  }
  for (const name of namedInEntry(tailwind)) plain.add(name)
  return mentions
}
