import { obtain } from "../../../compiler/maps.js"
import { bindingOf, roleOf } from "../../../compiler/read/scope.js"
import { spanOf } from "../../../compiler/read/tree.js"
import type { Script } from "../../shared/workspace.js"
import type { Draft } from "../draft.js"
import { lineBreakOf } from "../imports.js"
import { type Candidate, camelCase } from "./candidates.js"
import type { Use } from "./modules.js"

/** A list that is longer than this would crowd its element, so it gets a name. */
const INLINE_LENGTH = 60

function listOf(draft: Draft, { effects, globals, level }: Candidate): string {
  const names = [...effects.map(({ entry }) => entry.name), ...globals.map((name) => `.${name}`)]
  return `${draft.macro("tw")}${level > 0 ? `.level(${level})` : ""}\`${[...new Set(names)].join(" ")}\``
}

/** The suffix keeps a class such as `.default` or `.window` from becoming a word that means something. */
function freeName({ tree }: Script, className: string, taken: Set<string>): string {
  const stem = `${camelCase(className).replace(/^\d|^$/, "_$&")}Class`
  const isUsed = (name: string): boolean =>
    taken.has(name) ||
    (tree.names.get(name) ?? []).some((id) => roleOf(tree, id) !== "label" || bindingOf(tree, id))
  let name = stem
  for (let count = 2; isUsed(name); count++) name = stem + count
  taken.add(name)
  return name
}

/** Where the code starts after a file's first imports, with the comments that belong to it. */
function startOfCode({ source, tree }: Script): { offset: number; semicolon: string } {
  const { body } = tree.program
  const first = body.findIndex(({ type }) => type !== "ImportDeclaration")
  const last = body[first - 1]
  if (!last) return { offset: body[0]?.start ?? 0, semicolon: "" }
  const { end } = spanOf(last)
  const gap = /^(?:[ \t]*\/\/.*)?\s*/.exec(source.text.slice(end))?.[0] ?? ""
  return { offset: end + gap.length, semicolon: source.text[end - 1] === ";" ? ";" : "" }
}

/** Puts lists in the place of a script's uses: inline, or as constants below its imports. */
export function replaceUses(
  script: Script,
  draft: Draft,
  converted: Candidate[],
  commentsOf: (candidate: Candidate) => string[],
): void {
  const uses = new Map<Candidate, Use[]>()
  for (const candidate of converted) {
    for (const use of candidate.uses)
      if (use.script === script) obtain(uses, candidate, () => []).push(use)
  }
  const { offset, semicolon } = startOfCode(script)
  const lines: string[] = []
  const taken = new Set<string>()
  for (const [candidate, own] of uses) {
    const list = listOf(draft, candidate)
    const comments = commentsOf(candidate).flatMap((text) => text.split(/\r\n?|\n/))
    const isInline = own.length === 1 && comments.length === 0 && list.length <= INLINE_LENGTH
    const text = isInline ? list : freeName(script, candidate.local.name, taken)
    if (!isInline) {
      const cleaned = comments.map((line) => line.replace(/^\s*\*?\s*/, "").trim()).filter(Boolean)
      lines.push(...cleaned.map((line) => `// ${line}`), `const ${text} = ${list}${semicolon}`)
    }
    for (const { node, name } of own) {
      const parent = script.tree.parents.get(node)
      const isShorthand = parent?.type === "ObjectProperty" && parent.shorthand
      draft.replace(spanOf(node), isShorthand ? `${name}: ${text}` : text)
    }
  }
  if (lines.length > 0)
    draft.insert(offset, [...lines, "", ""].join(lineBreakOf(script.source.text)))
}
