import type { Build } from "../../compiler/cascade/build.js"
import type { AliasOption, AliasTarget, Config } from "../../compiler/config/config.js"
import { findPackage, type Package, packageOfFile } from "../../compiler/config/package.js"
import type { Script } from "../../compiler/edit/script.js"
import type { Diagnostic } from "../../compiler/errors/diagnostic.js"
import { isInstalled, relativePath } from "../../compiler/files/paths.js"
import { obtain } from "../../compiler/maps.js"
import {
  classFunctionOf,
  isClassLibrary,
  isHelperName,
  specifiersIn,
} from "../../compiler/read/aliased/class-libraries.js"
import { exportsOf } from "../../compiler/read/syntax/exports.js"
import { importedBy } from "../../compiler/read/syntax/scope.js"
import { FunctionResolver, type Meaning } from "../shared/class-functions/resolver.js"
import { Workspace } from "../shared/workspace.js"
import { findAutoImports } from "./find-auto-imports.js"
import { withMergingPackages } from "./package-helpers.js"

export interface FoundAliases {
  /** The `aliases` option of each package. */
  options: Map<Package, AliasOption>
  /** The `autoImports` option of the project's own package. */
  autoImports: Config["autoImports"]
  /** The files that could not be read. */
  warnings: Diagnostic[]
}

/** One function, as some package imports it or could. */
interface Candidate {
  owner: Package
  /** The project's file that exports it, if it is not a package's. */
  file: string | undefined
  specifier: string
  name: string
  target: AliasTarget
  importer?: string
  /** The name by which files call it with no import. */
  local?: string
}

/** Components that are added later import these, even if nothing does yet. */
const DEFINERS: AliasOption = {
  "class-variance-authority": { cva: "variants" },
  cva: { cva: "variants" },
  "tailwind-variants": { tv: "tv" },
}

function targetOf(meaning: Meaning | undefined): AliasTarget | undefined {
  if (meaning?.kind !== "library") return undefined
  const { role, isMacro, isLite, isTv, merge, refusal } = meaning.library
  if (isMacro || isLite || refusal) return undefined
  // A build does not read a package's code, and takes its helper for tailwind-merge as it comes.
  const isPackaged = meaning.route.some(isInstalled)
  if (isPackaged) return role === "join" && merge === "tailwind-merge" ? "cx" : undefined
  if (role === "join") return "cx"
  if (role !== "define") return undefined
  return isTv ? (merge === "none" ? undefined : "tv") : "variants"
}

function importedIn(script: Script, resolver: FunctionResolver, workspace: Workspace): Candidate[] {
  const importer = script.source.file
  return script.tree.program.body.flatMap((statement) => {
    if (statement.type !== "ImportDeclaration" || statement.importKind === "type") return []
    const specifier = statement.source.value
    const found = isClassLibrary(specifier) ? undefined : workspace.resolve(importer, specifier)
    const file = workspace.isScanned(found) ? found : undefined
    return statement.specifiers.flatMap((each) => {
      // Other names are not worth parsing a package for.
      if (found && !file && ![importedBy(each), each.local.name].some(isHelperName)) return []
      const target = targetOf(resolver.meaningOf(script, each.local))
      const name = importedBy(each)
      return target && name !== "*"
        ? [{ owner: packageOfFile(importer), file, specifier, name, target, importer }]
        : []
    })
  })
}

function exportedBy(script: Script, resolver: FunctionResolver): Candidate[] {
  const { file, text } = script.source
  if (!specifiersIn(text).some(isClassLibrary) && !/\bexport\b[^;\n]*\bcn\b/.test(text)) return []
  return [...exportsOf(script.tree).names.keys()].flatMap((name) => {
    const target = targetOf(resolver.exported(file, name))
    return target ? [{ owner: packageOfFile(file), file, specifier: ".", name, target }] : []
  })
}

function autoImported(
  owner: Package,
  resolver: FunctionResolver,
  workspace: Workspace,
  others: Candidate[],
): Candidate[] {
  const helpers = others.flatMap(({ file, name, importer }) =>
    file && !importer ? [{ file, name }] : [],
  )
  return findAutoImports(owner, workspace, helpers).flatMap(({ specifier, name, local }) => {
    const isLibrary = isClassLibrary(specifier)
    const file = isLibrary ? undefined : workspace.resolve(owner.source.file, specifier)
    const target = targetOf(
      file
        ? resolver.exported(file, name)
        : { kind: "library", library: classFunctionOf(specifier, name), route: [] },
    )
    return target ? [{ owner, file, specifier: file ? "." : specifier, name, target, local }] : []
  })
}

/** A file is named as its package imports it, and otherwise by its path. */
function keyOf({ owner, file, specifier }: Candidate, all: Candidate[]): string {
  if (file === undefined) return specifier
  const written = all.find(
    (each) => each.owner === owner && each.file === file && !each.specifier.startsWith("."),
  )
  const place = relativePath(owner.folder, file).replace(/\.\w+$/, "")
  return written?.specifier ?? (place.startsWith("../") ? place : `./${place}`)
}

/** Finds the class functions of a project and its workspace packages that can be compiled as macros. */
export function findAliases(
  root: string,
  { scan, compiled }: Build & Required<Pick<Build, "compiled">>,
): FoundAliases {
  const workspace = new Workspace(root, scan, compiled.tailwind, compiled.collection.resolve)
  const resolver = new FunctionResolver(withMergingPackages(workspace))
  const project = findPackage(root)
  const all = workspace.survey((script) =>
    isInstalled(script.source.file)
      ? []
      : [...importedIn(script, resolver, workspace), ...exportedBy(script, resolver)],
  )
  all.push(...autoImported(project, resolver, workspace, all))
  const helperFiles = new Set(all.flatMap(({ file }) => file ?? []))
  const options = new Map<Package, AliasOption>()
  const add = (owner: Package, key: string, exports: AliasOption[string]): void => {
    const option = obtain(options, owner, (): AliasOption => ({}))
    option[key] = { ...option[key], ...exports }
  }
  const autoImports: Config["autoImports"] = {}
  const keys = new Map<string, string>()
  for (const candidate of all) {
    const { owner, file, specifier, name, target, importer, local } = candidate
    // A helper's own file is never compiled.
    if (importer !== undefined && helperFiles.has(importer)) continue
    const key = obtain(keys, `${owner.folder}\0${file ?? specifier}`, () => keyOf(candidate, all))
    add(owner, key, { [name]: target })
    if (local) autoImports[local] = key
  }
  const hasOwnDefiner = (target: AliasTarget): boolean =>
    all.some((each) => each.file && each.target === target)
  for (const [name, exports] of Object.entries(DEFINERS))
    if (project.dependencies.includes(name) && !Object.values(exports).some(hasOwnDefiner))
      add(project, name, exports)
  const warnings = [...workspace.faults.values()].map(
    (fault): Diagnostic => ({
      ...fault,
      severity: "warning",
      hint: "The file is left as it is, and works as before.",
    }),
  )
  return { options, autoImports, warnings }
}
