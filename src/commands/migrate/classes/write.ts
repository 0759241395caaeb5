import type { Node, TemplateLiteral } from "@babel/types"
import type { Script } from "../../../compiler/edit/script.js"
import { quoteOf } from "../../../compiler/edit/script.js"
import type { Span } from "../../../compiler/errors/diagnostic.js"
import { type Call, isCall, spanOf, type Tree, userOf } from "../../../compiler/read/syntax/tree.js"
import type { Tailwind } from "../../../compiler/tailwind/tailwind.js"
import { Draft } from "../draft.js"
import type { Plan } from "./plan.js"
import { writeDefinition } from "./write-definition.js"
import { escapeFor, literalAt, literalsIn, writeInPlace, writeTw } from "./write-literal.js"

/** Whether a template makes one name that cannot be a utility, such as `input-${name}`. */
function makesOwnName(tailwind: Tailwind, { quasis, expressions }: TemplateLiteral): boolean {
  const stem = quasis[0]?.value.raw ?? ""
  if (expressions.length === 0 || quasis.some(({ value }) => /\s/.test(value.raw))) return false
  if (/^[\w-]+:$/.test(stem)) return !tailwind.utility(`${stem}flex`) && stem !== tailwind.prefix
  const { utilities } = tailwind.system
  const roots = [...utilities.keys("functional"), ...utilities.keys("static")]
  return (
    /^\w[\w-]*$/.test(stem) &&
    !roots.some((root) => root.startsWith(stem) || stem.startsWith(`${root}-`))
  )
}

/** `cx` refuses half a name in a template, but passes a computed key through. */
function passOwnNames(tailwind: Tailwind, draft: Draft, tree: Tree, call: Call): void {
  const parents = new Set(literalsIn(tree, spanOf(call)).map((node) => tree.parents.get(node)))
  for (const node of parents) {
    if (node?.type !== "TemplateLiteral" || !makesOwnName(tailwind, node)) continue
    let user: Node = userOf(tree, node)
    while (/^(?:Conditional|Logical|Array)Expression$/.test(user.type)) user = userOf(tree, user)
    if (user !== call) continue
    draft.insert(spanOf(node).start, "{ [")
    draft.insert(spanOf(node).end, "]: true }")
  }
}

/** Writes `twMerge(clsx(…))` as one `cx(…)`, and any other call under its new name. */
function writeCall(draft: Draft, call: Call, isConverted: (node: Node) => boolean): void {
  const [inner, other] = call.arguments
  const { text } = draft.source
  if (inner && !other && isCall(inner) && isConverted(inner)) {
    const head = { start: spanOf(call).start, end: spanOf(inner).start }
    const tail = { start: spanOf(inner).end, end: spanOf(call).end }
    const gaps = text.slice(spanOf(call.callee).end, head.end) + text.slice(tail.start, tail.end)
    if (/^\(\s*,?\s*\)$/.test(gaps)) {
      for (const span of [head, tail]) draft.replace(span, "")
      return
    }
  }
  draft.replace(spanOf(call.callee), draft.macro("cx"))
}

function wrapInCx(draft: Draft, { start, end }: Span, more = ""): void {
  draft.insert(start, `${draft.macro("cx")}(`)
  draft.insert(end, `${more})`)
}

/** The edits that carry out a plan in one file. */
export function writePlan(tailwind: Tailwind, plan: Plan, script: Script): Draft {
  const { tree, source } = script
  const draft = new Draft(script)
  const units = plan.unitsIn(source.file).filter((unit) => plan.converts(unit))
  const revisions = new Map(plan.revisions.get(source.file))
  const isAt = (node: Node, { start, end }: Span): boolean =>
    node.start === start && node.end === end

  for (const { place, names } of plan.restated.values()) {
    if (place.source !== source) continue
    const indexOf = (name: string): number => tailwind.positionOf(name).index
    const list = [...names].sort((a, b) => indexOf(a) - indexOf(b)).join(" ")
    const quote = quoteOf(source.text)
    wrapInCx(draft, place, `, ${quote}${escapeFor(quote, list)}${quote}`)
  }
  for (const { kind, place, definition } of units) {
    if (kind === "template") wrapInCx(draft, place)
    else if (kind === "string") {
      const literal = literalAt(tree, place) as Node
      const { start } = spanOf(literal)
      writeTw(draft, tree, literal, revisions.get(start)?.respelling ?? new Map())
      revisions.delete(start)
    } else {
      const call = tree.calls.find((node) => isAt(node, place)) as Call
      if (definition) writeDefinition(draft, script, call, definition)
      else {
        passOwnNames(tailwind, draft, tree, call)
        writeCall(draft, call, (node) => units.some((unit) => isAt(node, unit.place)))
      }
    }
  }
  for (const edits of units.flatMap((unit) => [...(plan.inlined.get(unit)?.values() ?? [])]))
    for (const edit of edits) draft.replace(edit, edit.text)
  for (const { place, respelling, unit } of revisions.values())
    if (!unit?.refusal) writeInPlace(draft, tree, literalAt(tree, place) as Node, respelling)
  return draft.finish()
}
