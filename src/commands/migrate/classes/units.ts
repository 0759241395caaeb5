import type { Node, TemplateLiteral } from "@babel/types"
import type { Place } from "../../../compiler/errors/diagnostic.js"
import { obtain } from "../../../compiler/maps.js"
import type { Library } from "../../../compiler/read/class-libraries.js"
import { isPadded } from "../../../compiler/read/classes.js"
import { tokenize } from "../../../compiler/read/list.js"
import { isCall, spanOf, unwrap, userOf } from "../../../compiler/read/tree.js"
import type { Script } from "../workspace.js"

/** Code that is converted as a whole or not at all. */
export interface Unit {
  id: number
  /** These become `cx()`, `variants()`, `tw` and a template inside `cx()`. */
  kind: "call" | "definition" | "literal" | "template"
  script: Script
  node: Node
  library?: Library
  /** Why it must stay as it is. */
  refusal?: { reason: string; hint?: string }
  /** The literals that it compiles. A definition's are only known from its pieces. */
  literals: Literal[]
  /** Its templates that make up a class name of the project's own, such as `input-${name}`. */
  computed: Set<Node>
  /** The calls and definitions that its classes are handed to. */
  passes: Set<Unit>
  /** Definitions that can only be converted together with this one. */
  relatives: Set<Unit>
}

/** A string, a part of a template, or the key of an object. */
export interface Literal {
  id: number
  script: Script
  node: Node
  text: string
  /** Its class names, without any that are glued to a neighbour. */
  tokens: string[]
  /** What compiles it, unless a definition does. */
  unit: Unit
}

export const placeOf = ({ script, node }: { script: Script; node: Node }): Place => ({
  source: script.source,
  ...spanOf(node),
})

export function refuse(unit: Unit, reason: string, hint?: string): void {
  if (!unit.library?.isMacro) unit.refusal ??= { reason, hint }
}

/** Whether a template's hole continues the class name on its left, and the one on its right. */
export function gluesOf({ quasis, expressions }: TemplateLiteral, index: number): boolean[] {
  const [hole, left, right] = [expressions[index], quasis[index], quasis[index + 1]]
  if (!hole || !left || !right) return [false, false]
  const touches = /\S$/.test(left.value.raw) || (left.value.raw === "" && index > 0)
  return [
    touches && !isPadded(hole, /^(?:\s|$)/),
    /^\S/.test(right.value.raw) && !isPadded(hole, /(?:^|\s)$/),
  ]
}

const isSum = (node: Node): node is Node & { type: "BinaryExpression" } =>
  node.type === "BinaryExpression" && node.operator === "+"

const isWritten = (node: Node): boolean =>
  node.type === "StringLiteral" || (isSum(node) && isWritten(node.left) && isWritten(node.right))

/** Whether `cx` would compile a child as part of its parent. */
function carries(parent: Node, child: Node): boolean {
  if (parent.type === "ConditionalExpression") return unwrap(parent.test) !== child
  if (parent.type === "LogicalExpression")
    return parent.operator !== "&&" || unwrap(parent.right) === child
  if (parent.type === "ObjectProperty") return parent.key === child
  return (
    /^(?:ArrayExpression|ObjectExpression|TemplateLiteral)$/.test(parent.type) || isWritten(parent)
  )
}

/** The units and literals of a project, each made once. */
export class Units {
  readonly all = new Map<Node, Unit>()
  readonly #literals = new Map<Node, Literal>()
  readonly #libraryAt: (script: Script, callee: Node) => Library | undefined

  constructor(libraryAt: (script: Script, callee: Node) => Library | undefined) {
    this.#libraryAt = libraryAt
  }

  unit(kind: Unit["kind"], script: Script, node: Node, library?: Library): Unit {
    return obtain(this.all, node, () => {
      const links = {
        literals: [],
        computed: new Set<Node>(),
        passes: new Set<Unit>(),
        relatives: new Set<Unit>(),
      }
      const unit = { id: this.all.size, kind, script, node, library, ...links }
      if (library?.refusal) refuse(unit, library.refusal)
      return unit
    })
  }

  /** The call that a node is a literal argument of, or else the outermost template around it. */
  ownerOf(script: Script, node: Node): Unit {
    let template: Node | undefined
    let [child, parent] = [node, userOf(script.tree, node)]
    for (; ; [child, parent] = [parent, userOf(script.tree, parent)]) {
      if (child.type === "TemplateLiteral" && child.expressions.length > 0) template = child
      if (!carries(parent, child)) break
    }
    const isTagged = parent.type === "TaggedTemplateExpression"
    const callee = isCall(parent)
      ? parent.callee
      : isTagged
        ? (parent as { tag: Node }).tag
        : undefined
    const library = callee && unwrap(callee) !== child ? this.#libraryAt(script, callee) : undefined
    if (library?.role === "join" || library?.role === "tag")
      return this.unit("call", script, parent, library)
    if (template) return this.unit("template", script, template)

    const whole = node.type === "TemplateElement" ? userOf(script.tree, node) : node
    const unit = this.unit("literal", script, whole)
    const user = userOf(script.tree, whole)
    if (user.type === "ObjectProperty" && user.key === whole)
      refuse(unit, "It is the key of an object.", "Write the object inside the call.")
    else if (isSum(user) || (user.type === "AssignmentExpression" && user.operator === "+="))
      refuse(unit, "It is joined with `+`.", "Join it with a template or with `cx`.")
    else if (user.type === "TSEnumMember") refuse(unit, "It is the value of an enum.")
    return unit
  }

  literal(script: Script, node: Node, text: string, glued = [false, false]): Literal {
    return obtain(this.#literals, node, () => {
      const whole = text.replace(glued[0] ? /^\S+/ : /^/, "").replace(glued[1] ? /\S+$/ : /^/, "")
      const unit = this.ownerOf(script, node)
      const literal = { id: this.#literals.size, script, node, text, tokens: tokenize(whole), unit }
      unit.literals.push(literal)
      return literal
    })
  }
}
