import fs from "node:fs"
import path from "node:path"
import type { Node } from "@babel/types"
import { findPackage } from "../../../compiler/config/package.js"
import type { Span } from "../../../compiler/errors/diagnostic.js"
import { isInside, statOf } from "../../../compiler/files/paths.js"
import { obtain } from "../../../compiler/maps.js"
import { type Library, specifiersIn } from "../../../compiler/read/class-libraries.js"
import { exportsOf } from "../../../compiler/read/exports.js"
import { bindingOf, eachName, referencesTo, roleOf } from "../../../compiler/read/scope.js"
import { callOf, closest, literalKey, type Name, spanOf } from "../../../compiler/read/tree.js"
import { Draft } from "../draft.js"
import { spansOfItems, withLines } from "../edits.js"
import { lineBreakOf } from "../imports.js"
import type { Conversion, Note, Script, Workspace } from "../workspace.js"
import { exportValue } from "./bindings.js"
import { Evaluator } from "./evaluator.js"
import { placeOf } from "./units.js"
import type { Alias, Value } from "./value.js"

/** A top-level name for a library's function or type, with the places that use it. */
interface Named {
  alias: Alias
  library: Library
  /** The statement, or the part of an export list, that goes if nothing uses the name. */
  holder: Node
  references: Name[]
}

/** The texts of files that can import from the project, but that cannot be read as scripts. */
export function unreadTexts(workspace: Workspace): string[] {
  const others = workspace.scan.folders.flatMap(({ file: folder }) =>
    fs
      .readdirSync(folder)
      .flatMap((name) =>
        /\.(?:mdx|vue|svelte|astro|html)$/.test(name) ? [path.join(folder, name)] : [],
      ),
  )
  return [...workspace.faults.keys(), ...others.filter((file) => statOf(file)?.isFile())].map(
    (file) => workspace.source(file)?.text ?? "",
  )
}

function namesIn(evaluator: Evaluator, script: Script): Named[] {
  const { tree } = script
  const found: Named[] = []
  const add = (value: Value | undefined, holder: Node, references: () => Name[]): void => {
    if (value?.kind === "library" && value.alias)
      found.push({ alias: value.alias, library: value.library, holder, references: references() })
  }
  for (const statement of tree.program.body) {
    const inner =
      (statement.type === "ExportNamedDeclaration" && statement.declaration) || statement
    const patterns: (Node | null | undefined)[] = []
    if (inner.type === "ImportDeclaration")
      patterns.push(...inner.specifiers.map(({ local }) => local))
    else if (inner.type === "FunctionDeclaration") patterns.push(inner.id)
    else if (inner.type === "VariableDeclaration" && inner.declarations.length === 1)
      patterns.push(inner.declarations[0]?.id)
    for (const pattern of patterns) {
      eachName(pattern, (id) => {
        const binding = bindingOf(tree, id)
        if (binding)
          add(
            evaluator.binding(script, binding),
            inner.type === "ImportDeclaration" ? id : statement,
            () => referencesTo(tree, binding),
          )
      })
    }
  }
  for (const [name, { specifier }] of exportsOf(script.tree).names)
    if (specifier) add(exportValue(evaluator, script, name), specifier, () => [])
  return found
}

/** Whether a reference to `VariantProps` or `ClassValue` means the same with tailfold's type. */
function takesOurType(
  evaluator: Evaluator,
  { alias: { script }, library }: Named,
  id: Name,
): boolean {
  const parent = script.tree.parents.get(id) as Node & { typeParameters?: { params: Node[] } }
  if (evaluator.workspace.lockOf(script.source.file) || parent.type === "ExportSpecifier")
    return false
  if (library.role !== "VariantProps") return library.role === "ClassValue"
  const [query] = parent.typeParameters?.params ?? []
  const value =
    query?.type === "TSTypeQuery" && evaluator.evaluate(evaluator.rootOf(script), query.exprName)
  return Boolean(value && value.kind === "definition" && value.unit.library?.isMacro)
}

/** Whether code that cannot be seen, or that does not name its imports, may use an export. */
function isUsedUnseen(
  workspace: Workspace,
  { alias: { script, node }, holder }: Named,
  texts: string[],
): boolean {
  if (!holder.type.startsWith("Export")) return false
  const { folder, source } = findPackage(path.dirname(script.source.file))
  const { exports, main } = JSON.parse(source.text)
  if (exports || (typeof main === "string" && statOf(path.join(folder, main)))) return true
  const name = literalKey("exported" in node ? (node.exported as Node) : node) ?? ""
  const isMember = ({ tree }: Script): boolean =>
    tree.names
      .get(name)
      ?.some(
        (id) =>
          /^(?:(?:Optional)?MemberExpression|ObjectProperty)$/.test(
            tree.parents.get(id)?.type ?? "",
          ) && roleOf(tree, id) === "label",
      ) ?? false
  const takesWhole = ({ source: { text } }: Script): boolean =>
    /\*\s*as\s|\b(?:require|import)\s*\(/.test(text)
  return (
    texts.some((text) => text.split(/[^\w$]+/).includes(name)) ||
    workspace.scripts().some((each) => takesWhole(each) && isMember(each))
  )
}

/** A statement with its lines, the comment right above it, and one of the blank lines around it. */
function spanWithComment(text: string, node: Node): Span {
  const lines = withLines(text, spanOf(node))
  const comment = /(?<=^|[\n\uFEFF])(?:\/\*\*(?:(?!\*\/)[\s\S])*\*\/\r?\n|(?:\/\/.*\r?\n)+)$/.exec(
    text.slice(0, lines.start),
  )
  const start = lines.start - (comment?.[0].length ?? 0)
  const after = /^\r?\n/.exec(text.slice(lines.end))?.[0] ?? ""
  const before =
    after || lines.end < text.length ? "" : (/(?<=\n)\r?\n$/.exec(text.slice(0, start))?.[0] ?? "")
  return { start: start - before.length, end: lines.end + after.length }
}

function remove(draft: Draft, { tree, source: { text } }: Script, holders: Set<Node>): void {
  for (const holder of holders) {
    const parent = tree.parents.get(holder)
    if (holder.type === "Identifier") draft.release(spanOf(holder))
    else if (parent?.type !== "ExportNamedDeclaration")
      draft.replace(spanWithComment(text, holder), "")
    else if (parent.specifiers.every((each) => holders.has(each)))
      draft.replace(spanWithComment(text, parent), "")
    else {
      const goes = (index: number): boolean => holders.has(parent.specifiers[index] as Node)
      for (const span of spansOfItems(text, parent.specifiers.map(spanOf), goes))
        draft.replace(span, "")
    }
  }
}

/** Deletes a file that has nothing left, unless some import still leads to it. */
function dropIfEmpty(workspace: Workspace, draft: Draft, drafts: Map<Script, Draft>): void {
  if (draft.text().replace("\uFEFF", "").trim() !== "") return
  const { file, text } = draft.source
  const isImported = workspace.scripts().some((script) => {
    const specifiers = specifiersIn(drafts.get(script)?.text() ?? script.source.text)
    return specifiers.some((each) => workspace.resolve(script.source.file, each) === file)
  })
  if (isImported) draft.insert(text.length, `export {}${lineBreakOf(text)}`)
  else draft.deleted = true
}

/** Switches to tailfold's types, and removes the helpers, exports and imports that nothing uses. */
export function cleanUp(workspace: Workspace): Conversion {
  const evaluator = new Evaluator(workspace)
  const all = workspace.scripts().flatMap((script) => namesIn(evaluator, script))
  const texts = all.length > 0 ? unreadTexts(workspace) : []
  const notes: Note[] = []
  const live = new Set<Alias>()
  const keep = (alias: Alias | undefined): void => {
    for (let at = alias; at; at = at.from) live.add(at)
  }
  for (const named of all) {
    const { alias } = named
    if (workspace.lockOf(alias.script.source.file)) keep(alias)
    else if (isUsedUnseen(workspace, named, texts)) {
      keep(alias)
      notes.push({
        kind: "left",
        place: placeOf(alias),
        reason:
          "This export may be used by another package, or by a file that the migration cannot read.",
        hint: "Remove it if nothing uses it.",
      })
    }
  }

  // A use inside a helper counts only if the helper stays.
  const isLive = (holder: Node): boolean =>
    all.some((each) => each.holder === holder && live.has(each.alias))
  const holderAround = ({ tree }: Script, id: Name): Node | undefined =>
    closest(tree, id, (node) => holders.has(node))
  const holders = new Set(all.map(({ holder }) => holder))
  for (let size = -1; size !== live.size; ) {
    size = live.size
    for (const named of all) {
      const isUse = (id: Name): boolean => {
        const holder = holderAround(named.alias.script, id)
        return holder ? isLive(holder) : !takesOurType(evaluator, named, id)
      }
      if (!live.has(named.alias) && (named.references.some(isUse) || isLive(named.holder)))
        keep(named.alias)
    }
  }

  const drafts = new Map<Script, Draft>()
  const dead = new Map<Script, Set<Node>>()
  for (const named of all) {
    const { alias, library, holder, references } = named
    const { script } = alias
    const draft = (): Draft => obtain(drafts, script, () => new Draft(script))
    if (!live.has(alias)) obtain(dead, script, () => new Set()).add(holder)
    for (const id of references.filter((each) => !holderAround(script, each))) {
      const place = placeOf({ script, node: id })
      if (takesOurType(evaluator, named, id)) {
        // While the file needs the library's type too, one name is clearer than two.
        if (!live.has(alias))
          draft().replace(place, draft().macro(library.role as "ClassValue" | "VariantProps"))
      } else if (
        isInside(workspace.root, script.source.file) &&
        library.role !== "VariantProps" &&
        !callOf(script.tree, id)
      ) {
        const reason =
          roleOf(script.tree, id) === "type"
            ? `tailfold has no counterpart of this type.`
            : `\`${id.name}\` is used as a value here, and a macro can only be called.`
        notes.push({ kind: "left", place, reason })
      }
    }
  }
  for (const [script, gone] of dead)
    remove(
      obtain(drafts, script, () => new Draft(script)),
      script,
      gone,
    )
  for (const script of dead.keys()) dropIfEmpty(workspace, drafts.get(script) as Draft, drafts)
  return { drafts: [...drafts.values()], notes }
}
