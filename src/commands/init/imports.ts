import type { Node } from "@babel/types"
import { bindingOf, referencesTo } from "../../compiler/read/scope.js"
import { spanOf } from "../../compiler/read/tree.js"
import type { ConfigFile } from "./config-file.js"
import { hasString } from "./config-values.js"

/** A function that one of tailfold's entry points exports. */
export interface Entry {
  specifier: string
  name: string
  isDefault: boolean
}

/** The name under which the file imports an entry without using it. */
function unusedImport(
  { tree }: ConfigFile,
  { specifier, name, isDefault }: Entry,
): string | undefined {
  const locals = tree.program.body.flatMap((statement) =>
    statement.type === "ImportDeclaration" ? statement.specifiers.map(({ local }) => local) : [],
  )
  return locals.find((local) => {
    const binding = bindingOf(tree, local)
    return (
      binding?.kind === "import" &&
      binding.specifier === specifier &&
      binding.imported === (isDefault ? "default" : name) &&
      referencesTo(tree, binding).length === 0
    )
  })?.name
}

export function usesEntry(config: ConfigFile, entry: Entry): boolean {
  const isLoaded = hasString(config, config.tree.program, new RegExp(`^${entry.specifier}$`))
  return isLoaded && unusedImport(config, entry) === undefined
}

const isModuleSyntax = ({ type }: Node): boolean => /^(?:Import|Export)/.test(type)

/** Imports or requires an entry, as the file does other things. Returns the name to call. */
export function importEntry(config: ConfigFile, entry: Entry): string {
  const known = unusedImport(config, entry)
  if (known) return known
  const { tree, text, newline } = config
  const { body, directives } = tree.program
  let local = entry.name
  for (let count = 2; tree.names.has(local); count++) local = entry.name + count

  const isModule = body.some(isModuleSyntax)
  const renamed = local === entry.name ? local : `${entry.name}${isModule ? " as" : ":"} ${local}`
  const names = entry.isDefault ? local : `{ ${renamed} }`
  const from = config.string(entry.specifier)
  const line =
    (isModule ? `import ${names} from ${from}` : `const ${names} = require(${from})`) +
    config.semicolon

  const isLoad = (node: Node): boolean =>
    isModule
      ? node.type === "ImportDeclaration"
      : node.type === "VariableDeclaration" && /^[^=]+=\s*require\(/.test(config.textOf(node))
  const firstOther = body.findIndex((node) => !isLoad(node))
  const previous = body[firstOther - 1] ?? directives.at(-1)
  if (previous) {
    config.edits.appendLeft(config.pastComments(spanOf(previous).end), newline + line)
    return local
  }
  // Comments at the top stay there, but a `@type` comment belongs to the statement after it.
  const head = text.slice(0, spanOf(body[0] as Node).start)
  const typeComment = head.search(/\/\*\*(?:(?!\*\/)[\s\S])*@type\b/)
  config.edits.appendLeft(typeComment === -1 ? head.length : typeComment, line + newline + newline)
  return local
}
