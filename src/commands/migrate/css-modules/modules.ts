import path from "node:path"
import type { Node } from "@babel/types"
import type { Script } from "../../../compiler/edit/script.js"
import { displayPath, messageOf } from "../../../compiler/errors/diagnostic.js"
import { placeOf } from "../../../compiler/read/reader.js"
import { bindingOf, referencesTo } from "../../../compiler/read/syntax/scope.js"
import { literalKey, memberOf } from "../../../compiler/read/syntax/tree.js"
import type { Workspace } from "../../shared/workspace.js"
import type { Note } from "../conversion.js"
import { type LocalClass, type ModuleSheet, type Obstacle, readSheet } from "./sheet.js"

/** An expression such as `styles.card`. `local` is missing if the module has no such class. */
export interface ClassUse {
  script: Script
  node: Node
  name: string
  local: LocalClass | undefined
}

export interface CssModule {
  sheet: ModuleSheet
  uses: ClassUse[]
  /** The names that import it. */
  imports: { script: Script; id: Node }[]
  /** Why none of its classes can leave it. */
  lock?: Obstacle
}

function readImport(module: CssModule, script: Script, specifier: Node): void {
  const { tree } = script
  const declaration = tree.parents.get(specifier)
  const lock = (node: Node, reason: string): void => {
    module.lock ??= { place: placeOf(script, node), reason }
  }
  if (declaration?.type !== "ImportDeclaration" || declaration.specifiers.length === 0) {
    lock(specifier, "it is loaded here in another way than by `import styles from`")
    return
  }
  for (const { local: id } of declaration.specifiers) {
    const binding = bindingOf(tree, id)
    if (binding?.kind !== "import") continue
    module.imports.push({ script, id })
    const isWhole = binding.imported === "default" || binding.imported === "*"
    for (const reference of referencesTo(tree, binding)) {
      const member = isWhole ? memberOf(tree, reference) : undefined
      const name = isWhole
        ? member && literalKey(member.property, member.computed)
        : binding.imported
      if (name === undefined)
        lock(reference, `\`${id.name}\` is used here without a fixed class name`)
      else {
        const local = module.sheet.classes.get(name)
        module.uses.push({ script, node: member ?? reference, name, local })
      }
    }
  }
}

function readUsers(workspace: Workspace, module: CssModule, others: string[]): void {
  const { source } = module.sheet
  const name = path.basename(source.file)
  const lock = (file: string, reason: string): void => {
    module.lock ??= {
      place: { source, start: 0, end: 0 },
      reason: `${displayPath(file)} ${reason}`,
    }
  }
  const mentions = (file: string): boolean => workspace.source(file)?.text.includes(name) ?? false
  for (const { file } of workspace.scan.sources.filter((found) => mentions(found.file))) {
    const script = workspace.script(file)
    if (!script) lock(file, "may use it, and does not parse")
    for (const node of script?.tree.parents.keys() ?? []) {
      if (node.type !== "StringLiteral" || !node.value.includes(name)) continue
      const target = workspace.resolve(file, node.value)
      // An alias that only the bundler knows, or a query, may well lead here.
      if (target === undefined && /[/]/.test(node.value))
        lock(file, `may load it as "${node.value}"`)
      else if (target === source.file) readImport(module, script as Script, node)
    }
  }
  for (const file of others.filter(mentions)) {
    const lines = workspace.source(file)?.text.split(/[;{}]/) ?? []
    const isComposed = (line: string): boolean => /composes\s*:.*from\s+["']\./s.test(line)
    const isRead =
      file.endsWith(".module.css") &&
      lines.every((line) => !line.includes(name) || isComposed(line))
    if (file !== source.file && !isRead) lock(file, "may use it too")
  }
  const reason = workspace.whyReadOnly(source.file)
  if (reason) lock(source.file, reason)
}

/** The project's CSS Modules by file, with every use of them. */
export function findModules(workspace: Workspace, notes: Note[]): Map<string, CssModule> {
  const modules = new Map<string, CssModule>()
  const stylesheets = workspace.scan.stylesheets.map(({ file }) => file)
  const files = stylesheets.filter((file) => file.endsWith(".module.css"))
  if (files.length === 0) return modules
  const others = workspace.unreadFiles()
  for (const file of files) {
    const source = workspace.source(file)
    if (!source) continue
    try {
      modules.set(file, { sheet: readSheet(source), uses: [], imports: [] })
    } catch (error) {
      const { reason = messageOf(error), input } = error as {
        reason?: string
        input?: { offset?: number }
      }
      const place = { source, start: input?.offset ?? 0, end: (input?.offset ?? 0) + 1 }
      notes.push({ kind: "left", place, reason: `This CSS Module does not parse: ${reason}.` })
      others.push(file)
    }
  }
  for (const module of modules.values()) readUsers(workspace, module, [...others, ...stylesheets])
  return modules
}

/** A class with all that it composes. The classes of other modules come first, as they load first. */
export function familyOf(
  workspace: Workspace,
  modules: Map<string, CssModule>,
  start: LocalClass,
): { family: LocalClass[]; globals: string[]; obstacle?: Obstacle } {
  const result: ReturnType<typeof familyOf> = { family: [], globals: [] }
  const seen = new Set<LocalClass>()
  const visit = (local: LocalClass): void => {
    if (seen.has(local)) return
    seen.add(local)
    const { sheet } = local
    for (const { name, from, place } of local.composes) {
      const file =
        from === undefined ? sheet.source.file : workspace.resolve(sheet.source.file, from)
      const composed = modules.get(file ?? "")?.sheet.classes.get(name)
      if (from === "global") result.globals.push(name)
      else if (composed) visit(composed)
      else result.obstacle ??= { place, reason: `the composed \`.${name}\` cannot be found` }
    }
    result.family.push(local)
  }
  visit(start)
  const isOwn = ({ sheet }: LocalClass): number => Number(sheet === start.sheet)
  result.family.sort((a, b) => isOwn(a) - isOwn(b))
  return result
}
