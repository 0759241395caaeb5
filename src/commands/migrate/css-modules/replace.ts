import { lastLeadingImport, semicolonOf } from "../../../compiler/edit/add-import.js"
import type { Script } from "../../../compiler/edit/script.js"
import { isFreeName, lineBreakOf, numberedName } from "../../../compiler/edit/script.js"
import { obtain } from "../../../compiler/maps.js"
import { spanOf } from "../../../compiler/read/syntax/tree.js"
import type { Draft } from "../draft.js"
import { type ClassPlan, camelCase } from "./class-plan.js"
import type { ClassUse } from "./modules.js"

/** A list that is longer than this would crowd its element, so it gets a name. */
const INLINE_LENGTH = 60

function templateOf(draft: Draft, { effects, globals, level }: ClassPlan): string {
  const names = [...effects.map(({ style }) => style.name), ...globals.map((name) => `.${name}`)]
  return `${draft.macro("tw")}${level > 0 ? `.level(${level})` : ""}\`${[...new Set(names)].join(" ")}\``
}

/** The suffix keeps a class such as `.default` or `.window` from becoming a word that means something. */
function freeName({ tree }: Script, className: string, taken: Set<string>): string {
  const stem = `${camelCase(className).replace(/^\d|^$/, "_$&")}Class`
  const name = numberedName(stem, (each) => !taken.has(each) && isFreeName(tree, each))
  taken.add(name)
  return name
}

/** Where the code starts after a file's first imports, with the comments that belong to it. */
function startOfCode(script: Script): number {
  const last = lastLeadingImport(script)
  if (!last) return script.tree.program.body[0]?.start ?? 0
  const { end } = spanOf(last)
  return end + (/^(?:[ \t]*\/\/.*)?\s*/.exec(script.source.text.slice(end))?.[0].length ?? 0)
}

/** Puts lists in the place of a script's uses: inline, or as constants below its imports. */
export function replaceUses(
  script: Script,
  draft: Draft,
  converted: ClassPlan[],
  commentsOf: (plan: ClassPlan) => string[],
): void {
  const uses = new Map<ClassPlan, ClassUse[]>()
  for (const plan of converted) {
    for (const use of plan.uses) if (use.script === script) obtain(uses, plan, () => []).push(use)
  }
  const semicolon = semicolonOf(script)
  const lines: string[] = []
  const taken = new Set<string>()
  for (const [plan, own] of uses) {
    const list = templateOf(draft, plan)
    const comments = commentsOf(plan).flatMap((text) => text.split(/\r\n?|\n/))
    const isInline = own.length === 1 && comments.length === 0 && list.length <= INLINE_LENGTH
    const text = isInline ? list : freeName(script, plan.local.name, taken)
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
    draft.insert(startOfCode(script), [...lines, "", ""].join(lineBreakOf(script.source.text)))
}
