import type { Place } from "../errors/diagnostic.js"
import { CLASS_PROPS, isClassKey, isClassProp } from "../read/definitions/definition.js"
import { isComponentFile } from "../read/markup/component.js"
import { classPropsOf } from "./definitions.js"
import { afterOwn, escapeTo, strangerAt } from "./escape.js"
import type { Evaluator } from "./evaluate.js"
import { BLANK, type External, UNKNOWN, type Unknown } from "./expression.js"
import { mergeObjects, without } from "./members.js"
import { componentReceiver } from "./receivers.js"
import { isParameter } from "./unknown.js"
import { noteTest } from "./uses.js"
import {
  anyOf,
  contentsOf,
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

/** Some classes under the name that the components of a file take them by. */
const classPropFor = ({ source }: Place, classes: Value): Value =>
  objectOf({ [isComponentFile(source.file) ? "class" : "className"]: classes })

/** An element with other classes in place of its own. */
export function withClasses(
  evaluator: Evaluator,
  element: ElementValue,
  className: Value,
): ElementValue {
  const rest = without(evaluator, element.props, [...CLASS_PROPS, "as"])
  return {
    ...element,
    props: mergeObjects(evaluator, [rest, classPropFor(element.place, className)]),
  }
}

const isSeveral = (children: Value): boolean =>
  children.kind === "array" && children.items.length > 1

/** Radix's `Slot` hands its classes to its child, whose own come after them. Tells if there is one. */
function handToChild(evaluator: Evaluator, { props, place }: ElementValue, given: Value): boolean {
  const content = evaluator.member(props, "children")
  const children = itemsOf(content).flatMap(optionsOf)
  const elements = children.filter((child) => child.kind === "element")
  const marked = elements.filter(
    ({ type }) => type?.kind === "external" && type.path.at(-1) === "Slottable",
  )
  // `Slot` throws on several children, so these are meant for the tag that it stands in for. In a
  // template they may be the branches of a `v-if`.
  const isTemplate = isComponentFile(place.source.file)
  if (marked.length === 0 && !isTemplate && optionsOf(content).every(isSeveral)) return false
  const targets =
    marked.length > 0
      ? marked.flatMap((each) => itemsOf(evaluator.member(each.props, "children")))
      : elements
  for (const child of targets) {
    if (child.kind !== "element") continue
    const items = [given, classesOf(evaluator, child.props, child.place)]
    render(evaluator, withClasses(evaluator, child, evaluator.log.merge(items, place, BY_ELEMENT)))
  }
  return targets.length > 0 || children.some(isParameter)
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

/** Notes the classes that end up on an element. */
function arrive(evaluator: Evaluator, classes: Value, place: Place): void {
  evaluator.log.arrive(classes)
  evaluator.traceAt(place)?.arrive(classes, place)
}

/** What a component of a package is likely to do with its props. */
function renderForeign(
  evaluator: Evaluator,
  type: External | Unknown,
  element: ElementValue,
): void {
  const { props, place } = element
  const keys = keysOf(props).filter((key) => !isClassProp(key))
  const classes = classesOf(evaluator, props, place)
  const rest = without(evaluator, props, CLASS_PROPS)
  const receiver = evaluator.outside && componentReceiver(evaluator.outside, type, rest, place)
  const given = receiver ? afterOwn(receiver, classes) : classes
  if (receiver && !receiver.takesClasses?.()) escapeTo(evaluator, receiver, classes)

  const isSlot =
    type.kind === "external" && (type.path.includes("Slot") || /[/-]slot$/.test(type.specifier))
  const asChild = keys.includes("asChild") ? optionsOf(evaluator.member(props, "asChild")) : []
  const truths = asChild.filter((each) => !isParameter(each) && each !== BLANK).map(truthOf)
  const isHanded =
    (isSlot || truths.some((truth) => truth !== false)) && handToChild(evaluator, element, given)
  const isSure = isHanded && (isSlot || truths.every(Boolean))
  if (!isSure && !isParameter(type)) arrive(evaluator, given, place)

  for (const key of keys) {
    const value = evaluator.member(props, key)
    if (key === "render") {
      // With no classes to hand on, a function is followed below like any other.
      const isFollowed =
        receiver && value.kind === "closure" && contentsOf(classes).origins.length === 0
      if (!isFollowed) handToRenderProp(evaluator, value, props, place)
    } else if (key === "as" || key === "component") {
      const inner = anyOf(optionsOf(value).filter(isComponent))
      render(evaluator, { ...element, type: inner, props: classPropFor(place, classes) })
    } else if (key === "child") {
      // Bits UI hands its props to this snippet, which spreads them on an element.
      const inner = mergeObjects(evaluator, [
        receiver?.own ?? UNKNOWN,
        objectOf({ class: classes }),
      ])
      evaluator.call(value, [objectOf({ props: inner })], place)
    } else if (!receiver && !/^on[A-Z]/.test(key)) evaluator.followCallback(value, place)
    if (receiver) escapeTo(evaluator, receiver, value, key)
  }
}

/** A tag takes classes only in its class attribute. In any other, such as `tw`, something reads them. */
function renderTag(evaluator: Evaluator, { props, place }: ElementValue): void {
  arrive(evaluator, classesOf(evaluator, props, place), place)
  for (const key of evaluator.trace ? keysOf(props) : []) {
    if (isClassKey(key) || key.startsWith("$$slot")) continue
    const value = evaluator.member(props, key)
    if (key === "children") noteTest(evaluator, value, place)
    else escapeTo(evaluator, strangerAt(place, `It goes to the \`${key}\` attribute.`), value)
  }
}

const isComponent = ({ kind }: Value): boolean => kind === "closure" || kind === "definition"

/** Stands for the type of an element whose tag is written out. */
const TAG: Value = { kind: "scalar", value: true }

function renderAs(evaluator: Evaluator, type: Value, element: ElementValue): Value {
  const { props, place } = element
  // A prop that no caller sets has no value, and so names no component.
  if (type === TAG || type === BLANK || type.kind === "text") renderTag(evaluator, element)
  else if (type.kind === "context") evaluator.provide(type, evaluator.member(props, "value"), place)
  else if (type.kind === "external" || type.kind === "unknown")
    renderForeign(evaluator, type, element)
  else evaluator.call(type, [props, UNKNOWN], place)
  return NOTHING
}

/** Follows an element's props into its component, once those nearer to the site are done. */
export function render(evaluator: Evaluator, element: ElementValue): void {
  evaluator.bounds.postpone(() =>
    mapOptions(element.type ?? TAG, (type) => renderAs(evaluator, type, element)),
  )
}
