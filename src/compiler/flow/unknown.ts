import { obtain } from "../maps.js"
import { isClassKey } from "../read/definitions/definition.js"
import { type External, type FromPackage, UNDEFINED, UNKNOWN, type Unknown } from "./expression.js"
import { anyOf, classPartsOf, type Value } from "./value.js"

// A value that cannot be followed may hold any utility. Most are less unknown than that: a parameter is
// whatever the callers pass, and a package that Tailwind does not scan only gives back what it was given.

export function packageOf({ source }: Unknown): FromPackage | undefined {
  return typeof source === "object" && source.kind === "package" ? source : undefined
}

/** Whether a value is a part of a parameter, where its function is followed for any arguments. */
export const isParameter = (value: Value): boolean =>
  value.kind === "unknown" && typeof value.source === "object" && value.source.kind === "function"

/** A copy to change. Spreads of objects with so many shapes are slow, and this gives them all one. */
export function copyOf({ source, key, method, isData, prefix }: Unknown): Unknown {
  return { kind: "unknown", source, key, method, isData, prefix }
}

/** What a package exports, as a value. */
export const unknownFrom = (external: External): Unknown => ({
  kind: "unknown",
  source: { kind: "package", external, given: [] },
  key: external.path.find(isClassKey),
})

/** The same value, without what would keep the frames of a whole analysis in memory. */
export function withoutGiven(value: Unknown): Unknown {
  const from = packageOf(value)
  if (!from) return value
  const copy = copyOf(value)
  copy.source = {
    kind: "package",
    external: from.external,
    given: [],
    keepsClasses: from.keepsClasses,
  }
  return copy
}

/** A key that no object has, and that therefore finds the members whose keys are computed. */
export const COMPUTED_KEY = "\0"

/** Some values and all that is stored in them. Functions and elements are not entered. */
function contentsIn(values: Value[]): Set<Value> {
  const reached = new Set(values)
  for (const value of reached) {
    if (value.kind === "unknown")
      for (const part of packageOf(value)?.given ?? []) reached.add(part)
    else if (value.kind !== "object") for (const part of classPartsOf(value)) reached.add(part)
    else for (const key of [...value.keys(), COMPUTED_KEY]) reached.add(value.get(key))
  }
  return reached
}

/** What a package may give back as a value, if that is not told by a key such as `className`. */
export function givenTo(value: Unknown): Value[] {
  const from = packageOf(value)
  if (!from || value.isData || isClassKey(value.key)) return []
  return [...contentsIn(from.given)].filter(
    (each) => each.kind === "text" || (each.kind === "unknown" && !packageOf(each)),
  )
}

const storedByKey = new WeakMap<FromPackage, Map<string, Value[]>>()

/** The values under a key, at any depth of what a package was given. */
function storedUnder(from: FromPackage, key: string): Value[] {
  return obtain(
    obtain(storedByKey, from, () => new Map()),
    key,
    () =>
      [...contentsIn(from.given)].flatMap((each) =>
        each.kind === "object" && each.keys().includes(key) ? each.get(key) : [],
      ),
  )
}

/** Without a key, any member. */
export function memberOfUnknown(value: Unknown, key: string | undefined): Value {
  if (value.source === undefined) return UNKNOWN
  if (value.source === "blank") return value
  // No package sets it, and each caller that does is followed. A wrapper's child is otherwise no slot.
  if (key === "asChild") return UNDEFINED
  const from = packageOf(value)
  // What lies below `classNames` is classes too.
  const member = copyOf(value)
  if (!isClassKey(value.key)) member.key = key
  member.method = key
  if (!from?.keepsClasses || key === undefined || !isClassKey(key)) return member
  member.isData = false
  return anyOf([member, ...storedUnder(from, key)])
}

/** What comes of calling an unknown function, and what that hands to a callback. */
export function resultOfUnknown(callee: Unknown, args: Value[]): Unknown {
  const from = packageOf(callee)
  if (!from) return typeof callee.source === "object" ? { ...callee, key: undefined } : UNKNOWN
  const source = args.length > 0 ? { ...from, given: [...from.given, ...args] } : from
  return { kind: "unknown", source, isData: !isClassKey(callee.key) }
}
