import path from "node:path"
import { findInstalled, packageOfFile } from "../config/package.js"
import { displayPath, type Place } from "../errors/diagnostic.js"
import { isInstalled } from "../files/paths.js"
import { readText } from "../files/read-text.js"
import { classFunctionOf, isHelperName, packageOf } from "../read/aliased/class-libraries.js"
import { MACRO_SPECIFIER } from "../read/find/specifier.js"
import { placeOf } from "../read/reader.js"
import { type Binding, bindingOf } from "../read/syntax/scope.js"
import { type Call, isMember, literalKey, unwrap } from "../read/syntax/tree.js"
import type { Survey, SurveyedFile } from "./survey.js"

/** A call of a class function that the `aliases` option does not reach. */
export interface MissedCall {
  place: Place
  name: string
  cause: { kind: "unresolved" | "no alias"; reason: string }
  /** Whether it may lead to an aliased helper by a route that is not followed. */
  mayReachHelper: boolean
}

type Miss = Omit<MissedCall, "place" | "name">

const AGAIN = "run `tailfold init --drop-in` again"
const ADDS_IT =
  "`tailfold init --drop-in` adds it, unless it does more than join and merge classes."

function stepToResolve(importer: string, specifier: string): string {
  const name = packageOf(specifier)
  const folder = /^@?\w/.test(name) ? findInstalled(name, path.dirname(importer)) : undefined
  if (folder && !isInstalled(folder))
    return `Build the workspace package \`${name}\`, and ${AGAIN}.`
  if (!folder && packageOfFile(importer).dependencies.includes(name))
    return `Install \`${name}\`, and ${AGAIN}.`
  const config = path.join(packageOfFile(importer).folder, "tsconfig.json")
  if (readText(config)?.foreignEncoding)
    return `Save ${displayPath(config)} as UTF-8, and ${AGAIN}.`
  return `If it is generated, generate it. If it is a path alias, add it to "paths" in tsconfig.json. Then ${AGAIN}.`
}

function missOfImport(
  { resolve, packages }: Survey,
  { source, aliases }: SurveyedFile,
  { specifier, id }: Binding & { kind: "import" },
  name: string,
): Miss | undefined {
  if (specifier === MACRO_SPECIFIER || aliases?.exportsOf(source.file, specifier).has(name))
    return undefined
  const isKnown = /^(?:join|define)$/.test(classFunctionOf(specifier, name).role)
  if (!isKnown && !isHelperName(name === "default" ? (literalKey(id) ?? "") : name))
    return undefined
  const file = resolve(source.file, specifier)
  if (file === undefined) {
    const reason = `\`${specifier}\` cannot be resolved. ${stepToResolve(source.file, specifier)}`
    return { cause: { kind: "unresolved", reason }, mayReachHelper: true }
  }
  // Emotion's `cx`, for one, has nothing to do with Tailwind.
  if (!isKnown && isInstalled(file) && !packages.kindOf(source.file, specifier).merger)
    return undefined
  const reason = `"aliases" does not list it for \`${specifier}\`. ${ADDS_IT}`
  return { cause: { kind: "no alias", reason }, mayReachHelper: !isInstalled(file) }
}

function missOf(survey: Survey, file: SurveyedFile, call: Call): Miss | undefined {
  const callee = unwrap(call.callee)
  const id = isMember(callee) ? unwrap(callee.object) : callee
  if (id.type !== "Identifier") return undefined
  const binding = bindingOf(file.tree, id)
  if (isMember(callee)) {
    const key = literalKey(callee.property, callee.computed)
    const isNamespace = binding?.kind === "import" && binding.imported === "*"
    return isNamespace && key ? missOfImport(survey, file, binding, key) : undefined
  }
  if (binding?.kind === "import") return missOfImport(survey, file, binding, binding.imported)
  if (!isHelperName(id.name)) return undefined
  if (!binding) {
    const reason = `It has no import, and "autoImports" does not list it. ${ADDS_IT}`
    return { cause: { kind: "unresolved", reason }, mayReachHelper: true }
  }
  const isOwn = binding.kind === "function" || (binding.kind === "variable" && !binding.path.length)
  if (!isOwn || !file.importsClassLibrary) return undefined
  const reason = `It is declared in this file. Move it to a file of its own, and ${AGAIN}.`
  return { cause: { kind: "no alias", reason }, mayReachHelper: false }
}

/** The calls in a helper's own file are what the helper is made of, and do not count. */
export function missedCallsIn(survey: Survey, file: SurveyedFile): MissedCall[] {
  if (file.isAliased) return []
  return file.tree.calls.flatMap((call) => {
    const miss = missOf(survey, file, call)
    if (!miss) return []
    const { start, end } = placeOf(file, call.callee)
    return { ...miss, place: placeOf(file, call), name: file.source.text.slice(start, end) }
  })
}
