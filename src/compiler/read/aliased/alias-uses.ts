import type { ImportDeclaration, Node, Statement } from "@babel/types"
import type { Aliases } from "../../config/aliases.js"
import type { AliasTarget } from "../../config/config.js"
import type { Place, Span } from "../../errors/diagnostic.js"
import { realPath } from "../../files/paths.js"
import type { Use } from "../find/uses.js"
import { componentOf, findInUnreadMarkup } from "../markup/component.js"
import { placeOf, type Reader } from "../reader.js"
import { bindingOf, importedBy, referencesTo, roleOf } from "../syntax/scope.js"
import {
  type Call,
  callOf,
  isCall,
  isWithin,
  literalKey,
  memberOf,
  spanOf,
  type Tree,
  unwrap,
} from "../syntax/tree.js"
import { declareAutoImports } from "./auto-imports.js"
import { ignoredSpans, isFileIgnored } from "./ignore.js"

export type Specifier = ImportDeclaration["specifiers"][number]

/** An imported name that stands for a macro, or a namespace that holds one. */
export interface AliasedName {
  declaration: ImportDeclaration
  specifier: Specifier
  /** Whether a later tool adds the declaration, so that it is not in the file. */
  isAutoImported: boolean
  calls: Call[]
  /** Whether something other than those calls needs the value. */
  isNeeded: boolean
  usedAsType: boolean
}

/** A use of an aliased function that stays as it is written, and so keeps the function in the bundle. */
export interface UncompiledUse {
  place: Place
  /** The function, as the file names it. */
  name: string
  /** A full sentence. */
  reason: string
  /** It is "ignored" if a comment asks for this. */
  kind: "ignored" | "unsupported" | "used as a value"
}

export interface AliasUses {
  names: AliasedName[]
  /** The calls to compile. */
  uses: Map<Node, Use>
  uncompiled: UncompiledUse[]
}

type Context = Pick<Reader, "source" | "tree">

/** Takes a call out, with the calls inside it: the original function can only merge plain classes. */
export function leaveCall(
  context: Context,
  found: AliasUses,
  call: Node,
  reason: string,
  kind: UncompiledUse["kind"] = "unsupported",
): void {
  if (!found.uses.has(call)) return
  const { start, end } = spanOf(call)
  for (const node of found.uses.keys())
    if (spanOf(node).start >= start && spanOf(node).end <= end) found.uses.delete(node)
  const place = placeOf(context, (call as Call).callee)
  const name = context.source.text.slice(place.start, place.end)
  found.uncompiled.push({ place, name, reason, kind })
}

/** Whether a call only hands on the arguments of its function, as `twMerge(clsx(inputs))` does. */
function forwardsArguments(tree: Tree, call: Call): boolean {
  let node: Node = call
  while (isCall(node) && node.arguments.length === 1) node = unwrap(node.arguments[0] as Node)
  if (node.type === "SpreadElement") node = unwrap(node.argument)
  const binding = bindingOf(tree, node)
  return (
    binding?.kind === "parameter" && binding.owner.params[binding.index]?.type === "RestElement"
  )
}

function readName(
  context: Context,
  found: AliasUses,
  name: AliasedName,
  exports: Map<string, AliasTarget>,
): void {
  const { source, tree } = context
  const { local } = name.specifier
  const imported = importedBy(name.specifier)
  const keep = (place: Place, kind: UncompiledUse["kind"], reason: string): void => {
    name.isNeeded = true
    const written = source.text.slice(place.start, place.end)
    found.uncompiled.push({ place, name: written, reason, kind })
  }
  const binding = bindingOf(tree, local)
  if (binding?.id !== local) return
  for (const reference of referencesTo(tree, binding)) {
    if (roleOf(tree, reference) === "type") {
      name.usedAsType = true
      continue
    }
    const member = imported === "*" ? memberOf(tree, reference) : undefined
    const key = member ? literalKey(member.property, member.computed) : imported
    const alias = exports.get(key ?? "")
    const call = callOf(tree, member ?? reference)
    if (!alias) name.isNeeded = true
    else if (!call)
      keep(placeOf(context, member ?? reference), "used as a value", "It is used as a value.")
    else {
      name.calls.push(call)
      const macro = alias === "cx" ? "cx" : "variants"
      found.uses.set(call, {
        node: call,
        macro,
        alias,
        level: undefined,
        arguments: call.arguments,
      })
    }
  }
  const inMarkup = findInUnreadMarkup(source, tree.program, local.name)
  if (inMarkup)
    keep(
      inMarkup,
      "unsupported",
      `It is used in markup that is not read. ${componentOf(tree)?.unread?.reason}`,
    )
  found.names.push(name)
}

/** Markup can call an auto-imported function where it could not call the helpers that take its place. */
function isCutOffFromScript(tree: Tree, call: Node): boolean {
  const component = componentOf(tree)
  return component?.seesScript === false && isWithin(tree, call, component.markup)
}

function leaveOnRequest(context: Context, found: AliasUses): void {
  const { source, tree } = context
  const isWhole = isFileIgnored(source.text)
  const spans = ignoredSpans(source.text)
  const isCovered = ({ start }: Span): boolean =>
    spans.some((span) => span.start <= start && start < span.end)
  for (const call of [...found.uses.keys()].sort((a, b) => spanOf(a).start - spanOf(b).start)) {
    if (isWhole) leaveCall(context, found, call, "The file has `tailfold-ignore-file`.", "ignored")
    else if (isCovered(spanOf(call)))
      leaveCall(context, found, call, "It follows `tailfold-ignore`.", "ignored")
    else if (forwardsArguments(tree, call as Call))
      leaveCall(context, found, call, "It is part of a helper that is not in `aliases` itself.")
    else if (isCutOffFromScript(tree, call))
      leaveCall(context, found, call, "It is in markup that cannot see the names of a script.")
  }
  for (const each of found.uncompiled) if (isWhole || isCovered(each.place)) each.kind = "ignored"
}

interface AliasedImport extends Pick<AliasedName, "declaration" | "specifier"> {
  exports: Map<string, AliasTarget>
}

function aliasedImports(statements: Statement[], file: string, aliases: Aliases): AliasedImport[] {
  return statements.flatMap((declaration) => {
    if (declaration.type !== "ImportDeclaration" || declaration.importKind === "type") return []
    const exports = aliases.exportsOf(file, declaration.source.value)
    if (exports.size === 0) return []
    return declaration.specifiers
      .filter((specifier) => importedBy(specifier) === "*" || exports.has(importedBy(specifier)))
      .map((specifier) => ({ declaration, specifier, exports }))
  })
}

/** The uses of the imports that the `aliases` option names. */
export function findAliasUses(context: Context, aliases: Aliases | undefined): AliasUses {
  const { source, tree } = context
  const found: AliasUses = { names: [], uses: new Map(), uncompiled: [] }
  if (!aliases?.mayBeUsedIn(source.text)) return found
  const file = realPath(source.file)
  // Calls that stay as they are still need the helper to merge.
  if (aliases.isAliased(file)) return found
  const added: Statement[] = declareAutoImports(tree, aliases)
  const statements = [...tree.program.body, ...added]
  for (const { exports, ...imported } of aliasedImports(statements, file, aliases)) {
    const isAutoImported = added.includes(imported.declaration)
    const name = { isAutoImported, calls: [], isNeeded: false, usedAsType: false, ...imported }
    readName(context, found, name, exports)
  }
  for (const { specifier } of aliasedImports(componentOf(tree)?.apart ?? [], file, aliases)) {
    if (specifier.type === "ImportSpecifier" && specifier.importKind === "type") continue
    const { local } = specifier
    const reason = "It is imported in a `<script>` of an Astro file, and not in a .ts or .js file."
    found.uncompiled.push({
      place: placeOf(context, local),
      name: local.name,
      reason,
      kind: "unsupported",
    })
  }
  leaveOnRequest(context, found)
  return found
}
