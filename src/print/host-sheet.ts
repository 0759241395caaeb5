import postcss, { type AtRule, type Node, type Root, type Rule } from "postcss"
import type { ClassTests } from "../order/class-tests.js"
import type { Sheet } from "../order/sheet.js"
import { replaceClasses } from "../tailwind/selector.js"
import type { Present } from "./print.js"

// Changes to Tailwind's finished stylesheet, before the compiled classes are added to its end.

const isLayer = (node: Node | undefined): node is AtRule =>
  node?.type === "atrule" && (node as AtRule).name === "layer"
const namesOf = ({ params }: AtRule): string[] => params.split(",").map((name) => name.trim())

function isInLayer(node: Node, name: string): boolean {
  const parent = node.parent as Node | undefined
  return (
    parent !== undefined && ((isLayer(parent) && parent.params === name) || isInLayer(parent, name))
  )
}

/** Returns a test for whether a rule stands where Tailwind prints its utilities. */
export function createUtilityTest(root: Root): (rule: Rule) => boolean {
  const hasLayer = root.nodes.some((node) => isLayer(node) && node.params === "utilities")
  return (rule) => !hasLayer || isInLayer(rule, "utilities")
}

/** The classes of a selector. In a utility's rule, the longest is the utility's own. */
export function classesIn(selector: string): string[] {
  const names: string[] = []
  replaceClasses(selector, (name, text) => {
    names.push(name)
    return text
  })
  return names.sort((a, b) => b.length - a.length)
}

/** The selector of most utilities, which reads no class but its own. */
const ONE_CLASS = /^\.(?:\\.|[\w:-])+$/

/** Whether a selector reads a class name that was compiled away, and the class that is its own. */
export function readsCompiled(
  selector: string,
  tests: ClassTests,
  mayBeUtility: boolean,
): { own: string | undefined } | undefined {
  if (mayBeUtility && ONE_CLASS.test(selector)) return undefined
  const names = classesIn(selector)
  // A nested rule has `&` in the place of the own class. An escaped one is part of a class's name.
  const isNested = selector.replace(/\\.|"[^"]*"|'[^']*'/g, "").includes("&")
  const own = mayBeUtility && !isNested ? names[0] : undefined
  const reads =
    /\[\s*class\s*[*^$~|]?=/.test(selector) ||
    names.some((name) => name !== own && tests.holds(name))
  return reads ? { own } : undefined
}

/** Plain utilities and the user's own CSS may read class names too. */
function widenRule(rule: Rule, tests: ClassTests, mayBeUtility: boolean): void {
  // A minifier joins the selectors of equal rules, and each has an own class.
  const { selectors } = rule
  const widened = selectors.map((selector) => {
    const found = readsCompiled(selector, tests, mayBeUtility)
    return found ? tests.widenSelector(selector, found.own) : selector
  })
  if (widened.some((selector, index) => selector !== selectors[index])) rule.selectors = widened
}

/** Declares the layers that compiled classes need, without moving any of the user's. */
function declareLayers(root: Root, { layers, support }: Sheet): void {
  const statements = root.nodes.filter(isLayer)
  const declared = statements.flatMap(namesOf)
  const needed = ["components", ...(support.fallbacks.length > 0 ? ["properties"] : [])]
  for (const name of needed.filter((each) => !declared.includes(each))) {
    const later = layers.slice(layers.indexOf(name) + 1)
    const next = statements.find((statement) =>
      namesOf(statement).some((each) => later.includes(each)),
    )
    if (!next) continue
    const names = namesOf(next)
    names.splice(
      names.findIndex((each) => later.includes(each)),
      0,
      name,
    )
    if (next.nodes)
      next.before(postcss.atRule({ name: "layer", params: name, source: next.source }))
    else next.params = names.join(", ")
  }
}

/** Readies Tailwind's output for the compiled classes, and returns what it already has. */
export function prepareHostSheet(root: Root, sheet: Sheet): Present {
  const present: Present = { variables: new Set(), globals: new Set() }
  const mayBeUtility = createUtilityTest(root)
  declareLayers(root, sheet)
  root.walk((node) => {
    if (node.type === "atrule" && /^(?:property|keyframes)$/.test(node.name))
      present.globals.add(`@${node.name} ${node.params}`)
    if (node.type !== "rule") return
    const isUnconditional =
      node.parent === root || (isLayer(node.parent as Node) && node.parent?.parent === root)
    if (isUnconditional && /^:root,\s*:host$|^:host,\s*:root$/.test(node.selector)) {
      for (const child of node.nodes) if (child.type === "decl") present.variables.add(child.prop)
    } else widenRule(node, sheet.tests, mayBeUtility(node))
  })
  return present
}
