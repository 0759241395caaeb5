import { obtain } from "../../../compiler/maps.js"
import { type Call, isCall, spanOf } from "../../../compiler/read/tree.js"
import type { Tailwind } from "../../../compiler/tailwind/tailwind.js"
import { Draft } from "../draft.js"
import { quoteOf } from "../imports.js"
import type { Script } from "../workspace.js"
import type { Plan } from "./plan.js"
import type { Survey } from "./survey.js"
import type { Literal, Unit } from "./units.js"
import { writeDefinition } from "./write-definition.js"
import { writeInPlace, writeTw } from "./write-literal.js"

/** Writes `twMerge(clsx(…))` as one `cx(…)`, and any other call under its new name. */
function writeCall(draft: Draft, { node }: Unit, converted: Set<object>): void {
  const {
    callee,
    arguments: [inner, other],
  } = node as Call
  const { text } = draft.source
  if (inner && !other && isCall(inner) && converted.has(inner)) {
    const head = { start: spanOf(node).start, end: spanOf(inner).start }
    const tail = { start: spanOf(inner).end, end: spanOf(node).end }
    const gaps = text.slice(spanOf(callee).end, head.end) + text.slice(tail.start, tail.end)
    if (/^\(\s*,?\s*\)$/.test(gaps)) {
      for (const span of [head, tail]) draft.replace(span, "")
      return
    }
  }
  draft.replace(spanOf(callee), draft.macro("cx"))
}

/** The edits that carry out a plan. */
export function writePlan(
  tailwind: Tailwind,
  { units, definitions, meetings }: Survey,
  plan: Plan,
): Draft[] {
  const drafts = new Map<Script, Draft>()
  const draftOf = ({ script }: { script: Script }): Draft =>
    obtain(drafts, script, () => new Draft(script))
  const changed = units.filter((unit) => plan.changes(unit))
  const calls = new Set(changed.filter(({ kind }) => kind === "call").map(({ node }) => node))

  for (const { call, utilities } of plan.pinned.values()) {
    const draft = draftOf(call)
    const sorted = [...utilities]
      .map(({ name }) => name)
      .sort((a, b) => tailwind.positionOf(a).index - tailwind.positionOf(b).index)
    const quote = quoteOf(draft.source.text)
    const list = sorted.join(" ").replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`)
    draft.insert(spanOf(call.node).start, `${draft.macro("cx")}(`)
    draft.insert(spanOf(call.node).end, `, ${quote}${list}${quote})`)
  }
  for (const unit of changed) {
    const draft = draftOf(unit)
    // `cx` refuses half a name in a template, but passes a computed key through.
    for (const node of unit.computed) {
      if (unit.script.tree.parents.get(node)?.type === "ObjectProperty") continue
      draft.insert(spanOf(node).start, "{ [")
      draft.insert(spanOf(node).end, "]: true }")
    }
    const definition = definitions.get(unit)
    if (definition) writeDefinition(draft, definition)
    else if (unit.kind === "call") writeCall(draft, unit, calls)
    else if (unit.kind === "template") {
      draft.insert(spanOf(unit.node).start, `${draft.macro("cx")}(`)
      draft.insert(spanOf(unit.node).end, ")")
    }
  }
  // A literal in a branch that never runs was not met, but it is compiled all the same.
  const literals = new Set<Literal>([
    ...changed.flatMap((unit) => unit.literals),
    ...[...meetings.pieces.values()].flatMap(({ literal, unit }) =>
      plan.changes(unit) ? [literal] : [],
    ),
  ])
  for (const literal of literals) {
    if (literal.unit.library?.isMacro) continue
    const isAlone = literal.unit.kind === "literal" && plan.changes(literal.unit)
    ;(isAlone ? writeTw : writeInPlace)(tailwind, plan, draftOf(literal), literal)
  }
  return [...drafts.values()]
}
