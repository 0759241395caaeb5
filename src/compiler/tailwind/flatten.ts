import postcss, { type AtRule, type ChildNode } from "postcss"
import { LIMITS } from "../limits.js"

export interface Declaration {
  property: string
  value: string
  important: boolean
}

/** A rule without nesting, inside the at-rules of `within`. */
export interface FlatRule {
  within: string[]
  selectors: string[]
  declarations: Declaration[]
}

export interface Flattened {
  rules: FlatRule[]
  /** At-rules that hold no style rules, such as `@property` and `@keyframes`. */
  globals: AtRule[]
}

const GLOBAL =
  /^(?:property|(?:-\w+-)?keyframes|font-[\w-]+|counter-style|position-try|page|view-transition)$/

/** Whether an at-rule holds no style rules. */
export const isGlobal = ({ name }: AtRule): boolean => GLOBAL.test(name)

const NESTING = /\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|&/g

export function nest(selector: string, parent: string): string {
  const isCompound =
    /^[.#[:]/.test(parent) && !/[\s>+~]/.test(parent.replace(/\\.|\([^()]*\)|\[[^\]]*\]/g, ""))
  let found = false
  const nested = selector.replace(NESTING, (part, offset: number) => {
    if (part !== "&") return part
    found = true
    return offset === 0 || isCompound ? parent : `:is(${parent})`
  })
  if (nested.length > LIMITS.selectorLength) throw new Error("its selector is too long")
  return found ? nested : `${parent} ${selector}`
}

/** A list of parents nests as one `:is()`, unless it has pseudo-elements, which `:is()` refuses. */
export function asParents(selectors: string[]): string[] {
  return selectors.length === 1 || selectors.some((each) => each.includes("::"))
    ? selectors
    : [`:is(${selectors.join(", ")})`]
}

/** Some Tailwind releases nest their output and some do not. This gives one form for both. */
export function flatten(
  css: string,
  rename: (selector: string) => string = (selector) => selector,
): Flattened {
  return flattenNodes(postcss.parse(css, { map: false }).nodes, [], rename)
}

/** The same for some nodes, which stand in the at-rules of `outer`. */
export function flattenNodes(
  nodes: ChildNode[],
  outer: string[],
  rename: (selector: string) => string = (selector) => selector,
): Flattened {
  const result: Flattened = { rules: [], globals: [] }
  const visit = (
    container: { nodes?: ChildNode[] },
    within: string[],
    selectors: string[],
  ): void => {
    let current: FlatRule | undefined
    for (const node of container.nodes ?? []) {
      if (node.type === "decl") {
        if (!current) {
          current = { within, selectors, declarations: [] }
          result.rules.push(current)
        }
        current.declarations.push({
          property: node.prop,
          value: node.value,
          important: Boolean(node.important),
        })
      } else if (node.type === "rule") {
        current = undefined
        const own = node.selectors.map(rename)
        visit(
          node,
          within,
          selectors.length === 0
            ? own
            : own.flatMap((each) => asParents(selectors).map((parent) => nest(each, parent))),
        )
      } else if (node.type === "atrule" && isGlobal(node)) result.globals.push(node)
      else if (node.type === "atrule" && node.name === "scope" && selectors.length > 0) {
        // Here `&` names the root of the scope, and the rules inside start anew from that.
        current = undefined
        const params = rename(node.params).replace(NESTING, (part) =>
          part === "&" ? `:is(${selectors.join(", ")})` : part,
        )
        visit(node, [...within, `@scope ${params}`], [])
      } else if (node.type === "atrule") {
        current = undefined
        visit(node, [...within, `@${node.name} ${rename(node.params)}`.trim()], selectors)
      }
    }
  }
  visit({ nodes }, outer, [])
  return result
}
