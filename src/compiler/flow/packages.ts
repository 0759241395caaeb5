import type { Place } from "../errors/diagnostic.js"
import { type Library, libraryOf } from "../read/class-libraries.js"
import { CLASS_PROPS } from "../read/definition.js"
import { classPropsOf } from "./definitions.js"
import { handToRenderProp } from "./elements.js"
import type { Evaluator } from "./evaluate.js"
import { type CallExpression, UNDEFINED, UNKNOWN } from "./expression.js"
import { callGlobal } from "./globals.js"
import { mergeObjects, without } from "./members.js"
import { plainDefinition } from "./plain-definitions.js"
import { callReact } from "./react.js"
import {
  anyOf,
  contentsOf,
  itemsOf,
  mapOptions,
  native,
  objectOf,
  optionsOf,
  type Value,
} from "./value.js"

// The sources of packages are not read. This is what the common ones do with classes.

type External = Value & { kind: "external" }

/** A function that is not known may wrap a component or pass classes on, and may call what it is given. */
export function callUnknown(evaluator: Evaluator, args: Value[], place: Place): Value {
  const passed = args.flatMap(optionsOf).filter((each) => {
    evaluator.followCallback(each, place)
    if (each.kind === "closure" || each.kind === "definition") return true
    return [...contentsOf(each).origins].some(({ kind }) => kind === "list")
  })
  return anyOf([...passed, UNKNOWN])
}

function callClassLibrary(
  evaluator: Evaluator,
  { role, merge }: Library,
  args: Value[],
  place: Place,
): Value {
  const merges = merge !== "none"
  if (role === "define") return plainDefinition(evaluator, args, merges)
  return merges
    ? evaluator.log.merge(args, place)
    : { kind: "joined", items: args, isOrdered: false, place }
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
      const className: Value = { kind: "joined", items, isOrdered: false, place }
      return mergeObjects(evaluator, [...args, objectOf({ className })])
    }
    case "useRender": {
      const props = mergeObjects(evaluator, itemsOf(evaluator.member(first, "props")))
      handToRenderProp(evaluator, evaluator.member(first, "render"), props, place)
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
  const library = libraryOf(specifier, name)
  if (library.role === "join" || library.role === "define")
    return callClassLibrary(evaluator, library, args, place)
  if (
    library.role === "compose" &&
    args.flatMap(optionsOf).some(({ kind }) => kind === "definition")
  )
    return compose(evaluator, args, place)
  if (specifier === "next/dynamic") {
    const loaded = evaluator.call(args[0] ?? UNKNOWN, [], place)
    return anyOf([loaded, evaluator.member(loaded, "default")])
  }
  if (name === "extendTailwindMerge") return native((items, at) => evaluator.log.merge(items, at))
  const known =
    REACT.test(specifier) || (specifier === "" && path[0] === "React")
      ? callReact(evaluator, name, args, place, site)
      : specifier === ""
        ? callGlobal(evaluator, path.join("."), args, place)
        : callPropsHelper(evaluator, callee, args, place)
  return known ?? callUnknown(evaluator, args, place)
}
