import type { Node } from "@babel/types"
import type { Place } from "../errors/diagnostic.js"
import { classFunctionOf, isClassLibrary, packageOf } from "../read/aliased/class-libraries.js"
import { specifierOf } from "../read/find/imports.js"
import { aliasesOfFile } from "../read/find/pre-filter.js"
import { placeOf } from "../read/reader.js"
import { exportsOf } from "../read/syntax/exports.js"
import { bindingOf, eachName, importedBy, referencesTo, roleOf } from "../read/syntax/scope.js"
import { ancestorsOf, type Name, type Tree } from "../read/syntax/tree.js"
import { textOf } from "../tailwind/scanner.js"
import type { Survey, SurveyedFile } from "./survey.js"

/** Code that needs a merger, and that is no aliased call. */
export interface MergerUse {
  /** The package that it imports. */
  name: string
  /** The merger that this package is, depends on or contains. */
  merger: string
  place: Place
  /** Whether the use counts as soon as its file is loaded, as a re-export does. */
  isOfWholeFile: boolean
}

function valueReferences(tree: Tree, id: Name): Name[] {
  const binding = bindingOf(tree, id)
  return binding ? referencesTo(tree, binding).filter((each) => roleOf(tree, each) === "value") : []
}

/** The names that the top-level statement around a node declares. */
function declaredAround(tree: Tree, node: Node): Name[] {
  const names: Name[] = []
  const path = [node, ...ancestorsOf(tree, node)].reverse()
  const outer = path.find(({ type }) => !/^(?:Program|Export.*|VariableDeclaration)$/.test(type))
  eachName((outer as { id?: Node } | undefined)?.id, (id) => names.push(id))
  return names
}

/**
 * In a helper's own file, a merger is handed from one declaration to the next. Those that are exported
 * under an alias go when their calls do. The uses are where any other code takes it.
 */
function usesBesideHelpers({ tree, source, aliases }: SurveyedFile, start: Node[]): Node[] {
  const aliased = aliases?.exportsOf(source.file, source.file)
  const exported = [...exportsOf(tree).names].flatMap(([name, target]) =>
    "local" in target ? [{ isAliased: aliased?.has(name), local: target.local }] : [],
  )
  const uses: Node[] = []
  const reached = new Set(start)
  for (const reference of reached) {
    const names = declaredAround(tree, reference)
    const around = [reference, ...ancestorsOf(tree, reference), ...names]
    const exports = exported.filter(({ local }) => around.includes(local))
    const isUse = exports.some(({ isAliased }) => !isAliased)
    if (isUse || exports.length + names.length === 0) uses.push(reference)
    else for (const each of names.flatMap((id) => valueReferences(tree, id))) reached.add(each)
  }
  return uses
}

/** `twJoin` and tailwind-variants' `cx` leave the merger of their package behind. */
function leavesMergerOut(specifier: string, name: string): boolean {
  const { role, merge } = classFunctionOf(specifier, name)
  return isClassLibrary(specifier) && role === "join" && merge === "none"
}

export function mergerUsesIn(survey: Survey, file: SurveyedFile): MergerUse[] {
  const { source, tree, aliases, isAliased } = file
  const uses: MergerUse[] = []
  const add = (specifier: string, nodes: Node[]): void => {
    if (nodes.length === 0) return
    // A helper's file is not compiled, so there another helper is as good as its merger.
    const isHelper =
      isAliased && aliases?.isOwn(specifier) && aliases.exportsOf(source.file, specifier).size > 0
    const merger = isHelper
      ? survey.mergerIn(survey.resolve(source.file, specifier))
      : survey.mergerOf(source.file, specifier)
    if (!merger) return
    const name = isHelper ? merger : packageOf(specifier)
    for (const node of nodes) {
      const isOfWholeFile = /^(?:Export|ImportDeclaration)/.test(tree.parents.get(node)?.type ?? "")
      uses.push({ name, merger, place: placeOf(file, node), isOfWholeFile })
    }
  }
  const ownAliases = aliases?.exportsOf(source.file, source.file)
  for (const node of tree.program.body) {
    if (node.type !== "ImportDeclaration" || node.importKind === "type") continue
    const specifier = node.source.value
    const aliased = isAliased ? undefined : aliases?.exportsOf(source.file, specifier)
    if (node.specifiers.length === 0) add(specifier, [node.source])
    const references = node.specifiers
      .filter(
        (each) => !(importedBy(each) === "*" ? aliased?.size : aliased?.has(importedBy(each))),
      )
      .filter((each) => !leavesMergerOut(specifier, importedBy(each)))
      .flatMap(({ local }) => valueReferences(tree, local))
    add(specifier, isAliased ? usesBesideHelpers(file, references) : references)
  }
  for (const [name, target] of exportsOf(tree).names) {
    if (!("from" in target) || !target.specifier || ownAliases?.has(name)) continue
    const isType = [target.specifier, tree.parents.get(target.specifier)].some(
      (each) => each && "exportKind" in each && each.exportKind === "type",
    )
    if (!isType && !leavesMergerOut(target.from, target.name)) add(target.from, [target.specifier])
  }
  for (const node of isAliased ? [] : tree.program.body)
    if (node.type === "ExportAllDeclaration" && node.exportKind !== "type")
      add(node.source.value, [node.source])
  for (const node of [...tree.calls, ...tree.dynamicImports]) {
    const specifier = specifierOf(node)
    if (specifier !== undefined) add(specifier, [node])
  }
  return uses
}

const FENCED_CODE = /^ *(```+|~~~+)[\s\S]*?^ *\1/gm
const IMPORT = /^[ \t]*import\s+(?!type\s)([^"';]*?)from\s*["']([^"'\n]+)["']/gm

/** A document is not compiled, so even an aliased helper keeps its merger there. */
export function mergerUsesInDocument(survey: Survey, file: string): MergerUse[] {
  const source = { file, text: textOf(file) }
  const prose = source.text.replace(FENCED_CODE, (code) => " ".repeat(code.length))
  return [...prose.matchAll(IMPORT)].flatMap(
    ({ 0: whole, 1: clause = "", 2: specifier = "", index }) => {
      const aliased = [...(aliasesOfFile(file)?.exportsOf(file, specifier).keys() ?? [])]
      const takesHelper = aliased.some(
        (name) => name === "default" || clause.split(/\W+/).includes(name),
      )
      const brought = survey.mergerOf(file, specifier)
      const merger =
        brought ?? (takesHelper ? survey.mergerIn(survey.resolve(file, specifier)) : undefined)
      if (!merger) return []
      const place = { source, start: index + whole.indexOf("import"), end: index + whole.length }
      return { name: brought ? packageOf(specifier) : merger, merger, place, isOfWholeFile: true }
    },
  )
}
