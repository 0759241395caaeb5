import path from "node:path"
import type { Node } from "@babel/types"
import { findPackage } from "../../../compiler/config/package.js"
import { spansOfItems, withLines } from "../../../compiler/edit/edits.js"
import type { Script } from "../../../compiler/edit/script.js"
import { lineBreakOf } from "../../../compiler/edit/script.js"
import type { Source, Span } from "../../../compiler/errors/diagnostic.js"
import { isInside, statOf } from "../../../compiler/files/paths.js"
import { obtain } from "../../../compiler/maps.js"
import { type ClassFunction, specifiersIn } from "../../../compiler/read/aliased/class-libraries.js"
import { placeOf } from "../../../compiler/read/reader.js"
import { exportsOf } from "../../../compiler/read/syntax/exports.js"
import {
  type Binding,
  bindingOf,
  eachName,
  referencesTo,
  roleOf,
} from "../../../compiler/read/syntax/scope.js"
import {
  callOf,
  closest,
  literalKey,
  type Name,
  spanOf,
} from "../../../compiler/read/syntax/tree.js"
import { FunctionResolver, type Meaning } from "../../shared/class-functions/resolver.js"
import type { Workspace } from "../../shared/workspace.js"
import { keyOfPlace } from "../../shared/workspace.js"
import type { Conversion, Note } from "../conversion.js"
import { Draft } from "../draft.js"

/** A top-level name for a library's function or type, with the places that use it. */
interface LibraryName {
  script: Script
  node: Node
  /** Its own key, and those of the imports and exports that it came through. */
  route: string[]
  library: ClassFunction
  /** The statement, or the part of an export list, that goes if nothing uses the name. */
  declaration: Node
  references: Name[]
}

/** The texts of files that can import from the project, but that cannot be read as scripts. */
export function unreadTexts(workspace: Workspace): string[] {
  const others = workspace.unreadFiles().filter((file) => !/\.(?:s[ac]ss|less|styl)$/.test(file))
  return [...workspace.faults.keys(), ...others].map((file) => workspace.source(file)?.text ?? "")
}

function namesIn(resolver: FunctionResolver, script: Script): LibraryName[] {
  const { tree } = script
  const found: LibraryName[] = []
  const add = (
    meaning: Meaning | undefined,
    node: Node,
    declaration: Node,
    binding?: Binding,
  ): void => {
    if (meaning?.kind !== "library" || meaning.library.isMacro) return
    const references = binding ? referencesTo(tree, binding) : []
    found.push({
      script,
      node,
      route: meaning.route,
      library: meaning.library,
      declaration,
      references,
    })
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
        const declaration = inner.type === "ImportDeclaration" ? id : statement
        add(resolver.meaningOf(script, id), id, declaration, bindingOf(tree, id))
      })
    }
  }
  for (const [name, { specifier }] of exportsOf(tree).names)
    if (specifier) add(resolver.exported(script.source.file, name), specifier, specifier)
  return found
}

/** Whether a reference to `VariantProps` or `ClassValue` means the same with tailfold's type. */
function takesOurType(
  workspace: Workspace,
  resolver: FunctionResolver,
  { script, library }: LibraryName,
  id: Name,
): boolean {
  const parent = script.tree.parents.get(id) as Node & { typeParameters?: { params: Node[] } }
  if (workspace.whyReadOnly(script.source.file) || parent.type === "ExportSpecifier") return false
  if (library.role !== "VariantProps") return library.role === "ClassValue"
  const [query] = parent.typeParameters?.params ?? []
  const meaning =
    query?.type === "TSTypeQuery" ? resolver.meaningOf(script, query.exprName) : undefined
  return meaning?.kind === "definition" && Boolean(meaning.library.isMacro)
}

/** Whether the package of a file has entry points, through which others may import from it. */
export function isPublished(file: string): boolean {
  const { folder, source } = findPackage(path.dirname(file))
  const { exports, main } = JSON.parse(source.text)
  return Boolean(exports || (typeof main === "string" && statOf(path.join(folder, main))))
}

/** Whether code that cannot be seen, or that does not name its imports, may use an export. */
function isUsedUnseen(
  workspace: Workspace,
  { script, node, declaration }: LibraryName,
  texts: string[],
): boolean {
  if (!declaration.type.startsWith("Export")) return false
  if (isPublished(script.source.file)) return true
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
  const mayTakeMember = ({ file, text }: Source): boolean => {
    const isSuspect = /\*\s*as\s|\b(?:require|import)\s*\(/.test(text) && text.includes(name)
    const other = isSuspect ? workspace.peek(file) : undefined
    return other !== undefined && isMember(other)
  }
  return (
    texts.some((text) => text.split(/[^\w$]+/).includes(name)) ||
    workspace.sources().some(mayTakeMember)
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

function remove(draft: Draft, { tree, source: { text } }: Script, declarations: Set<Node>): void {
  for (const declaration of declarations) {
    const parent = tree.parents.get(declaration)
    if (declaration.type === "Identifier") draft.release(spanOf(declaration))
    else if (parent?.type !== "ExportNamedDeclaration")
      draft.replace(spanWithComment(text, declaration), "")
    else if (parent.specifiers.every((each) => declarations.has(each)))
      draft.replace(spanWithComment(text, parent), "")
    else {
      const goes = (index: number): boolean => declarations.has(parent.specifiers[index] as Node)
      for (const span of spansOfItems(text, parent.specifiers.map(spanOf), goes))
        draft.replace(span, "")
    }
  }
}

/** Deletes a file that has nothing left, unless some import still leads to it. */
function dropIfEmpty(workspace: Workspace, draft: Draft, drafts: Map<Script, Draft>): void {
  if (draft.text().replace("\uFEFF", "").trim() !== "") return
  const { file, text } = draft.source
  const texts = new Map([...drafts.values()].map((each) => [each.source, each.text()]))
  const isImported = workspace
    .sources()
    .some((source) =>
      specifiersIn(texts.get(source) ?? source.text).some(
        (each) => workspace.resolve(source.file, each) === file,
      ),
    )
  if (isImported) draft.insert(text.length, `export {}${lineBreakOf(text)}`)
  else draft.deleted = true
}

/** Switches to tailfold's types, and removes the helpers, exports and imports that nothing uses. */
export function cleanUp(workspace: Workspace): Conversion {
  const resolver = new FunctionResolver(workspace)
  const all = workspace.survey((script) => namesIn(resolver, script))
  const texts = all.length > 0 ? unreadTexts(workspace) : []
  const notes: Note[] = []
  const live = new Set<string>()
  const isKept = ({ script, node }: LibraryName): boolean =>
    live.has(keyOfPlace(placeOf(script, node)))
  const keep = ({ route }: LibraryName): void => {
    for (const key of route) live.add(key)
  }
  for (const named of all) {
    if (workspace.whyReadOnly(named.script.source.file)) keep(named)
    else if (isUsedUnseen(workspace, named, texts)) {
      keep(named)
      notes.push({
        kind: "left",
        place: placeOf(named.script, named.node),
        reason:
          "This export may be used by another package, or by a file that the migration cannot read.",
        hint: "Remove it if nothing uses it.",
      })
    }
  }

  // A use inside a helper counts only if the helper stays.
  const isLive = (declaration: Node): boolean =>
    declarations.get(declaration)?.some(isKept) ?? false
  const declarationAround = ({ tree }: Script, id: Name): Node | undefined =>
    closest(tree, id, (node) => declarations.has(node))
  const declarations = new Map<Node, LibraryName[]>()
  for (const named of all) obtain(declarations, named.declaration, () => []).push(named)
  for (let size = -1; size !== live.size; ) {
    size = live.size
    for (const named of all) {
      const isUse = (id: Name): boolean => {
        const declaration = declarationAround(named.script, id)
        return declaration ? isLive(declaration) : !takesOurType(workspace, resolver, named, id)
      }
      if (!isKept(named) && (named.references.some(isUse) || isLive(named.declaration))) keep(named)
    }
  }

  const drafts = new Map<Script, Draft>()
  const dead = new Map<Script, Set<Node>>()
  for (const named of all) {
    const { script, library, declaration, references } = named
    const draft = (): Draft => obtain(drafts, script, () => new Draft(script))
    if (!isKept(named)) obtain(dead, script, () => new Set()).add(declaration)
    for (const id of references.filter((each) => !declarationAround(script, each))) {
      const place = placeOf(script, id)
      if (takesOurType(workspace, resolver, named, id)) {
        // While the file needs the library's type too, one name is clearer than two.
        if (!isKept(named))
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
