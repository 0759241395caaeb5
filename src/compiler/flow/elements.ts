import type { Place } from "../errors/diagnostic.js"
import { CLASS_PROPS } from "../read/definition.js"
import { classPropsOf } from "./definitions.js"
import type { Evaluator } from "./evaluate.js"
import { UNKNOWN } from "./expression.js"
import { mergeObjects, without } from "./members.js"
import {
  anyOf,
  type ElementValue,
  itemsOf,
  keysOf,
  mapOptions,
  NOTHING,
  objectOf,
  optionsOf,
  truthOf,
  type Value,
} from "./value.js"

const BY_ELEMENT = { isByElement: true }

const classesOf = (evaluator: Evaluator, props: Value, place: Place): Value =>
  anyOf(classPropsOf(evaluator, props, place))

/** An element with other classes in place of its own. */
export function withClasses(
  evaluator: Evaluator,
  element: ElementValue,
  className: Value,
): ElementValue {
  const rest = without(evaluator, element.props, [...CLASS_PROPS, "as"])
  return { ...element, props: mergeObjects(evaluator, [rest, objectOf({ className })]) }
}

const isSeveral = (children: Value): boolean =>
  children.kind === "array" && children.items.length > 1

/** Radix's `Slot` hands its classes to its child, whose own come after them. */
function handToChild(evaluator: Evaluator, { props, place }: ElementValue): void {
  const given = classesOf(evaluator, props, place)
  const content = evaluator.member(props, "children")
  const children = itemsOf(content).flatMap(optionsOf)
  const elements = children.filter((child) => child.kind === "element")
  const marked = elements.filter(
    ({ type }) => type?.kind === "external" && type.path.at(-1) === "Slottable",
  )
  // `Slot` throws on several children, so these are meant for the tag that it stands in for.
  if (marked.length === 0 && optionsOf(content).every(isSeveral)) return
  const targets =
    marked.length > 0
      ? marked.flatMap((each) => itemsOf(evaluator.member(each.props, "children")))
      : elements
  for (const child of targets) {
    if (child.kind !== "element") continue
    const items = [given, classesOf(evaluator, child.props, child.place)]
    render(evaluator, withClasses(evaluator, child, evaluator.log.merge(items, place, BY_ELEMENT)))
  }
}

/** Base UI's `render` prop takes an element, which gets the classes after its own, or a function. */
export function handToRenderProp(
  evaluator: Evaluator,
  target: Value,
  props: Value,
  place: Place,
): void {
  const given = classesOf(evaluator, props, place)
  for (const each of optionsOf(target)) {
    if (each.kind === "closure") evaluator.call(each, [props, UNKNOWN], place)
    if (each.kind !== "element") continue
    const own = classesOf(evaluator, each.props, each.place)
    // A tag merges nothing. There the classes that were written on it are the override, as with `Slot`.
    const className = evaluator.log.merge(
      each.type ? [own, given] : [given, own],
      place,
      BY_ELEMENT,
    )
    render(evaluator, withClasses(evaluator, each, className))
  }
}

/** What a component of a package is likely to do with its props. */
function renderForeign(evaluator: Evaluator, type: Value, element: ElementValue): void {
  const { props, place } = element
  const isSlot =
    type.kind === "external" && (type.path.includes("Slot") || /[/-]slot$/.test(type.specifier))
  const asChild = optionsOf(evaluator.member(props, "asChild"))
  if (isSlot || asChild.some((each) => truthOf(each) === true)) handToChild(evaluator, element)
  else evaluator.log.arrive(classesOf(evaluator, props, place))
  for (const key of keysOf(props)) {
    if (/^on[A-Z]|^class(?:Name)?$/.test(key)) continue
    const value = evaluator.member(props, key)
    if (key === "render") handToRenderProp(evaluator, value, props, place)
    else if (key === "as" || key === "component") {
      const inner = anyOf(optionsOf(value).filter(isComponent))
      const className = classesOf(evaluator, props, place)
      render(evaluator, { ...element, type: inner, props: objectOf({ className }) })
    } else evaluator.followCallback(value, place)
  }
}

const isComponent = ({ kind }: Value): boolean => kind === "closure" || kind === "definition"

/** Stands for the type of an element whose tag is written out. */
const TAG: Value = { kind: "scalar", value: true }

function renderAs(evaluator: Evaluator, type: Value, element: ElementValue): Value {
  const { props, place } = element
  if (type === TAG || type.kind === "text") evaluator.log.arrive(classesOf(evaluator, props, place))
  else if (type.kind === "context") evaluator.provide(type, evaluator.member(props, "value"))
  else if (type.kind === "external" || type.kind === "unknown")
    evaluator.bounds.spend(() => {
      renderForeign(evaluator, type, element)
      return NOTHING
    })
  else evaluator.call(type, [props, UNKNOWN], place)
  return NOTHING
}

/** Follows an element's props into its component, once those nearer to the site are done. */
export function render(evaluator: Evaluator, element: ElementValue): void {
  evaluator.bounds.postpone(() =>
    mapOptions(element.type ?? TAG, (type) => renderAs(evaluator, type, element)),
  )
}
