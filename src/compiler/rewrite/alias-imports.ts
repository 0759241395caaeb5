import type { ImportDeclaration, Node } from "@babel/types"
import type { AliasedName, Specifier } from "../read/aliased/alias-uses.js"
import type { Reading } from "../read/read-program.js"
import { importedBy } from "../read/syntax/scope.js"
import { literal, propertyKey } from "./code.js"

function printImport(keyword: string, specifiers: Specifier[], from: string): string[] {
  const named: string[] = []
  const clauses: string[] = []
  for (const specifier of specifiers) {
    const [imported, { name }] = [importedBy(specifier), specifier.local]
    if (imported === "*") clauses.push(`* as ${name}`)
    else named.push(imported === name ? name : `${propertyKey(imported)} as ${name}`)
  }
  if (named.length > 0) clauses.push(`{ ${named.join(", ")} }`)
  return clauses.map((clause) => `${keyword} ${clause} from ${literal(from)};`)
}

/** Types get a statement of their own, which leaves no empty import behind when they are erased. */
function printRest({ specifiers, source }: ImportDeclaration, spent: AliasedName[]): string {
  const [values, types]: [Specifier[], Specifier[]] = [[], []]
  for (const specifier of specifiers) {
    const name = spent.find((each) => each.specifier === specifier)
    const isType = specifier.type === "ImportSpecifier" && specifier.importKind === "type"
    if (isType || name?.usedAsType) types.push(specifier)
    else if (!name) values.push(specifier)
  }
  return [
    ...printImport("import", values, source.value),
    ...printImport("import type", types, source.value),
  ].join(" ")
}

/** The imports in which a name has lost its last use, each with what remains of it. */
export function trimAliasedImports({ reader, aliased }: Reading): [Node, string][] {
  const spent = aliased.filter(
    ({ calls, isNeeded, isAutoImported }) =>
      !isNeeded &&
      !isAutoImported &&
      calls.length > 0 &&
      calls.every((call) => reader.uses.has(call)),
  )
  const declarations = new Set(spent.map(({ declaration }) => declaration))
  return [...declarations].map((declaration) => [declaration, printRest(declaration, spent)])
}
