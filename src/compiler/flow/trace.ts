import type {
  Function as FunctionNode,
  JSXOpeningElement,
  Node,
  ObjectExpression,
} from "@babel/types"
import { obtain } from "../maps.js"
import { type Classes, childrenOf } from "../read/classes.js"
import type { DefinitionMacro } from "../read/definition-macro.js"
import { specifierOf } from "../read/imports.js"
import { placeOf, type Reader } from "../read/reader.js"
import { type Binding, bindingOf, referencesTo, returnedBy, type Step } from "../read/scope.js"
import {
  type Call,
  isCall,
  isFunction,
  isMember,
  literalKey,
  memberOf,
  tagOf,
  unwrap,
  userOf,
} from "../read/tree.js"
import {
  anyOf,
  callersIn,
  type DefinitionFlow,
  type Flow,
  type FunctionFlow,
  isClassProp,
  memberFlow,
  NOTHING,
  type Sequence,
} from "./flow.js"

/** Reduces the expressions of one file to flows, and notes the sequences that it meets. */
export class Tracer {
  readonly sequences: Sequence[] = []
  readonly definitions: DefinitionFlow[] = []
  readonly #reader: Reader
  readonly #flows = new Map<Node | Binding, Flow>()

  constructor(reader: Reader) {
    this.#reader = reader
  }

  imported(specifier: string, name: string): Flow {
    return { kind: "import", importer: this.#reader.source.file, specifier, name }
  }

  flowOf(expression: Node | null | undefined): Flow {
    if (!expression) return NOTHING
    const node = unwrap(expression)
    if (isFunction(node)) return this.#function(node)
    return obtain(this.#flows, node, () => this.#trace(node))
  }

  /** Notes that the element's `className` replaces the lists inside its component. */
  traceElement(element: JSXOpeningElement): void {
    let given: Flow[] = []
    for (const attribute of element.attributes) {
      if (attribute.type === "JSXSpreadAttribute") {
        const spread = this.flowOf(attribute.argument)
        given.push(callersIn(spread).length > 0 ? spread : memberFlow(spread, "className"))
      } else if (attribute.name.type === "JSXIdentifier" && isClassProp(attribute.name.name))
        given = [this.flowOf(attribute.value)]
    }
    const classes = anyOf(given)
    if (classes === NOTHING) return
    const as = element.attributes.find(
      (each) => each.type === "JSXAttribute" && each.name.name === "as",
    )
    this.#sequence(
      [
        this.flowOf(as?.type === "JSXAttribute" ? as.value : undefined),
        tagOf(element) ? NOTHING : this.flowOf(element.name),
        classes,
      ],
      element.name,
    )
  }

  #sequence(all: Flow[], node: Node): Flow {
    const steps = all.filter((step) => step !== NOTHING && step.kind !== "caller")
    if (steps.length > 1) this.sequences.push({ steps, place: placeOf(this.#reader, node) })
    const flow = anyOf(all)
    for (const component of callersIn(flow)) component.of.push(...steps)
    return flow
  }

  #function(node: FunctionNode): FunctionFlow {
    const known = this.#flows.get(node)
    if (known) return known as FunctionFlow
    const flow: FunctionFlow = { kind: "function", of: [] }
    this.#flows.set(node, flow)
    for (const result of returnedBy(this.#reader.tree, node)) flow.of.push(this.flowOf(result))
    return flow
  }

  #classes(classes: Classes, node: Node): Flow {
    if (classes.kind === "list") return { kind: "list", list: classes.list }
    if (classes.kind === "value")
      return classes.spread
        ? memberFlow(this.flowOf(classes.node), undefined)
        : this.flowOf(classes.node)
    if (classes.kind === "entry") return this.flowOf(classes.key)
    const children = childrenOf(classes).map((child) => this.#classes(child, node))
    return classes.kind === "all" ? this.#sequence(children, node) : anyOf(children)
  }

  #definition({ definition, parents, styled, node }: DefinitionMacro): Flow {
    const flow: DefinitionFlow = { kind: "definition", definition, parents: [], inner: NOTHING }
    this.#flows.set(node, flow)
    flow.parents = parents.map((parent) => this.flowOf(parent))
    flow.inner = this.flowOf(styled?.tag)
    const steps = definition.steps.map((step) =>
      anyOf(step.map(({ list }) => ({ kind: "list", list }))),
    )
    this.#sequence(
      [flow.inner, ...flow.parents, ...steps, memberFlow(this.flowOf(styled?.attrs), "className")],
      node,
    )
    this.definitions.push(flow)
    return flow
  }

  #object({ properties }: ObjectExpression): Flow {
    const entries = new Map<string, Flow>()
    const spreads: Flow[] = []
    for (const property of properties) {
      if (property.type === "SpreadElement") spreads.push(this.flowOf(property.argument))
      else {
        const flow = this.flowOf(property.type === "ObjectProperty" ? property.value : property)
        if (flow !== NOTHING)
          entries.set(literalKey(property.key, property.computed) ?? `[${entries.size}]`, flow)
      }
    }
    return anyOf([entries.size > 0 ? { kind: "object", entries } : NOTHING, ...spreads])
  }

  /** A call stands for its callee and arguments. That covers definitions, `memo` and any wrapper. */
  #call(call: Call): Flow {
    const specifier = specifierOf(call)
    if (specifier !== undefined) return this.imported(specifier, "*")
    const callee = unwrap(call.callee)
    let flow = this.flowOf(callee)
    if (isMember(callee) && literalKey(callee.property) === "join")
      flow = memberFlow(this.flowOf(callee.object), undefined)
    for (const argument of call.arguments) {
      const given = this.flowOf(argument)
      const object = unwrap(argument)
      const properties = object.type === "ObjectExpression" ? object.properties : []
      const classes = anyOf(
        properties.map((each) =>
          each.type === "ObjectProperty" && isClassProp(literalKey(each.key, each.computed))
            ? this.flowOf(each.value)
            : NOTHING,
        ),
      )
      if (classes !== NOTHING || callersIn(given).length > 0)
        flow = this.#sequence(
          [
            flow,
            classes,
            anyOf(callersIn(given).map((component) => ({ kind: "caller", component }))),
          ],
          call,
        )
      flow = anyOf([flow, given])
    }
    return flow
  }

  #destructure(flow: Flow, path: Step[]): Flow {
    return path.reduce((of, step) => {
      if ("key" in step) return memberFlow(of, step.key)
      return of.kind === "caller" && step.without.some(isClassProp) ? NOTHING : of
    }, flow)
  }

  /** The members that a component was given by assignment, as in `Card.Title = Title`. */
  #assigned(binding: Binding): Flow {
    const { tree } = this.#reader
    const entries = new Map<string, Flow>()
    for (const reference of referencesTo(tree, binding)) {
      const member = memberOf(tree, reference)
      const key = member && literalKey(member.property, member.computed)
      const user = member && userOf(tree, member)
      if (
        key &&
        /^[A-Z]/.test(key) &&
        user?.type === "AssignmentExpression" &&
        user.left === member
      )
        entries.set(key, this.flowOf(user.right))
    }
    return entries.size > 0 ? { kind: "object", entries } : NOTHING
  }

  #binding(binding: Binding | undefined, name: string): Flow {
    if (!binding || binding.kind === "other") return NOTHING
    if (binding.kind === "import") return this.imported(binding.specifier, binding.imported)
    if (binding.kind === "parameter") {
      return binding.index > 0
        ? NOTHING
        : this.#destructure(
            { kind: "caller", component: this.#function(binding.owner) },
            binding.path,
          )
    }
    const known = this.#flows.get(binding)
    if (known) return known
    // A name that is used in its own definition gets this placeholder, which is filled in below.
    const placeholder: Flow = { kind: "any", of: [] }
    this.#flows.set(binding, placeholder)
    const value =
      binding.kind === "function"
        ? this.#function(binding.node)
        : this.#destructure(this.flowOf(binding.init), binding.path)
    const flow = anyOf([value, /^[A-Z]/.test(name) ? this.#assigned(binding) : NOTHING])
    placeholder.of.push(flow)
    this.#flows.set(binding, flow)
    return flow
  }

  #trace(node: Node): Flow {
    const macro = this.#reader.macros.get(node)
    if (macro)
      return macro.kind === "classes" ? this.#classes(macro.classes, node) : this.#definition(macro)
    if (this.#reader.uses.has(node)) return NOTHING
    if (isCall(node)) return this.#call(node)
    if (isMember(node))
      return memberFlow(this.flowOf(node.object), literalKey(node.property, node.computed))
    const flowsOf = (nodes: (Node | null)[]): Flow[] => nodes.map((each) => this.flowOf(each))
    switch (node.type) {
      case "Identifier":
      case "JSXIdentifier":
        return this.#binding(bindingOf(this.#reader.tree, node), node.name)
      case "JSXMemberExpression":
        return memberFlow(this.flowOf(node.object), node.property.name)
      case "JSXExpressionContainer":
        return this.flowOf(node.expression)
      case "ObjectExpression":
        return this.#object(node)
      case "ArrayExpression": {
        const items = flowsOf(node.elements)
        const entries = new Map(items.map((item, index) => [String(index), item]))
        return anyOf(items) === NOTHING ? NOTHING : anyOf([{ kind: "object", entries }, ...items])
      }
      case "ConditionalExpression":
        return anyOf(flowsOf([node.consequent, node.alternate]))
      case "LogicalExpression":
        return anyOf(flowsOf(node.operator === "&&" ? [node.right] : [node.left, node.right]))
      case "BinaryExpression":
        return node.operator === "+" ? anyOf(flowsOf([node.left, node.right])) : NOTHING
      case "TemplateLiteral":
        return anyOf(flowsOf(node.expressions))
      default:
        return NOTHING
    }
  }
}
