import { type Library, libraryOf, type Merge } from "../../../compiler/read/class-libraries.js"
import { specifierOf } from "../../../compiler/read/imports.js"
import { type Call, callOf, isMember, literalKey, unwrap } from "../../../compiler/read/tree.js"
import { importValue } from "./bindings.js"
import { callDefinition, define, select } from "./definitions.js"
import type { Evaluator } from "./evaluator.js"
import { placeOf, refuse } from "./units.js"
import {
  anyOf,
  type Frame,
  get,
  itemsOf,
  keysOf,
  mapOptions,
  OPEN,
  objectOf,
  optionsOf,
  truthOf,
  UNDEFINED,
  type Value,
} from "./value.js"

const arrayOf = (item: Value): Value => ({ kind: "array", items: [item] })
const libraryValue = (library: Library): Value => ({ kind: "library", library })

/** The merger that a tailwind-variants config asks for. */
export function mergeUnder(config: Value, merge: Merge): Merge {
  const keys = keysOf(config)
  if (keys.includes("twMerge") && truthOf(get(config, "twMerge")) === false) return "none"
  return merge !== "none" && keys.includes("twMergeConfig") ? "custom" : merge
}

function configure(library: Library, config: Value): Value {
  if (library.isTv)
    return libraryValue({ ...library, role: "define", merge: mergeUnder(config, library.merge) })
  if (library.name !== "defineConfig")
    return libraryValue({ ...library, role: "join", merge: "custom" })
  const hook = keysOf(config).includes("cx")
    ? get(config, "cx")
    : get(get(config, "hooks"), "onComplete")
  const known = hook.kind === "library" && hook.library.role === "join" ? hook.library : undefined
  const settings: Pick<Library, "merge" | "refusal"> = known
    ? { merge: known.merge }
    : {
        merge: "custom",
        refusal: "Its `defineConfig` passes the classes through a function of your own.",
      }
  return objectOf(
    ["cva", "cx", "compose"].map((name) => [
      name,
      () => libraryValue({ ...libraryOf("cva", name), ...settings }),
    ]),
  )
}

function callLibrary(evaluator: Evaluator, frame: Frame, node: Call, library: Library): Value {
  const { script } = frame
  if (
    library.isMacro &&
    node.arguments[0] &&
    isMember(node.callee) &&
    literalKey(node.callee.property) === "level"
  )
    return libraryValue(library)
  const items = evaluator.list(frame, node.arguments)
  if (library.role === "factory") return configure(library, items[0] ?? UNDEFINED)
  if (library.role === "define" || library.role === "compose")
    return define(evaluator.units.unit("definition", script, node, library), items)
  if (library.isMacro && library.role !== "join") return OPEN
  const unit = evaluator.units.unit("call", script, node, library)
  if (callOf(script.tree, node)) refuse(unit, "Its result is called with a config.")
  if (
    library.isLite &&
    items.flatMap(optionsOf).some(({ kind }) => kind === "array" || kind === "object")
  )
    refuse(unit, "The lite clsx ignores arrays and objects, and `cx` does not.")
  return { kind: "join", merge: library.merge, items, unit, call: { script, node } }
}

/** The methods of arrays, strings and `Object` through which classes and elements travel. */
function callMethod(evaluator: Evaluator, frame: Frame, node: Call): Value | undefined {
  const callee = unwrap(node.callee)
  if (!isMember(callee)) return undefined
  const method = literalKey(callee.property, callee.computed) ?? ""
  const args = (): Value[] => evaluator.list(frame, node.arguments)
  if (literalKey(callee.object) === "Object") {
    const [first = UNDEFINED, ...others] = args()
    if (method === "freeze") return first
    if (method === "values") return arrayOf(get(first, undefined))
    if (method === "entries") return arrayOf(arrayOf(get(first, undefined)))
    if (method !== "assign") return undefined
    const members: Value = {
      kind: "object",
      parts: [first, ...others].map((each) => ({ spread: () => each })),
    }
    return mapOptions(first, (each) => (each.kind === "function" ? { ...each, members } : members))
  }
  if (
    !/^(?:map|flatMap|filter|slice|sort|toSorted|reverse|flat|find|at|concat|join|trim)$/.test(
      method,
    )
  )
    return undefined
  const object = evaluator.evaluate(frame, callee.object)
  if (method === "join") return { kind: "join", merge: "none", items: [object] }
  if (method === "concat") return { kind: "array", items: [object, ...args()].flatMap(itemsOf) }
  if (method === "find" || method === "at") return get(object, undefined)
  if (method !== "map" && method !== "flatMap") return object
  const [callback = OPEN] = args()
  return arrayOf(
    mapOptions(callback, (each) =>
      each.kind === "function"
        ? evaluator.apply(each, [get(object, undefined), OPEN, object])
        : OPEN,
    ),
  )
}

function callExternal(
  evaluator: Evaluator,
  frame: Frame,
  node: Call,
  callee: Value & { kind: "external" },
): Value {
  const args = evaluator.list(frame, node.arguments)
  const [first = UNDEFINED, props = UNDEFINED, ...children] = args
  const name = callee.name.split(".").at(-1) ?? ""
  const place = placeOf({ script: frame.script, node })
  const run = (): Value =>
    mapOptions(first, (each) => (each.kind === "function" ? evaluator.apply(each, []) : each))
  if (name === "useMemo") return run()
  if (name === "createElement") {
    const inner = objectOf(
      children.length > 0 ? [["children", () => ({ kind: "array", items: children })]] : [],
    )
    const parts = [props, inner].map((each) => ({ spread: () => each }))
    return { kind: "element", type: () => first, props: { kind: "object", parts }, place }
  }
  if (name === "lazy" || callee.specifier === "next/dynamic")
    return mapOptions(run(), (each) =>
      each.kind === "module" ? evaluator.member(each, "default") : each,
    )
  if (/^use[A-Z]|^use$/.test(name) && name !== "useCallback") return { kind: "unknown", place }
  // `forwardRef`, `memo` and other wrappers stand for the component that they are given.
  return optionsOf(first).some(({ kind }) => kind === "function") ? first : callee
}

export function evaluateCall(evaluator: Evaluator, frame: Frame, node: Call): Value {
  const { script } = frame
  const specifier = specifierOf(node)
  if (specifier !== undefined) return importValue(evaluator, script, specifier, "*")
  const args = (): Value[] => evaluator.list(frame, node.arguments)
  const call = { script, node }
  const invoke = (callee: Value): Value => {
    switch (callee.kind) {
      case "library":
        return callLibrary(evaluator, frame, node, callee.library)
      case "function":
        return evaluator.apply(callee, args())
      case "definition":
        return callDefinition(callee, args()[0] ?? UNDEFINED, call)
      case "slot":
        return select(callee.definition, callee.slot, [callee.props, args()[0] ?? UNDEFINED], call)
      case "module":
        return mapOptions(evaluator.member(callee, "default"), (each) =>
          each.kind === "module" ? OPEN : invoke(each),
        )
      case "external":
        return callExternal(evaluator, frame, node, callee)
      case "open":
        return OPEN
      default:
        return { kind: "unknown", place: placeOf(call) }
    }
  }
  const library = evaluator.libraryAt(script, node.callee)
  const callee = library ? libraryValue(library) : evaluator.evaluate(frame, node.callee)
  const isKnown = /^(?:library|function|definition|slot)$/.test(callee.kind)
  const options = optionsOf(callee).filter(({ kind }) => kind !== "scalar")
  return (
    (isKnown ? undefined : callMethod(evaluator, frame, node)) ??
    anyOf((options.length > 0 ? options : [UNDEFINED]).map(invoke))
  )
}
