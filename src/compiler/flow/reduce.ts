import type {
  Class,
  Function as FunctionNode,
  JSXElement,
  Node,
  ObjectExpression,
  TemplateLiteral,
} from "@babel/types"
import { scalarOf } from "../read/constants.js"
import { CLASS_PROPS } from "../read/definition.js"
import { specifierOf } from "../read/imports.js"
import { placeOf, type Reader } from "../read/reader.js"
import { returnedBy } from "../read/scope.js"
import {
  type Call,
  closest,
  isCall,
  isFunction,
  isMember,
  literalKey,
  tagOf,
  unwrap,
} from "../read/tree.js"
import {
  type Expression,
  FALSE,
  type FunctionExpression,
  type Property,
  TRUE,
  UNDEFINED,
  UNKNOWN,
  type Variable,
} from "./expression.js"
import { reduceMacro } from "./reduce-macros.js"
import { Names } from "./reduce-names.js"

const isClass = (node: Node): node is Class =>
  node.type === "ClassDeclaration" || node.type === "ClassExpression"

const not = (test: Expression): Expression =>
  test === UNKNOWN ? UNKNOWN : { kind: "if", test, yes: FALSE, no: TRUE }

export function memberOf(of: Expression, key: Expression | string): Expression {
  return of === UNKNOWN ? UNKNOWN : { kind: "member", of, key }
}

/** Turns the nodes of one file into expressions, each once. */
export class Reducer {
  readonly reader: Reader
  readonly #names = new Names(this)
  readonly #known = new Map<Node, Expression>()
  readonly #instances = new Map<Node, Variable>()

  constructor(reader: Reader) {
    this.reader = reader
  }

  imported(specifier: string, name: string): Expression {
    return { kind: "import", importer: this.reader.source.file, specifier, name }
  }

  reduce(expression: Node | null | undefined): Expression {
    if (!expression) return UNDEFINED
    const node = unwrap(expression)
    let known = this.#known.get(node)
    if (known) return known
    known = isFunction(node) || isClass(node) ? this.#function(node) : this.#reduce(node)
    this.#known.set(node, known)
    return known
  }

  /** The function in whose calls a node is evaluated. A class counts as a function of its props. */
  functionAround(node: Node): FunctionExpression | undefined {
    const owner = closest(this.reader.tree, node, (each) => isFunction(each) || isClass(each))
    return owner && (this.reduce(owner) as FunctionExpression)
  }

  #function(node: FunctionNode | Class): FunctionExpression {
    const reduced: FunctionExpression = {
      kind: "function",
      outer: undefined,
      results: [],
      sites: [],
    }
    this.#known.set(node, reduced)
    reduced.outer = this.functionAround(node)
    if (isClass(node)) {
      const callee = memberOf(this.#instance(node), "render")
      const render = { kind: "call", callee, args: [], place: placeOf(this.reader, node) } as const
      reduced.sites.push({ ...render, args: [] })
      reduced.results.push(reduced.sites[0] as Expression)
    } else reduced.results = returnedBy(this.reader.tree, node).map((each) => this.reduce(each))
    return reduced
  }

  /** `this` in a class: its props, methods and fields. */
  #instance(node: Class): Variable {
    const known = this.#instances.get(node)
    if (known) return known
    const owner = this.reduce(node) as FunctionExpression
    const instance: Variable = this.#instances.get(node) ?? {
      kind: "variable",
      owner,
      value: UNKNOWN,
    }
    if (this.#instances.has(node)) return instance
    this.#instances.set(node, instance)
    const properties: Property[] = [
      { spread: UNKNOWN },
      { key: "props", value: { kind: "parameter", owner, index: 0 } },
    ]
    instance.value = { kind: "object", properties }
    for (const member of node.body.body) {
      const isNamed = member.type === "ClassMethod" || member.type === "ClassProperty"
      const key = isNamed && !member.static ? literalKey(member.key, member.computed) : undefined
      if (!isNamed || key === undefined || key === "props") continue
      const value = member.type === "ClassMethod" ? this.#method(member) : this.reduce(member.value)
      properties.push({ key, value })
    }
    return instance
  }

  #method(node: FunctionNode & { kind: string }): Expression {
    const callee = this.reduce(node)
    if (node.kind !== "get") return callee
    return { kind: "call", callee, args: [], place: placeOf(this.reader, node) }
  }

  #key(key: Node, computed: boolean | undefined): Expression | string {
    return literalKey(key, computed) ?? this.reduce(key)
  }

  #object({ properties }: ObjectExpression): Expression {
    return {
      kind: "object",
      properties: properties.map((each): Property => {
        if (each.type === "SpreadElement") return { spread: this.reduce(each.argument) }
        const value = each.type === "ObjectProperty" ? this.reduce(each.value) : this.#method(each)
        return { key: this.#key(each.key, each.computed), value }
      }),
    }
  }

  #children(nodes: Node[]): Expression {
    const items = nodes.filter(({ type }) => type !== "JSXText").map((each) => this.reduce(each))
    return items.length > 1 ? { kind: "array", items } : (items[0] ?? UNKNOWN)
  }

  #element({ openingElement, children }: JSXElement): Expression {
    const { name, attributes } = openingElement
    const isTag = tagOf(openingElement) !== undefined
    const properties = attributes.flatMap((attribute): Property[] => {
      if (attribute.type === "JSXSpreadAttribute")
        return [{ spread: this.reduce(attribute.argument) }]
      const key = attribute.name.type === "JSXIdentifier" ? attribute.name.name : ""
      if (isTag && !CLASS_PROPS.includes(key)) return []
      return [{ key, value: attribute.value ? this.reduce(attribute.value) : TRUE }]
    })
    if (!isTag && children.length > 0)
      properties.push({ key: "children", value: this.#children(children) })
    return {
      kind: "element",
      type: isTag ? undefined : this.reduce(name),
      props: { kind: "object", properties },
      place: placeOf(this.reader, name),
    }
  }

  #join(items: Expression[], node: Node): Expression {
    if (items.every((item) => item === UNKNOWN)) return UNKNOWN
    return {
      kind: "join",
      items,
      isMacro: false,
      callerProps: [],
      place: placeOf(this.reader, node),
    }
  }

  #template(node: TemplateLiteral): Expression {
    const { quasis, expressions } = node
    const [only] = quasis
    if (only && expressions.length === 0) return this.#text(only.value.cooked ?? "", node)
    const items = quasis.flatMap((quasi, index) => {
      // Half a name, as in `p-${n}`, is no class.
      let text = quasi.value.cooked ?? ""
      if (index > 0) text = text.replace(/^\S+/, "")
      if (index < expressions.length) text = text.replace(/\S+$/, "")
      const hole = expressions[index]
      const isGlued = /\S$/.test(quasi.value.raw) && hole?.type !== "ConditionalExpression"
      return [
        ...(text.trim() ? [this.#text(text, quasi)] : []),
        ...(hole ? [isGlued ? UNKNOWN : this.reduce(hole)] : []),
      ]
    })
    return this.#join(items, node)
  }

  #text(text: string, node: Node): Expression {
    return { kind: "text", text, place: placeOf(this.reader, node) }
  }

  #call(node: Call): Expression {
    const specifier = specifierOf(node)
    if (specifier !== undefined) return this.imported(specifier, "*")
    const args = node.arguments.map((each) => this.reduce(each))
    return {
      kind: "call",
      callee: this.reduce(node.callee),
      args,
      place: placeOf(this.reader, node),
    }
  }

  /** A long sum leans to the left, and is walked without recursion. */
  #sum(node: Node): Expression {
    const items: Expression[] = []
    let left = node
    for (; left.type === "BinaryExpression" && left.operator === "+"; left = unwrap(left.left))
      items.push(this.reduce(left.right))
    return this.#join([this.reduce(left), ...items.reverse()], node)
  }

  #reduce(node: Node): Expression {
    const macro = this.reader.macros.get(node)
    if (macro) return reduceMacro(this, macro)
    if (this.reader.uses.has(node)) return UNKNOWN
    const scalar = scalarOf(node)
    if (scalar) return { kind: "scalar", value: scalar.value as number }
    if (isCall(node)) return this.#call(node)
    if (isMember(node))
      return memberOf(this.reduce(node.object), this.#key(node.property, node.computed))
    switch (node.type) {
      case "Identifier":
      case "JSXIdentifier":
        return this.#names.reduce(node)
      case "StringLiteral":
        return this.#text(node.value, node)
      case "TemplateLiteral":
        return this.#template(node)
      case "ThisExpression": {
        const owner = closest(this.reader.tree, node, isClass)
        return owner ? this.#instance(owner as Class) : UNKNOWN
      }
      case "JSXMemberExpression":
        return memberOf(this.reduce(node.object), node.property.name)
      case "JSXExpressionContainer":
        return this.reduce(node.expression)
      case "JSXElement":
        return this.#element(node)
      case "JSXFragment":
        return this.#children(node.children)
      case "ObjectExpression":
        return this.#object(node)
      case "ArrayExpression":
        return { kind: "array", items: node.elements.map((each) => this.reduce(each)) }
      case "SpreadElement":
        return { kind: "spread", of: this.reduce(node.argument) }
      case "ConditionalExpression": {
        const [yes, no] = [this.reduce(node.consequent), this.reduce(node.alternate)]
        return { kind: "if", test: this.reduce(node.test), yes, no }
      }
      case "LogicalExpression": {
        const [left, right] = [this.reduce(node.left), this.reduce(node.right)]
        if (node.operator === "&&") return { kind: "if", test: left, yes: right, no: FALSE }
        return { kind: "fallback", operator: node.operator, value: left, fallback: right }
      }
      case "BinaryExpression": {
        if (node.operator === "+") return this.#sum(node)
        if (node.operator !== "===" && node.operator !== "!==") return UNKNOWN
        const equals = {
          kind: "equals",
          left: this.reduce(node.left),
          right: this.reduce(node.right),
        } as const
        return node.operator === "===" ? equals : not(equals)
      }
      case "UnaryExpression":
        return node.operator === "!" ? not(this.reduce(node.argument)) : UNKNOWN
      case "AwaitExpression":
        return this.reduce(node.argument)
      case "AssignmentExpression":
        return this.reduce(node.right)
      case "SequenceExpression":
        return this.reduce(node.expressions.at(-1))
      default:
        return UNKNOWN
    }
  }
}
