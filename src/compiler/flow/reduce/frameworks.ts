import type { Node } from "@babel/types"
import { mayBeMember } from "../../read/aliased/auto-imports.js"
import { type Component, componentOf } from "../../read/markup/component.js"
import { placeOf } from "../../read/reader.js"
import { bindingOf } from "../../read/syntax/scope.js"
import {
  type Call,
  callOf,
  isCall,
  isMember,
  isWithin,
  literalKey,
  memberOf as memberAround,
  type Name,
  unwrap,
} from "../../read/syntax/tree.js"
import { findAutoImport } from "../auto-imports.js"
import {
  BLANK,
  type Expression,
  type FunctionExpression,
  memberOf,
  type Property,
  REF_MARK,
  UNDEFINED,
  UNKNOWN,
} from "../expression.js"
import type { Reducer } from "./reduce.js"

// What the built-in names of Vue, Svelte and Astro do with props and classes.

const orUnknown = (value: Expression): Expression => ({ kind: "any", of: [value, UNKNOWN] })
/** A value that holds no other classes, but may be cast or given a default. */
const orBlank = (value: Expression): Expression => ({ kind: "any", of: [value, BLANK] })
const objectOf = (...properties: Property[]): Expression => ({ kind: "object", properties })
const refOf = (value: Expression): Expression =>
  objectOf({ key: "value", value }, { key: REF_MARK, value: UNDEFINED })

function propsOf(reducer: Reducer, { render }: Component): Expression {
  return { kind: "parameter", owner: reducer.reduce(render) as FunctionExpression, index: 0 }
}

/** The attributes that are no props. Which props are declared is only known of `class`. */
function othersOf(reducer: Reducer, component: Component): Expression {
  const spread = orBlank(propsOf(reducer, component))
  return component.declaresClass ? objectOf({ spread }, { key: "class", value: UNDEFINED }) : spread
}

/** The name of a callee that is built in, imported from Vue, or auto-imported as in Nuxt. */
function builtInName({ reader }: Reducer, callee: Node): string | undefined {
  const node = unwrap(callee)
  if (isMember(node) && literalKey(node.object) === "$derived") return "$derived.by"
  if (node.type !== "Identifier") return undefined
  const binding = bindingOf(reader.tree, node)
  if (!binding) return node.name
  const isVue = binding.kind === "import" && /^(?:vue|#imports)$/.test(binding.specifier)
  return isVue ? binding.imported : undefined
}

/** The defaults in `defineProps({ size: { default: "sm" } })`. */
function defaultsOf(reducer: Reducer, options: Node): Expression {
  if (options.type === "ArrayExpression") return objectOf()
  if (options.type !== "ObjectExpression") return UNKNOWN
  return objectOf(
    ...options.properties.map((each): Property => {
      const key = each.type === "ObjectProperty" && literalKey(each.key, each.computed)
      if (!key) return { spread: UNKNOWN }
      return { key, value: memberOf(reducer.reduce(each.value), "default") }
    }),
  )
}

/** The state of Vue and Svelte, which a plain script can make too. */
function reduceState(reducer: Reducer, call: Call): Expression | undefined {
  const [first] = call.arguments
  const result = (): Expression => {
    const place = placeOf(reducer.reader, call)
    return { kind: "call", callee: reducer.reduce(first), args: [], place }
  }
  switch (builtInName(reducer, call.callee)) {
    case "$derived":
      return reducer.reduce(first)
    case "$state":
    case "$bindable":
    case "reactive":
      return orUnknown(reducer.reduce(first))
    case "$derived.by":
      return result()
    case "computed":
      return refOf(orBlank(result()))
    case "ref":
    case "shallowRef":
      return refOf(orUnknown(reducer.reduce(first)))
    default:
      return undefined
  }
}

function reduceProps(reducer: Reducer, component: Component, call: Call): Expression | undefined {
  const [first, second] = call.arguments
  const props = (): Expression => propsOf(reducer, component)
  switch (builtInName(reducer, call.callee)) {
    case "$props":
      return props()
    case "defineProps":
      return first
        ? objectOf({ spread: defaultsOf(reducer, unwrap(first)) }, { spread: props() })
        : props()
    case "withDefaults":
      return objectOf({ spread: reducer.reduce(second) }, { spread: reducer.reduce(first) })
    case "useAttrs":
      return othersOf(reducer, component)
    default:
      return undefined
  }
}

/** Components that a template has without an import, and that only hand their classes on. */
const BUILT_IN_TAG = /^(?:Teleport|TransitionGroup|Router(?:Link|View))$/

/** A name that no script declares is a prop, or else something that a tool imports. */
function propInTemplate(reducer: Reducer, name: Name): Expression {
  const { tree } = reducer.reader
  const [declared] = ["withDefaults", "defineProps"].flatMap(
    (word) => tree.names.get(word)?.flatMap((id) => callOf(tree, id) ?? []) ?? [],
  )
  const props = declared
    ? reducer.reduce(declared)
    : propsOf(reducer, componentOf(tree) as Component)
  const isWhole = !callOf(tree, name) && !memberAround(tree, name)
  return (declared && isWhole ? orBlank : orUnknown)(memberOf(props, name.name))
}

function reduceName(
  reducer: Reducer,
  component: Component,
  name: Name,
  asWritten: () => Expression,
): Expression | undefined {
  const { tree } = reducer.reader
  const binding = bindingOf(tree, name)
  const props = (): Expression => propsOf(reducer, component)
  if (!binding && name.name === "Astro")
    return objectOf({ spread: UNKNOWN }, { key: "props", value: props() })
  if (!binding && name.name === "$props") return orBlank(props())
  if (!binding && /^(?:\$attrs|\$\$restProps)$/.test(name.name)) return othersOf(reducer, component)
  if (component.framework !== "vue" || !isWithin(tree, name, component.markup)) return undefined
  // A template names props by themselves, and reads a ref without `.value`.
  if (!binding && /^[a-z]/.test(name.name)) {
    const [prop, imported] = [propInTemplate(reducer, name), reducer.autoImported(name.name)]
    return imported && !mayBeMember(tree, name.name) ? imported : prop
  }
  if (!binding && BUILT_IN_TAG.test(name.name))
    return {
      kind: "external",
      specifier: "vue",
      path: [name.name],
      importer: reducer.reader.source.file,
    }
  if (!binding) {
    const found = /^[A-Z]/.test(name.name) && findAutoImport(reducer.reader.source.file, name.name)
    return found ? reducer.imported(found.specifier, found.name) : undefined
  }
  const init = binding.kind === "variable" && binding.init && unwrap(binding.init)
  const maker = init && isCall(init) && builtInName(reducer, init.callee)
  if (/^(?:computed|ref|shallowRef)$/.test(maker || "")) return memberOf(asWritten(), "value")
  // A composable or another file may give a ref too.
  const isOuter = !isWithin(tree, binding.id, component.markup)
  if (!isOuter || binding.kind === "function" || callOf(tree, name)) return undefined
  const callee: Expression = { kind: "external", specifier: "vue", path: ["unref"] }
  return { kind: "call", callee, args: [asWritten()], place: placeOf(reducer.reader, name) }
}

/** What a node means to a framework, where that is more than JavaScript tells. */
export function reduceForFramework(
  reducer: Reducer,
  node: Node,
  reduceAsWritten: (name: Name) => Expression,
): Expression | undefined {
  const component = componentOf(reducer.reader.tree)
  if (isCall(node))
    return reduceState(reducer, node) ?? (component && reduceProps(reducer, component, node))
  if (!component) return undefined
  if (node.type === "Identifier")
    return reduceName(reducer, component, node, () => reduceAsWritten(node))
  if (node.type !== "ArrayExpression" || !node.extra?.isOverride) return undefined
  // The last item is the class that falls through to the root of a Vue template.
  const items = node.elements.map((each) => reducer.reduce(each))
  const place = placeOf(reducer.reader, node)
  return { kind: "join", items, isMacro: true, callerProps: [], place }
}
