import type { Node } from "@babel/types"
import { obtain } from "../../maps.js"
import { compact } from "../../read/compact.js"
import type { Reading } from "../../read/read-program.js"
import { placeOf } from "../../read/reader.js"
import { exportsOf } from "../../read/syntax/exports.js"
import {
  type Expression,
  type FunctionExpression,
  partsOf,
  type Site,
  type Summary,
} from "../expression.js"
import { Reducer } from "./reduce.js"
import { reduceUse } from "./uses.js"

const isConstant = ({ kind }: Expression): boolean =>
  kind === "list" || kind === "text" || kind === "scalar" || kind === "unknown"

/** The expressions, among some and their parts, that can depend on the arguments of a function. */
function findDependent(starts: Expression[]): Set<Expression> {
  const dependent = new Set<Expression>()
  const users = new Map<Expression, Expression[]>()
  const reached = new Set(starts)
  for (const each of reached) {
    if (each.kind === "parameter" || (each.kind === "function" && each.outer)) dependent.add(each)
    if (each.kind === "function" || (each.kind === "variable" && !each.owner)) continue
    for (const part of partsOf(each)) {
      if (isConstant(part)) continue
      const known = users.get(part)
      if (known) known.push(each)
      else users.set(part, [each])
      reached.add(part)
    }
  }
  for (const each of dependent) for (const user of users.get(each) ?? []) dependent.add(user)
  return dependent
}

/** Whether classes can meet at a site, or be handed on by what is written there. */
function handlesClasses(site: Site): boolean {
  if (site.kind === "join") return site.isMacro
  if (site.kind === "call") return site.args.some(({ kind }) => !/^(?:unknown|scalar)$/.test(kind))
  if (site.kind === "definition" || site.kind === "use") return true
  // On a tag, only a class that is put together is of interest.
  return partsOf(site.props).some(({ kind }) => (site.type ? true : !/^(?:text|list)$/.test(kind)))
}

/** Whether an expression is nothing but text, or elements, which are sites of their own. */
function isStatic(expression: Expression): boolean {
  if (expression.kind === "array") return expression.items.every(isStatic)
  return /^(?:text|scalar|unknown|element)$/.test(expression.kind)
}

/** Whether a site bears on where classes go, or on which functions are called. */
function isWorthTracing(site: Site): boolean {
  if (site.kind === "join") return site.isMacro
  return site.kind !== "element" || Boolean(site.type) || !partsOf(site.props).every(isStatic)
}

const SITE_KINDS = new Set(["join", "call", "element", "definition"])

/** Reduces a file to what the flow analysis needs of it. If it `isTraced`, that is every use of a class. */
export function summarize({ reader, macros, aliased }: Reading, isTraced: boolean): Summary {
  const reducer = new Reducer(reader, isTraced)
  const { tree } = reader
  const nodes: Node[] = [
    ...macros.map(({ node }) => node),
    ...tree.elements.map((element) => tree.parents.get(element) as Node),
    ...tree.calls,
  ]
  const summary: Summary = { sites: [], definitions: [], exports: new Map(), reexports: [] }
  const owners = new Map<Site, FunctionExpression | undefined>()
  for (const node of nodes) {
    if (reader.absorbed.has(node)) continue
    const site = reducer.reduce(node) as Site
    if (SITE_KINDS.has(site.kind)) obtain(owners, site, () => reducer.functionAround(node))
  }
  for (const node of isTraced ? tree.parents.keys() : []) {
    const use = reduceUse(reducer, node)
    if (use) owners.set(use, reducer.functionAround(node))
  }
  for (const { callee } of aliased.flatMap(({ calls }) => calls)) {
    const place = placeOf(reader, callee)
    summary.aliased ??= new Map()
    summary.aliased.set(reader.source.text.slice(place.start, place.end), {
      callee: reducer.reduce(callee),
      place,
    })
  }
  const { names, stars } = exportsOf(tree)
  summary.reexports = stars
  for (const [name, target] of names) {
    const expression =
      "local" in target ? reducer.reduce(target.local) : reducer.imported(target.from, target.name)
    summary.exports.set(name, expression)
  }
  reducer.finish()
  const dependent = findDependent([...owners.keys()])
  for (const [site, owner] of owners) {
    if ((isTraced ? isWorthTracing : handlesClasses)(site)) summary.sites.push({ site, owner })
    if (site.kind === "definition") summary.definitions.push(site)
    if (
      dependent.has(site) &&
      (isTraced ? isWorthTracing(site) : site.kind !== "join" || site.isMacro)
    )
      owner?.sites.push(site)
  }
  summary.sites = compact(summary.sites)
  summary.definitions = compact(summary.definitions)
  for (const owner of new Set(owners.values())) if (owner) owner.sites = compact(owner.sites)
  return summary
}
