import type { Node } from "@babel/types"
import { obtain } from "../../maps.js"
import { compact } from "../../read/compact.js"
import { placeOf } from "../../read/reader.js"
import { type Binding, bindingOf, referencesTo } from "../../read/syntax/scope.js"
import {
  callOf,
  closest,
  isFunction,
  literalKey,
  memberOf as memberAround,
  type Name,
  type Tree,
  unwrap,
  userOf,
} from "../../read/syntax/tree.js"
import {
  type Expression,
  type FunctionExpression,
  memberOf,
  type Property,
  UNDEFINED,
  UNKNOWN,
  type Variable,
} from "../expression.js"
import { isClass, withStatics } from "./class-components.js"
import type { Reducer } from "./reduce.js"
import { concatenation } from "./strings.js"

const GLOBALS = new Set(["Object", "Array", "React", "String", "Boolean", "console"])

/** Whether a name is used in a function inside the one that declares it, or is not declared at all. */
export function isUsedFromAfar(tree: Tree, name: Name): boolean {
  const binding = bindingOf(tree, name)
  return !binding || closest(tree, name, isFunction) !== closest(tree, binding.id, isFunction)
}

/** Local variables that are defined by one another are completed at once, up to this many. */
const DEEPEST_DEFINITION = 16

/**
 * Works out what the names of one file can hold. It knows no order of statements, except that in
 * `classes = cx(classes, extra)` the name on the right has one of its earlier values.
 */
export class Names {
  readonly #reducer: Reducer
  readonly #known = new Map<Binding, Expression>()
  /** For each assignment to a name, what the name can hold before it. */
  readonly #before = new Map<Binding, Map<Node, Variable>>()
  #depth = 0

  constructor(reducer: Reducer) {
    this.#reducer = reducer
  }

  reduce(name: Name): Expression {
    const reducer = this.#reducer
    const binding = bindingOf(reducer.reader.tree, name)
    if (!binding)
      return GLOBALS.has(name.name)
        ? { kind: "external", specifier: "", path: [name.name] }
        : (reducer.autoImported(name.name) ?? UNKNOWN)
    const whole = this.#known.get(binding) ?? this.#declare(binding)
    const before = this.#before.get(binding)
    const assignment = before && closest(reducer.reader.tree, name, (each) => before.has(each))
    return (assignment && before.get(assignment)) ?? whole
  }

  #declare(binding: Binding): Expression {
    const reducer = this.#reducer
    if (binding.kind === "import")
      return obtain(this.#known, binding, () =>
        reducer.imported(binding.specifier, binding.imported),
      )
    const declaration = reducer.reader.tree.parents.get(binding.id) as Node
    const isDeclared = binding.kind === "function" || isClass(declaration)
    const owner = reducer.functionAround(isDeclared ? declaration : binding.id)
    const variable: Variable = { kind: "variable", owner, value: UNKNOWN }
    this.#known.set(binding, variable)
    const complete = (): void => {
      this.#depth++
      const initial = isDeclared ? reducer.reduce(declaration) : this.#received(binding.id)
      const whole = isClass(declaration) ? withStatics(reducer, declaration, initial) : initial
      variable.value = this.#withChanges(binding, owner, whole)
      this.#depth--
    }
    if (this.#depth < DEEPEST_DEFINITION) complete()
    else reducer.postpone(complete)
    return variable
  }

  /** What a name or a pattern is given where it is declared. */
  #received(target: Node): Expression {
    const reducer = this.#reducer
    const { parents } = reducer.reader.tree
    const parent = parents.get(target) as Node
    const holder = parents.get(parent) as Node
    if (isFunction(parent)) {
      const owner = reducer.reduce(parent) as FunctionExpression
      // TypeScript's `this` parameter is only a type.
      const index = parent.params
        .filter((each) => each.type !== "Identifier" || each.name !== "this")
        .indexOf(target as never)
      return { kind: "parameter", owner, index, isRest: target.type === "RestElement" }
    }
    switch (parent.type) {
      case "VariableDeclarator": {
        const loop = parents.get(holder)
        if (loop?.type === "ForOfStatement" && loop.left === holder)
          return memberOf(reducer.reduce(loop.right), UNKNOWN)
        return parent.init || loop?.type !== "ForInStatement"
          ? reducer.reduce(parent.init)
          : UNKNOWN
      }
      case "AssignmentPattern": {
        const fallback = reducer.reduce(parent.right)
        return { kind: "fallback", operator: "=", value: this.#received(parent), fallback }
      }
      case "ObjectProperty":
        return memberOf(
          this.#received(holder),
          literalKey(parent.key, parent.computed) ?? reducer.reduce(parent.key),
        )
      case "ArrayPattern":
        return this.#item(parent, parent.elements.indexOf(target as never))
      case "RestElement": {
        if (holder.type === "ArrayPattern")
          return { kind: "array", items: [{ kind: "spread", of: this.#received(holder) }] }
        if (holder.type !== "ObjectPattern") return this.#received(parent)
        const without = holder.properties.flatMap((each) =>
          each.type === "ObjectProperty" ? (literalKey(each.key, each.computed) ?? []) : [],
        )
        return { kind: "rest", of: this.#received(holder), without: compact(without) }
      }
      default:
        return UNKNOWN
    }
  }

  /** In `const [value, setValue] = useState(…)`, the value is also whatever its setter is given. */
  #item(pattern: Node & { type: "ArrayPattern" }, index: number): Expression {
    const reducer = this.#reducer
    const { tree } = reducer.reader
    const item = memberOf(this.#received(pattern), String(index))
    const setter = index === 0 ? pattern.elements[1] : undefined
    const binding =
      setter?.type === "Identifier" && /^set/.test(setter.name) && bindingOf(tree, setter)
    if (!binding) return item
    const given = referencesTo(tree, binding).map((reference): Expression => {
      const node = callOf(tree, reference)?.arguments[0]
      if (!node) return UNKNOWN
      const value = reducer.reduce(node)
      if (value.kind !== "function") return value
      return { kind: "call", callee: value, args: [item], place: placeOf(reducer.reader, node) }
    })
    return { kind: "any", of: [item, ...given] }
  }

  /** Adds what is assigned to a name or to its members, and what is pushed onto it. */
  #withChanges(binding: Binding, owner: Variable["owner"], initial: Expression): Expression {
    const reducer = this.#reducer
    const { tree } = reducer.reader
    let value = initial
    const members: Property[] = []
    const added: Expression[] = []
    const appended: Expression[] = []
    for (const reference of referencesTo(tree, binding)) {
      const member = memberAround(tree, reference)
      const key = member && literalKey(member.property, member.computed)
      const user = userOf(tree, member ?? reference)
      const isAssigned =
        user.type === "AssignmentExpression" && unwrap(user.left) === (member ?? reference)
      const isChange = isAssigned || key === "push" || key === "unshift"
      // What an inner function puts there depends on calls that the reader of the name cannot see.
      if (isChange && reducer.isTraced && isUsedFromAfar(tree, reference))
        value = { kind: "any", of: [value, UNKNOWN] }
      if (member && (key === "push" || key === "unshift"))
        added.push(...(callOf(tree, member)?.arguments ?? []).map((each) => reducer.reduce(each)))
      else if (user.type === "UpdateExpression" && !member)
        value = { kind: "any", of: [value, UNKNOWN] }
      if (!isAssigned) continue
      if (member) members.push({ key: key ?? UNKNOWN, value: reducer.reduce(user.right) })
      else if (user.operator === "+=") appended.push(reducer.reduce(user.right))
      else {
        const before: Variable = { kind: "variable", owner, value }
        obtain(this.#before, binding, () => new Map()).set(user, before)
        value = { kind: "any", of: [before, reducer.reduce(user.right)] }
      }
    }
    const maybe = (each: Expression): Expression => ({ kind: "any", of: [each, UNDEFINED] })
    if (added.length > 0)
      value = { kind: "array", items: [{ kind: "spread", of: value }, ...added.map(maybe)] }
    if (appended.length > 0)
      value = concatenation(reducer, [value, ...appended.map(maybe)], binding.id)
    const objects = members.map((each): Expression => ({ kind: "object", properties: [each] }))
    return objects.length > 0 ? { kind: "any", of: [value, ...objects] } : value
  }
}
