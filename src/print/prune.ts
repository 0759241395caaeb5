import fs from "node:fs"
import postcss, { type Container, type Node, type Root, type Rule } from "postcss"
import type { Module } from "../collect/module.js"
import { realPath } from "../files/paths.js"
import { obtain } from "../maps.js"
import { type Build, requireCompiled } from "../project.js"
import { loadScanner } from "../tailwind/scanner.js"
import { classesIn, createUtilityTest } from "./host-sheet.js"

// Tailwind's scanner sees the text inside the macros, and prints those utilities a second time.
// They are taken out of its output here. Theme variables, keyframes and `@property` rules stay,
// since the compiled classes need the same ones. Every doubt is settled by keeping the rule.

/** What Tailwind has scanned: the very files, or the folders where its automatic detection starts. */
export type Scanned = { files: string[] } | { bases: string[] }

interface Mentions {
  /** Names that are written somewhere outside the macros, or that compiled code keeps. */
  plain: Set<string>
  /** Names that are written inside the macros. */
  compiled: Set<string>
}

/** Tailwind passes over a file that it cannot read, and decodes nothing but UTF-8. */
function textOf(file: string): string {
  try {
    return fs.readFileSync(file, "utf8")
  } catch {
    return ""
  }
}

/** Splits a file's text into what is left after compiling, and the lists. */
function splitLists(text: string, module: Module | undefined): { rest: string; lists: string } {
  let [rest, lists, at] = ["", "", 0]
  for (const { start, end } of module?.compiledSpans.toSorted((a, b) => a.start - b.start) ?? []) {
    const list = text.slice(start, end)
    // The file may have changed since it was read.
    if (start < at || list !== module?.source.text.slice(start, end)) continue
    rest += `${text.slice(at, start)} `
    lists += `${list}\n`
    at = end
  }
  return { rest: rest + text.slice(at), lists }
}

function findMentions(build: Build, scanned: Scanned): Mentions | undefined {
  const { collection, tailwind } = requireCompiled(build)
  const scanner = loadScanner(tailwind.loaded)
  if (!scanner) return undefined
  const modules = new Map(collection.modules.map((module) => [module.source.file, module]))
  // A plain class in a file that only tailfold scans works in dev if some macro has it too.
  const files = new Set(build.scan.sources.map(({ file }) => file))
  for (const file of "files" in scanned ? scanned.files : scanner.filesBelow(scanned.bases)) {
    // Tailwind takes no class names from stylesheets.
    if (!files.has(file) && !file.endsWith(".css")) files.add(realPath(file))
  }
  const parts = [...files].map((file) => ({ file, ...splitLists(textOf(file), modules.get(file)) }))
  const plain = new Set(scanner.candidatesIn(parts.map(({ file, rest }) => ({ file, text: rest }))))
  const compiled = new Set(
    scanner.candidatesIn([{ file: "lists.js", text: parts.map(({ lists }) => lists).join("") }]),
  )
  for (const { utilities, kept } of collection.lists) {
    for (const name of utilities) compiled.add(name)
    for (const name of kept) plain.add(name)
  }
  // The safelist, and the user's own rules.
  postcss.parse(tailwind.support.baseline, { map: false }).walkRules(({ selector }) => {
    for (const name of classesIn(selector)) plain.add(name)
  })
  return { plain, compiled }
}

function isOutermost({ parent }: Node): boolean {
  return parent === undefined || (parent.type !== "rule" && isOutermost(parent as Node))
}

/** Removes a node, and the conditions that held nothing else. An empty layer still has its place. */
function remove(node: Node): void {
  const parent = node.parent as Container & { name?: string }
  node.remove()
  if (parent.type === "atrule" && parent.name !== "layer" && parent.nodes?.length === 0)
    remove(parent)
}

/** Removes from Tailwind's finished stylesheet the utilities that only macros mention. */
export function pruneUtilities(root: Root, build: Build, scanned: Scanned): void {
  const mentions = findMentions(build, scanned)
  if (!mentions) return
  const { plain, compiled } = mentions
  const { system } = requireCompiled(build).tailwind
  const answers = new Map<string, boolean>()
  const isUtility = (name: string): boolean =>
    obtain(answers, name, () => compiled.has(name) || Boolean(system.candidatesToCss([name])[0]))

  const mayBeUtility = createUtilityTest(root)
  const changes = new Map<Rule, string[]>()
  let isSure = true
  root.walkRules((rule) => {
    if (!mayBeUtility(rule) || !isOutermost(rule)) return
    // A minifier joins the selectors of equal rules, so each is judged by itself.
    const { selectors } = rule
    const needed = selectors.filter((selector) => {
      // Any utility that the selector names may be the one that the rule was printed for.
      const owners = classesIn(selector).filter(isUtility)
      if (owners.length === 0 || owners.some((name) => plain.has(name))) return true
      // A utility that was seen nowhere shows that Tailwind reads more files than were given.
      isSure &&= owners.some((name) => compiled.has(name))
      return false
    })
    if (needed.length < selectors.length) changes.set(rule, needed)
  })
  if (!isSure) return
  for (const [rule, selectors] of changes) {
    if (selectors.length > 0) rule.selectors = selectors
    else remove(rule)
  }
}
