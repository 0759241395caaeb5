import type { Place } from "../errors/diagnostic.js"
import { type ClassFunction, classFunctionOf } from "../read/aliased/class-libraries.js"
import { CLASS_PROPS } from "../read/definitions/definition.js"
import { classPropsOf } from "./definitions.js"
import { handToRenderProp } from "./elements.js"
import { escapeTo } from "./escape.js"
import type { Evaluator } from "./evaluate.js"
import {
  type CallExpression,
  type External,
  REF_MARK,
  UNDEFINED,
  UNKNOWN,
  type Unknown,
} from "./expression.js"
import { callGlobal } from "./globals.js"
import { mergeObjects, without } from "./members.js"
import { type Merger, mergerOf } from "./mergers.js"
import { plainDefinition } from "./plain-definitions.js"
import { callReact } from "./react.js"
import { functionReceiver } from "./receivers.js"
import {
  anyOf,
  contentsOf,
  isOpaque,
  isUndefined,
  itemsOf,
  mapOptions,
  native,
  objectOf,
  optionsOf,
  primitivesOf,
  type Value,
} from "./value.js"

// The sources of packages are not read. This is what the common ones do with classes.

/** A function that is not known may wrap a component or pass classes on, and may call what it is given. */
export function callUnknown(
  evaluator: Evaluator,
  callee: External | Unknown,
  args: Value[],
  place: Place,
): Value {
  const { outside } = evaluator
  const name = (callee.kind === "unknown" ? callee.method : callee.path.at(-1)) ?? ""
  const mayWrap = !outside || !(name in Array.prototype || /^use[A-Z]/.test(name))
  const passed = args.flatMap(optionsOf).filter((each) => {
    if (!outside) evaluator.followCallback(each, place)
    if (each.kind === "closure" || each.kind === "definition") return mayWrap
    return contentsOf(each).origins.some(({ kind }) => kind === "list")
  })
  if (!outside) return anyOf([...passed, UNKNOWN])
  const { receiver, result } = functionReceiver(outside, callee, args, place)
  for (const each of args) escapeTo(evaluator, receiver, each)
  return anyOf([...passed, result])
}

/** cva's `defineConfig` gives its functions anew, each with a hook that may merge. */
function configureCva(evaluator: Evaluator, config: Value, place: Place): Value {
  const hooks = evaluator.member(config, "hooks")
  const hook = anyOf(["onComplete", "cx:done"].map((key) => evaluator.member(hooks, key)))
  const finish = anyOf(optionsOf(hook).filter((each) => !isUndefined(each)))
  const joiner = evaluator.member(config, "cx")
  const by = !isUndefined(joiner)
    ? evaluator.joinerOf(joiner, place)
    : isUndefined(hook)
      ? undefined
      : evaluator.joinerOf(
          native((items, at) =>
            evaluator.call(finish, [evaluator.joinBy(undefined, items, at)], at),
          ),
          place,
        )
  return objectOf({
    cx: native((items, at) => evaluator.joinBy(by, items, at)),
    cva: native((args, at) => plainDefinition(evaluator, args, by, at)),
    compose: native((parts, at) => compose(evaluator, parts, at)),
  })
}

/** A function of a class library. `configs` are what its factory was given. */
function callClassLibrary(
  evaluator: Evaluator,
  callee: External,
  { role, merge, name, isTv }: ClassFunction,
  args: Value[],
  place: Place,
  configs: Value[] = [],
): Value {
  const by = (more: Value[]): Merger | undefined =>
    merge === "none" ? undefined : mergerOf(callee, merge, [...configs, ...more])
  if (role === "join") return evaluator.joinBy(by([]), args, place)
  if (role === "define")
    return plainDefinition(evaluator, args, by(isTv ? args.slice(1) : []), place)
  if (name === "defineConfig") return configureCva(evaluator, args[0] ?? UNDEFINED, place)
  const made: ClassFunction = isTv
    ? { role: "define", merge, name, isTv }
    : { role: "join", merge: "tailwind-merge", name }
  return native((given, at) => callClassLibrary(evaluator, callee, made, given, at, args))
}

/** cva's `compose` calls each definition in turn, and puts the caller's classes after them all. */
function compose(evaluator: Evaluator, parts: Value[], place: Place): Value {
  const call = ([props = UNDEFINED]: Value[], at: Place): Value => {
    const variants = without(evaluator, props, CLASS_PROPS)
    const results = parts.map((part) => evaluator.call(part, [variants], at))
    return evaluator.log.merge([...results, ...classPropsOf(evaluator, props, at)], at)
  }
  // The order holds for callers that cannot be followed too.
  call([UNKNOWN], place)
  return native((args, at) => evaluator.bounds.spend(() => call(args, at)))
}

/** The helpers of headless component libraries that combine props. */
function callPropsHelper(
  evaluator: Evaluator,
  { specifier, path }: External,
  args: Value[],
  place: Place,
): Value | undefined {
  const [first = UNDEFINED, second = UNDEFINED] = args
  switch (path.at(-1)) {
    case "mergeProps": {
      const items = args.map((props) => anyOf(classPropsOf(evaluator, props, place)))
      if (specifier.startsWith("@base-ui")) items.reverse()
      const joined: Value = { kind: "joined", items, isOrdered: false, place }
      // If none of them has a class, neither has the result, and one that stands before its spread counts.
      const isSure = items.some(
        (item) =>
          !optionsOf(item).some((each) => isUndefined(each) || isOpaque(each)) &&
          optionsOf(item).length > 0,
      )
      const className = isSure ? joined : anyOf([joined, UNDEFINED])
      const isMarkup = specifier === "vue" || /svelte|^bits-ui/.test(specifier)
      return mergeObjects(evaluator, [
        ...args.map((props) => without(evaluator, props, [isMarkup ? "class" : "className"])),
        objectOf(isMarkup ? { class: className } : { className }),
      ])
    }
    case "reactiveOmit": {
      const keys = primitivesOf(anyOf(args.slice(1).flatMap(itemsOf)))
      return keys && without(evaluator, first, keys.map(String))
    }
    case "useForwardProps":
    case "useForwardPropsEmits":
      return objectOf({ value: unref(first), [REF_MARK]: UNDEFINED })
    case "createSharedComposable":
    case "createGlobalState":
      return first
    case "useRender": {
      const props = mergeObjects(evaluator, itemsOf(evaluator.member(first, "props")))
      handToRenderProp(evaluator, evaluator.member(first, "render"), props, place)
      evaluator.traceAt(place)?.arrive(anyOf(classPropsOf(evaluator, props, place)), place)
      return UNKNOWN
    }
    case "composeRenderProps": {
      const given = mapOptions(first, (each) =>
        each.kind === "closure" ? evaluator.call(each, [UNKNOWN], place) : each,
      )
      return evaluator.call(second, [given, UNKNOWN], place)
    }
    default:
      return undefined
  }
}

const unref = (value: Value): Value =>
  mapOptions(value, (each) =>
    each.kind === "object" && each.keys().includes(REF_MARK) ? each.get("value") : each,
  )

const REACT = /^(?:react|preact)(?:\/|$)/

export function callExternal(
  evaluator: Evaluator,
  callee: External,
  args: Value[],
  place: Place,
  site?: CallExpression,
): Value {
  const { specifier, path } = callee
  const name = path.at(-1) ?? "default"
  const library = classFunctionOf(specifier, name)
  if (library.role === "join" || library.role === "define" || library.role === "factory")
    return callClassLibrary(evaluator, callee, library, args, place)
  if (
    library.role === "compose" &&
    args.flatMap(optionsOf).some(({ kind }) => kind === "definition")
  )
    return compose(evaluator, args, place)
  if (specifier === "vue" && name === "unref") return unref(args[0] ?? UNDEFINED)
  if (specifier === "next/dynamic") {
    const loaded = evaluator.call(args[0] ?? UNKNOWN, [], place)
    return anyOf([loaded, evaluator.member(loaded, "default")])
  }
  const known =
    REACT.test(specifier) ||
    (specifier === "" && path[0] === "React") ||
    (specifier === "vue" && name === "h")
      ? callReact(evaluator, name, args, place, site)
      : specifier === ""
        ? callGlobal(evaluator, path.join("."), args, place)
        : callPropsHelper(evaluator, callee, args, place)
  return known ?? callUnknown(evaluator, callee, args, place)
}
