import parser from "postcss-selector-parser"
import { OWN_CLASS, replaceNode, subjectOf } from "../../../compiler/tailwind/selector.js"

/** Goes before a module's own names, which no class in the markup spells as the module does. */
export const LOCAL = "tailfold-local-"

const isSwitch = (node: parser.Node): boolean =>
  node.type === "pseudo" && /^:(?:global|local)$/.test(node.value)

function isGlobal(node: parser.Node): boolean {
  const parent = node.parent as parser.Node | undefined
  if (!parent) return false
  return isSwitch(parent) ? parent.value === ":global" : isGlobal(parent)
}

export interface Scoped {
  /** The selector in plain CSS, with `LOCAL` before each local name and `own` as `OWN_CLASS`. */
  text: string
  /** The local classes, as often as they are mentioned. */
  locals: string[]
  /** Why no variant can stand for it. */
  obstacle?: string
}

/** Reads a selector of a CSS Module. */
export function scopeSelector(selector: string, own?: string): Scoped {
  const root = parser().astSync(selector)
  const scoped: Scoped = { text: "", locals: [] }
  const switches: parser.Pseudo[] = []
  root.walk((node) => {
    if (node.type === "pseudo" && isSwitch(node)) {
      switches.unshift(node)
      if (node.nodes.length !== 1) scoped.obstacle = `uses \`${node.value}\` without parentheses`
    }
    if ((node.type !== "class" && node.type !== "id") || isGlobal(node)) return
    const holder = node.parent?.parent as parser.Node
    if (node.type === "id") scoped.obstacle = `needs the module's \`#${node.value}\``
    else scoped.locals.push(node.value)
    if (holder.type === "pseudo" && !isSwitch(holder))
      scoped.obstacle ??= `has the class inside \`${holder.value}()\``
    node.value = node.type === "class" && node.value === own ? OWN_CLASS : LOCAL + node.value
  })
  for (const node of switches) replaceNode(node, node.nodes.join(",").trim())
  return { ...scoped, text: String(root).trim() || "*" }
}

/** One spelling for selectors that mean the same. */
export function normalizeSelector(selector: string): string {
  const root = parser().astSync(selector, { lossless: false })
  root.walkAttributes((node) => {
    if (node.value !== undefined) node.setValue(node.value, { smart: true, quoteMark: "'" })
  })
  root.walkPseudos((node) => {
    if (parser.isPseudoElement(node)) node.value = node.value.replace(/^::?/, "::")
  })
  return String(root)
}

/** What is known of an element. Without a `tag`, it may be of any type. */
export interface Shape {
  tag: string | undefined
  classes: Set<string>
}

function allows(selector: parser.Selector, shape: Shape): boolean {
  const isTag = (name: string): boolean =>
    shape.tag ? shape.tag === name : !/^(?:html|body)$/.test(name)
  return subjectOf(selector).every((node) => {
    if (node.type === "tag") return isTag(node.value.toLowerCase())
    if (node.type === "class") return shape.classes.has(node.value)
    if (node.type !== "pseudo") return true
    if (/^:(?:root|host)$/.test(node.value)) return isTag("html")
    return !/^:(?:is|where)$/.test(node.value) || node.nodes.some((each) => allows(each, shape))
  })
}

/** Whether a selector may style an element, going by its type and classes alone. */
export function mayMatch(selector: string, shape: Shape): boolean {
  return allows(parser().astSync(selector).first, shape)
}

/** What a selector says of the elements that it styles. */
export function shapeOfSubject(selector: string): Shape {
  const nodes = subjectOf(parser().astSync(selector).first)
  return {
    tag: nodes.find(parser.isTag)?.value.toLowerCase(),
    classes: new Set(nodes.filter(parser.isClassName).map(({ value }) => value)),
  }
}
