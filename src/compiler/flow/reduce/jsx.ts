import type { JSXElement, Node } from "@babel/types"
import { compact } from "../../read/compact.js"
import { CLASS_PROPS } from "../../read/definitions/definition.js"
import { placeOf } from "../../read/reader.js"
import { elementTypeOf, tagOf } from "../../read/syntax/tree.js"
import { type Expression, type Property, TRUE, UNKNOWN } from "../expression.js"
import type { Reducer } from "./reduce.js"

export function reduceChildren(reducer: Reducer, nodes: Node[]): Expression {
  const items = nodes.filter(({ type }) => type !== "JSXText").map((each) => reducer.reduce(each))
  return items.length > 1 ? { kind: "array", items } : (items[0] ?? UNKNOWN)
}

/** A tag hands nothing on, so its other attributes only matter where every use of a class is traced. */
export function reduceElement(
  reducer: Reducer,
  { openingElement, children }: JSXElement,
): Expression {
  const { attributes } = openingElement
  const { node: type } = elementTypeOf(openingElement)
  const isTag = tagOf(openingElement) !== undefined
  const hasOnlyClasses = isTag && !reducer.isTraced
  const properties: Property[] = []
  for (const attribute of attributes) {
    if (attribute.type === "JSXSpreadAttribute") {
      properties.push({ spread: reducer.reduce(attribute.argument) })
      continue
    }
    const key = attribute.name.type === "JSXIdentifier" ? attribute.name.name : ""
    if (hasOnlyClasses && !CLASS_PROPS.includes(key)) continue
    properties.push({ key, value: attribute.value ? reducer.reduce(attribute.value) : TRUE })
  }
  if (!hasOnlyClasses && children.length > 0)
    properties.push({ key: "children", value: reduceChildren(reducer, children) })
  return {
    kind: "element",
    type: isTag ? undefined : reducer.reduce(type),
    props: { kind: "object", properties: compact(properties) },
    place: placeOf(reducer.reader, type),
  }
}
