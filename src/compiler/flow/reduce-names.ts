import type { Node } from "@babel/types"
import { placeOf } from "../read/reader.js"
import { type Binding, bindingOf, referencesTo } from "../read/scope.js"
import {
  callOf,
  isFunction,
  literalKey,
  memberOf as memberAround,
  type Name,
  unwrap,
  userOf,
} from "../read/tree.js"
import {
  type Expression,
  type FunctionExpression,
  type Property,
  UNDEFINED,
  UNKNOWN,
  type Variable,
} from "./expression.js"
import { memberOf, type Reducer } from "./reduce.js"

const GLOBALS = new Set(["Object", "Array", "React", "Boolean", "String"])

/** Works out what the names of one file can hold. It knows no order of statements. */
export class Names {
  readonly #reducer: Reducer
  readonly #known = new Map<Binding, Expression>()

  constructor(reducer: Reducer) {
    this.#reducer = reducer
  }

  reduce(name: Name): Expression {
    const reducer = this.#reducer
    const binding = bindingOf(reducer.reader.tree, name)
    if (!binding)
      return GLOBALS.has(name.name)
        ? { kind: "external", specifier: "", path: [name.name] }
        : UNKNOWN
    const known = this.#known.get(binding)
    if (known) return known
    if (binding.kind === "import") {
      this.#known.set(binding, reducer.imported(binding.specifier, binding.imported))
      return this.#known.get(binding) as Expression
    }
    const variable: Variable = { kind: "variable", owner: undefined, value: UNKNOWN }
    this.#known.set(binding, variable)
    const declaration = reducer.reader.tree.parents.get(binding.id) as Node
    const isDeclared = binding.kind === "function" || /^Class/.test(declaration.type)
    variable.owner = reducer.functionAround(isDeclared ? declaration : binding.id)
    const initial = isDeclared ? reducer.reduce(declaration) : this.#received(binding.id)
    variable.value = this.#withChanges(binding, initial)
    return variable
  }

  /** What a name or a pattern is given where it is declared. */
  #received(target: Node): Expression {
    const reducer = this.#reducer
    const { parents } = reducer.reader.tree
    const parent = parents.get(target) as Node
    const holder = parents.get(parent) as Node
    if (isFunction(parent)) {
      const index = target.type === "RestElement" ? "all" : parent.params.indexOf(target as never)
      return { kind: "parameter", owner: reducer.reduce(parent) as FunctionExpression, index }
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
        if (holder.type === "ArrayPattern") return this.#received(holder)
        if (holder.type !== "ObjectPattern") return this.#received(parent)
        const without = holder.properties.flatMap((each) =>
          each.type === "ObjectProperty" ? (literalKey(each.key, each.computed) ?? []) : [],
        )
        return { kind: "rest", of: this.#received(holder), without }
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
    const given = referencesTo(tree, binding).map((reference) => {
      const value = callOf(tree, reference)?.arguments[0]
      return value && !isFunction(unwrap(value)) ? reducer.reduce(value) : UNKNOWN
    })
    return { kind: "any", of: [item, ...given] }
  }

  /** Adds what is assigned to a name or to its members, and what is pushed onto it. */
  #withChanges(binding: Binding, initial: Expression): Expression {
    const reducer = this.#reducer
    const { tree } = reducer.reader
    const values = [initial]
    const members: Property[] = []
    const added: Expression[] = []
    const appended: Expression[] = []
    for (const reference of referencesTo(tree, binding)) {
      const member = memberAround(tree, reference)
      const key = member && literalKey(member.property, member.computed)
      const user = userOf(tree, member ?? reference)
      if (member && (key === "push" || key === "unshift"))
        added.push(...(callOf(tree, member)?.arguments ?? []).map((each) => reducer.reduce(each)))
      else if (user.type === "UpdateExpression" && !member) values.push(UNKNOWN)
      if (user.type !== "AssignmentExpression" || unwrap(user.left) !== (member ?? reference))
        continue
      const value = reducer.reduce(user.right)
      if (member) members.push({ key: key ?? UNKNOWN, value })
      else (user.operator === "+=" ? appended : values).push(value)
    }
    let value: Expression = values.length > 1 ? { kind: "any", of: values } : initial
    const maybe = (each: Expression): Expression => ({ kind: "any", of: [each, UNDEFINED] })
    if (added.length > 0)
      value = { kind: "array", items: [{ kind: "spread", of: value }, ...added.map(maybe)] }
    if (appended.length > 0) {
      const place = placeOf(reducer.reader, binding.id)
      const items = [value, ...appended.map(maybe)]
      value = { kind: "join", items, isMacro: false, callerProps: [], place }
    }
    const objects = members.map((each): Expression => ({ kind: "object", properties: [each] }))
    return objects.length > 0 ? { kind: "any", of: [value, ...objects] } : value
  }
}
