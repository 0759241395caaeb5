import type { Node } from "@babel/types"
import { obtain } from "../maps.js"
import { exportsOf } from "../read/exports.js"
import type { Reading } from "../read/read-program.js"
import { type Expression, partsOf, type Site, type Summary } from "./expression.js"
import { Reducer } from "./reduce.js"

/** Returns a test for whether an expression can depend on the arguments of some function. */
function createArgumentTest(): (expression: Expression) => boolean {
  const known = new Map<Expression, boolean>()
  const test = (expression: Expression): boolean => {
    if (expression.kind === "parameter") return true
    if (expression.kind === "function") return expression.outer !== undefined
    if (expression.kind === "variable" && !expression.owner) return false
    return obtain(known, expression, () => {
      // A cycle may lead back here, and then the safe answer is yes.
      known.set(expression, true)
      return partsOf(expression).some(test)
    })
  }
  return test
}

/** Whether classes can meet at a site, or be handed on by it. */
function matters(site: Site): boolean {
  if (site.kind === "join") return site.isMacro
  if (site.kind === "call") return site.args.some(({ kind }) => !/^(?:unknown|scalar)$/.test(kind))
  if (site.kind === "definition") return true
  // On a tag, only a class that is put together is of interest.
  return partsOf(site.props).some(({ kind }) => (site.type ? true : !/^(?:text|list)$/.test(kind)))
}

const SITE_KINDS = new Set(["join", "call", "element", "definition"])

/** Reduces a file to what the flow analysis needs of it. */
export function summarize({ reader, macros }: Reading): Summary {
  const reducer = new Reducer(reader)
  const { tree } = reader
  const nodes: Node[] = [
    ...macros.map(({ node }) => node),
    ...tree.elements.map((element) => tree.parents.get(element) as Node),
    ...tree.calls,
  ]
  const summary: Summary = { sites: [], definitions: [], exports: new Map(), reexports: [] }
  const seen = new Set<Expression>()
  for (const node of nodes) {
    if (reader.absorbed.has(node)) continue
    const site = reducer.reduce(node) as Site
    if (!SITE_KINDS.has(site.kind) || seen.has(site) || !matters(site)) continue
    seen.add(site)
    summary.sites.push({ site, owner: reducer.functionAround(node) })
    if (site.kind === "definition") summary.definitions.push(site)
  }
  const { names, stars } = exportsOf(tree)
  summary.reexports = stars
  for (const [name, target] of names) {
    const expression =
      "local" in target ? reducer.reduce(target.local) : reducer.imported(target.from, target.name)
    summary.exports.set(name, expression)
  }
  const dependsOnArguments = createArgumentTest()
  for (const { site, owner } of summary.sites)
    if (owner && dependsOnArguments(site)) owner.sites.push(site)
  return summary
}
