import type { Place } from "../errors/diagnostic.js"
import { render } from "./elements.js"
import type { Evaluator } from "./evaluate.js"
import { BLANK, type CallExpression, UNDEFINED, UNKNOWN } from "./expression.js"
import { mergeObjects } from "./members.js"
import { anyOf, type ElementValue, itemsOf, mapOptions, objectOf, type Value } from "./value.js"

function createElement(evaluator: Evaluator, element: ElementValue, children: Value[]): Value {
  const [first, second] = children
  const given = first
    ? objectOf({ children: second ? { kind: "array", items: children } : first })
    : UNDEFINED
  const created = { ...element, props: mergeObjects(evaluator, [element.props, given]) }
  render(evaluator, created)
  return created
}

/** What a function of React gives, or nothing if it does not bear on classes. */
export function callReact(
  evaluator: Evaluator,
  name: string,
  args: Value[],
  place: Place,
  site?: CallExpression,
): Value | undefined {
  const [first = UNDEFINED, second = UNDEFINED, ...others] = args
  const result = (): Value =>
    mapOptions(first, (each) => (each.kind === "closure" ? evaluator.call(each, [], place) : each))
  switch (name) {
    case "memo":
    case "forwardRef":
    case "useCallback":
    case "useDeferredValue":
    case "only":
      return first
    case "useMemo":
      return result()
    case "useState":
      return { kind: "array", items: [anyOf([result(), UNKNOWN]), UNKNOWN] }
    case "useReducer": {
      const next = evaluator.call(first, [second, UNKNOWN], place)
      return { kind: "array", items: [anyOf([second, next, UNKNOWN]), UNKNOWN] }
    }
    case "isValidElement":
    case "useId":
      return BLANK
    // The list of dependencies is only compared.
    case "useEffect":
    case "useLayoutEffect":
    case "useInsertionEffect":
      evaluator.followCallback(first, place)
      return UNDEFINED
    case "useRef":
      return objectOf({ current: anyOf([first, UNKNOWN]) })
    case "lazy":
      return evaluator.member(result(), "default")
    case "toArray":
      return { kind: "array", items: itemsOf(first) }
    case "map":
    case "forEach":
      return {
        kind: "array",
        items: itemsOf(first).map((child) => evaluator.call(second, [child, UNKNOWN], place)),
      }
    case "createContext":
      return site && { kind: "context", id: site, initial: first }
    case "use":
    case "useContext":
      return mapOptions(first, (each) =>
        each.kind === "context" ? evaluator.readContext(each) : each,
      )
    case "h":
    case "jsx":
    case "jsxs":
    case "createElement":
      return createElement(
        evaluator,
        { kind: "element", type: first, props: second, place },
        name.startsWith("jsx") ? [] : others,
      )
    case "cloneElement":
      return mapOptions(first, (each) =>
        each.kind === "element"
          ? createElement(
              evaluator,
              { ...each, props: mergeObjects(evaluator, [each.props, second]) },
              others,
            )
          : createElement(evaluator, { kind: "element", type: each, props: second, place }, others),
      )
    default:
      return undefined
  }
}
