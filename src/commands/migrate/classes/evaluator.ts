import type { JSXElement, Node, ObjectExpression, TemplateLiteral } from "@babel/types"
import { obtain } from "../../../compiler/maps.js"
import { type Library, libraryOf } from "../../../compiler/read/class-libraries.js"
import { scalarOf } from "../../../compiler/read/constants.js"
import { type Binding, bindingOf, returnedBy } from "../../../compiler/read/scope.js"
import {
  isCall,
  isFunction,
  isMember,
  literalKey,
  tagOf,
  unwrap,
} from "../../../compiler/read/tree.js"
import type { Script, Workspace } from "../workspace.js"
import { bindingValue, exportValue, isLibrary } from "./bindings.js"
import { evaluateCall } from "./calls.js"
import { mayStartUtility } from "./claims.js"
import { guardsOf } from "./guards.js"
import { helperOf } from "./helper.js"
import { gluesOf, placeOf, Units } from "./units.js"
import {
  anyOf,
  type Frame,
  get,
  keysSelectedBy,
  mapOptions,
  NOTHING,
  OPEN,
  type Part,
  truthOf,
  type Value,
} from "./value.js"

/** Calls that nest deeper than this are followed without their arguments. */
const DEEPEST_CALL = 8

/** Follows expressions through constants, imports and calls, to the literals that they can hold. */
export class Evaluator {
  readonly workspace: Workspace
  readonly units = new Units((script, callee) => this.libraryAt(script, callee))
  /** Each call of a function that was followed with its arguments. */
  readonly frames: Frame[] = []
  readonly #roots = new Map<Script, Frame>()
  readonly #active = new Set<Node>()

  constructor(workspace: Workspace) {
    this.workspace = workspace
  }

  rootOf(script: Script): Frame {
    return obtain(this.#roots, script, () => ({ script, args: [], depth: 0, cache: new Map() }))
  }

  /** Computes a value once for a frame. One that depends on itself sees nothing there. */
  once(frame: Frame, key: object, compute: () => Value): Value {
    const known = frame.cache.get(key)
    if (known) return known
    frame.cache.set(key, NOTHING)
    const value = compute()
    frame.cache.set(key, value)
    return value
  }

  evaluate(frame: Frame, expression: Node): Value {
    const node = unwrap(expression)
    return this.once(frame, node, () => this.#evaluate(frame, node))
  }

  binding(script: Script, binding: Binding): Value {
    return bindingValue(this, this.rootOf(script), binding)
  }

  libraryAt(script: Script, node: Node): Library | undefined {
    const value = this.evaluate(this.rootOf(script), node)
    // In CommonJS, the module itself is the default export.
    if (value.kind === "external" && value.name === "*" && isLibrary(value.specifier))
      return libraryOf(value.specifier, "default")
    return value.kind === "library" ? value.library : undefined
  }

  member(value: Value, key: string | undefined): Value {
    return mapOptions(value, (each) => {
      if (key === undefined) return get(each, key)
      if (each.kind === "module") return exportValue(this, each.script, key) ?? OPEN
      if (each.kind === "external" && each.name === "*" && isLibrary(each.specifier))
        return { kind: "library", library: libraryOf(each.specifier, key) }
      return each.kind === "library" && each.library.isMacro ? each : get(each, key)
    })
  }

  /** What a function returns. Without `args`, what it returns for any arguments. */
  apply({ node, frame: outer }: Value & { kind: "function" }, args?: Value[]): Value {
    if (this.#active.has(node)) return NOTHING
    const { script } = outer
    const depth = this.#active.size + 1
    const isFollowed = args && depth <= DEEPEST_CALL
    const frame: Frame = isFollowed
      ? { script, owner: node, args, outer, depth, cache: new Map() }
      : this.rootOf(script)
    if (isFollowed) this.frames.push(frame)
    this.#active.add(node)
    const results = returnedBy(script.tree, node).map((result) => this.evaluate(frame, result))
    this.#active.delete(node)
    return anyOf(results)
  }

  #text(frame: Frame, node: Node, text: string, glued?: boolean[]): Value {
    return { kind: "text", literal: this.units.literal(frame.script, node, text, glued) }
  }

  #when(frame: Frame, test: Node, negated: boolean, value: () => Value): Value {
    // A branch that is never taken is still read, since its literals are compiled with their call.
    const guarded: Value = {
      kind: "guarded",
      guards: guardsOf(frame.script, test, negated),
      value: value(),
    }
    return truthOf(this.evaluate(frame, test)) === negated ? NOTHING : guarded
  }

  template(frame: Frame, node: TemplateLiteral, raw = false): Value {
    const { script } = frame
    const stem = node.quasis[0]?.value.raw ?? ""
    const isOneName =
      node.expressions.length > 0 && node.quasis.every(({ value }) => !/\s/.test(value.raw))
    if (isOneName && gluesOf(node, 0)[0] && !mayStartUtility(this.workspace.tailwind, stem)) {
      this.units.ownerOf(script, node).computed.add(node)
      return OPEN
    }
    const items = node.quasis.flatMap((quasi, index): Value[] => {
      const glues = gluesOf(node, index)
      const glued = [gluesOf(node, index - 1)[1] ?? false, glues[0] ?? false]
      const text = this.#text(
        frame,
        quasi,
        (raw ? quasi.value.raw : quasi.value.cooked) ?? "",
        glued,
      )
      const hole = node.expressions[index]
      if (!hole) return [text]
      const half: Value = { kind: "unknown", place: placeOf({ script, node: hole }) }
      return [text, glues.includes(true) ? half : this.evaluate(frame, hole)]
    })
    if (items.length === 1) return items[0] as Value
    return { kind: "join", merge: "none", items, unit: this.units.ownerOf(script, node) }
  }

  #object(frame: Frame, { properties }: ObjectExpression): Value {
    const parts = properties.map((property): Part => {
      if (property.type === "SpreadElement")
        return { spread: () => this.evaluate(frame, property.argument) }
      const { key, computed } = property
      const node = property.type === "ObjectProperty" ? property.value : property
      const [selected, other] = (computed && keysSelectedBy(this.evaluate(frame, key))) || []
      const name = computed ? (other === undefined ? selected : undefined) : literalKey(key)
      const text = (): Value =>
        computed ? this.evaluate(frame, key) : this.#text(frame, key, name ?? "")
      return {
        key: name,
        value: () => this.evaluate(frame, node),
        asClass: () => this.#when(frame, node, false, text),
      }
    })
    return { kind: "object", parts }
  }

  /** The values of an array's elements or of a call's arguments. */
  list(frame: Frame, nodes: (Node | null)[]): Value[] {
    return nodes.flatMap((node) => {
      if (node?.type !== "SpreadElement") return node ? [this.evaluate(frame, node)] : []
      const spread = this.evaluate(frame, node.argument)
      return spread.kind === "array" ? spread.items : [spread]
    })
  }

  #children(frame: Frame, nodes: Node[]): Value {
    const children = nodes.filter(({ type }) => type !== "JSXText")
    return { kind: "array", items: this.list(frame, children) }
  }

  #element(frame: Frame, { openingElement, children }: JSXElement): Value {
    const { name, attributes } = openingElement
    const parts = attributes.map((attribute): Part => {
      if (attribute.type === "JSXSpreadAttribute")
        return { spread: () => this.evaluate(frame, attribute.argument) }
      const { value } = attribute
      return {
        key: attribute.name.type === "JSXIdentifier" ? attribute.name.name : "",
        value: () => (value ? this.evaluate(frame, value) : { kind: "scalar", value: true }),
      }
    })
    if (children.length > 0)
      parts.push({ key: "children", value: () => this.#children(frame, children) })
    const tag = tagOf(openingElement)
    return {
      kind: "element",
      type: () => (tag ? { kind: "scalar", value: tag } : this.evaluate(frame, name)),
      props: { kind: "object", parts },
      place: placeOf({ script: frame.script, node: name }),
    }
  }

  #evaluate(frame: Frame, node: Node): Value {
    const { script } = frame
    const unknown: Value = { kind: "unknown", place: placeOf({ script, node }) }
    const evaluate = (each: Node): Value => this.evaluate(frame, each)
    const scalar = scalarOf(node)
    if (scalar) return { kind: "scalar", value: scalar.value }
    if (isFunction(node)) {
      const library = helperOf(this, script, node)
      return library ? { kind: "library", library } : { kind: "function", node, frame }
    }
    if (isCall(node)) return evaluateCall(this, frame, node)
    if (isMember(node)) {
      const keys = node.computed
        ? keysSelectedBy(evaluate(node.property))
        : [literalKey(node.property)]
      const object = evaluate(node.object)
      const value = anyOf((keys ?? [undefined]).map((key) => this.member(object, key)))
      return value.kind === "unknown" ? unknown : value
    }
    switch (node.type) {
      case "Identifier":
      case "JSXIdentifier": {
        const binding = bindingOf(script.tree, node)
        return binding ? bindingValue(this, frame, binding) : unknown
      }
      case "ThisExpression": {
        let method: Frame | undefined = frame
        while (method && method.owner?.type !== "ClassMethod") method = method.outer
        const props = method?.args[0] ?? OPEN
        return {
          kind: "object",
          parts: [{ spread: () => unknown }, { key: "props", value: () => props }],
        }
      }
      case "JSXMemberExpression":
        return this.member(evaluate(node.object), node.property.name)
      case "TSQualifiedName":
        return this.member(evaluate(node.left), node.right.name)
      case "StringLiteral":
        return this.#text(frame, node, node.value)
      case "TemplateLiteral":
        return this.template(frame, node)
      case "TaggedTemplateExpression":
        return this.libraryAt(script, node.tag)?.role === "tag"
          ? this.template(frame, node.quasi, true)
          : OPEN
      case "ArrayExpression":
        return { kind: "array", items: this.list(frame, node.elements) }
      case "ObjectExpression":
        return this.#object(frame, node)
      case "ConditionalExpression":
        return anyOf([
          this.#when(frame, node.test, false, () => evaluate(node.consequent)),
          this.#when(frame, node.test, true, () => evaluate(node.alternate)),
        ])
      case "LogicalExpression": {
        const right = evaluate(node.right)
        if (node.operator === "&&") {
          const falsy: Value = truthOf(evaluate(node.left))
            ? NOTHING
            : { kind: "scalar", value: false }
          return anyOf([this.#when(frame, node.left, false, () => right), falsy])
        }
        const left = evaluate(node.left)
        return truthOf(left) ? left : anyOf([left, right])
      }
      case "BinaryExpression":
        return node.operator === "+"
          ? { kind: "join", merge: "none", items: [evaluate(node.left), evaluate(node.right)] }
          : OPEN
      case "JSXElement":
        return this.#element(frame, node)
      case "JSXFragment":
        return this.#children(frame, node.children)
      case "JSXExpressionContainer":
        return evaluate(node.expression)
      case "AwaitExpression":
        return evaluate(node.argument)
      case "SequenceExpression":
        return evaluate(node.expressions.at(-1) as Node)
      case "JSXEmptyExpression":
        return NOTHING
      case "UnaryExpression":
        return OPEN
      default:
        return unknown
    }
  }
}
