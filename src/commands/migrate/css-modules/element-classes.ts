import type { JSXAttribute, JSXOpeningElement, Node } from "@babel/types"
import type { Script } from "../../../compiler/edit/script.js"
import type { Place } from "../../../compiler/errors/diagnostic.js"
import { obtain } from "../../../compiler/maps.js"
import { tokenize } from "../../../compiler/read/list.js"
import { placeOf } from "../../../compiler/read/reader.js"
import { type Binding, bindingOf, roleOf } from "../../../compiler/read/scope.js"
import { MACRO_SPECIFIER } from "../../../compiler/read/specifier.js"
import {
  ancestorsOf,
  elementTypeOf,
  isCall,
  isMember,
  literalKey,
  memberOf,
  perTree,
  spanOf,
  type Tree,
  tagOf,
} from "../../../compiler/read/tree.js"
import { isClassName } from "./class-attributes.js"
import { type Declarations, elementsIn, type Located } from "./declarations.js"
import type { Use } from "./modules.js"

/** A class name in the source. It has a level if a macro compiles it. */
export interface Token {
  name: string
  place: Place
  level: number | undefined
}

function rootOf(node: Node): Node {
  if (isCall(node)) return rootOf(node.callee)
  if (node.type === "TaggedTemplateExpression") return rootOf(node.tag)
  return isMember(node) ? rootOf(node.object) : node
}

/** The innermost macro call around a node, with the macro's name. */
export function macroAround(tree: Tree, node: Node): { call: Node; name: string } | undefined {
  for (const call of ancestorsOf(tree, node)) {
    if (!isCall(call) && call.type !== "TaggedTemplateExpression") continue
    const root = rootOf(call)
    const binding = root.type === "Identifier" ? bindingOf(tree, root) : undefined
    // A string that is handed to any other function, such as a definition, stays as it is.
    const isMacro = binding?.kind === "import" && binding.specifier === MACRO_SPECIFIER
    return isMacro ? { call, name: binding.imported } : undefined
  }
  return undefined
}

function levelOf({ source, tree }: Script, node: Node): number | undefined {
  const call = macroAround(tree, node)?.call
  const text = call && source.text.slice(spanOf(call).start, spanOf(call).end)
  if (text === undefined) return undefined
  return Number((/^[\w$.]+\.level\((-?\d+)/.exec(text) ?? /\blevel: *(-?\d+)/.exec(text))?.[1] ?? 0)
}

const childrenByNode = perTree((tree) => {
  const found = new Map<Node, Node[]>()
  for (const [child, parent] of tree.parents) obtain(found, parent, () => []).push(child)
  return found
})

const childrenOf = (tree: Tree, node: Node): Node[] => childrenByNode(tree).get(node) ?? []

/**
 * Everything that may be on one element: from its own attribute, from inside its component and from
 * the callers of the component that it stands in. It errs towards too much.
 */
export class ElementClasses {
  readonly tokens: Token[] = []
  readonly uses: Use[] = []
  /** Nothing once the element may be of any type. */
  tags: Set<string> | undefined = new Set()
  /** Components whose source is not in the project. */
  readonly foreignComponents: Located<JSXOpeningElement>[] = []
  readonly #declarations: Declarations
  readonly #usesByNode: Map<Node, Use>
  readonly #seen: Set<Node>

  constructor(declarations: Declarations, uses: Map<Node, Use>, without: Iterable<Node> = []) {
    this.#declarations = declarations
    this.#usesByNode = uses
    this.#seen = new Set(without)
  }

  #isNew(node: Node): boolean {
    return !this.#seen.has(node) && Boolean(this.#seen.add(node))
  }

  /** Adds what an element has through one prop. */
  addElement(element: Located<JSXOpeningElement>, prop = "className"): this {
    this.#attributes(element, prop, true)
    this.#inside(element)
    return this
  }

  #attributes({ script, node }: Located<JSXOpeningElement>, prop: string, outwards: boolean): void {
    const isProp = ({ name }: JSXAttribute): boolean =>
      name.name === prop || (prop === "className" && name.name === "class")
    const last = node.attributes.findLastIndex(
      (each) => each.type === "JSXAttribute" && isProp(each),
    )
    for (const attribute of node.attributes.slice(Math.max(0, last))) {
      if (attribute.type === "JSXAttribute") {
        if (attribute.value && isProp(attribute)) this.#gather(script, attribute.value, outwards)
      } else if (last === -1 && outwards && attribute.argument.type === "Identifier")
        this.#callers(bindingOf(script.tree, attribute.argument), prop)
    }
  }

  /** Adds what a component puts on the elements to which it may hand its `className`. */
  #inside(element: Located<JSXOpeningElement>): void {
    if (!this.#isNew(element.node)) return
    const tag = tagOf(element.node)
    if (tag) {
      this.tags?.add(tag)
      return
    }
    const values = this.#declarations.valuesOf(element.script, elementTypeOf(element.node).node)
    const inner = values.flatMap(elementsIn)
    if (inner.length === 0) this.tags = undefined
    if (values.length === 0) this.foreignComponents.push(element)
    // A component without elements may be made by `styled`.
    for (const { script, node } of inner.length === 0 ? values : [])
      this.#gather(script, node, false)
    for (const each of inner) {
      const takesClasses = each.node.attributes.some((attribute) => {
        if (attribute.type === "JSXSpreadAttribute") return true
        const { start, end } = spanOf(attribute.value ?? attribute)
        return isClassName(each.script.source.text.slice(start, end).replace(/"[^"]*"/g, ""))
      })
      if (!takesClasses) continue
      this.#attributes(each, "className", false)
      this.#inside(each)
    }
  }

  #callers(binding: Binding | undefined, prop: string): void {
    if (binding?.kind !== "parameter" || !this.#isNew(binding.id)) return
    for (const caller of this.#declarations.callersOf(binding.owner))
      this.#attributes(caller, prop, true)
  }

  #addTokens(script: Script, node: Node, text: string): void {
    const level = levelOf(script, node)
    for (const token of tokenize(text)) {
      const isKept = level !== undefined && token.startsWith(".")
      const name = isKept ? token.slice(1) : token
      this.tokens.push({ name, place: placeOf(script, node), level: isKept ? undefined : level })
    }
  }

  #gather(script: Script, node: Node, outwards: boolean): void {
    if (!this.#isNew(node)) return
    const { tree } = script
    const use = this.#usesByNode.get(node)
    if (use) this.uses.push(use)
    else if (node.type === "StringLiteral") this.#addTokens(script, node, node.value)
    else if (node.type === "TemplateElement") this.#addTokens(script, node, node.value.raw)
    else if (node.type === "Identifier") {
      const parent = tree.parents.get(node) as Node
      const binding = roleOf(tree, node) === "value" ? bindingOf(tree, node) : undefined
      if (parent.type === "ObjectProperty" && parent.key === node && !parent.computed) {
        // As in `clsx({ hidden: isClosed })`.
        if (!/Literal|Object/.test(parent.value.type)) this.#addTokens(script, node, node.name)
      } else if (binding?.kind === "parameter") {
        const [step] = binding.path
        const member = memberOf(tree, node)
        const prop = step && "key" in step ? step.key : member && literalKey(member.property)
        if (outwards && isClassName(prop)) this.#callers(binding, prop as string)
      } else if (binding?.kind === "variable" && binding.init) {
        const source =
          binding.init.type === "Identifier" ? bindingOf(tree, binding.init) : undefined
        if (outwards && isClassName(node.name)) this.#callers(source, node.name)
        this.#gather(script, binding.init, outwards)
      } else if (binding) {
        for (const value of this.#declarations.valuesOf(script, node))
          this.#gather(value.script, value.node, false)
      }
    } else {
      const test = node.type === "ConditionalExpression" ? node.test : undefined
      const isComparison = node.type === "BinaryExpression" && node.operator !== "+"
      for (const child of isComparison ? [] : childrenOf(tree, node))
        if (child !== test) this.#gather(script, child, outwards)
    }
  }
}
