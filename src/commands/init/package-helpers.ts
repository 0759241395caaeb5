import type { Script } from "../../compiler/edit/script.js"
import { rethrowIfBug } from "../../compiler/errors/tailfold-error.js"
import { isInstalled } from "../../compiler/files/paths.js"
import { readText } from "../../compiler/files/read-text.js"
import { obtain } from "../../compiler/maps.js"
import { Packages } from "../../compiler/outside/packages.js"
import { exportsOf } from "../../compiler/read/syntax/exports.js"
import { parseSource } from "../../compiler/read/syntax/parse.js"
import { indexTree } from "../../compiler/read/syntax/tree.js"
import type { Workspace } from "../shared/workspace.js"

/** A package that exports these is a copy of tailwind-merge under another name. */
const MERGER_API = ["twMerge", "twJoin", "createTailwindMerge"]

function parse(file: string, text: string): Script {
  const source = { file, text }
  return { source, tree: indexTree(parseSource(source)) }
}

function readInstalled(file: string): Script | undefined {
  try {
    const script = parse(file, readText(file)?.text ?? "")
    const { names } = exportsOf(script.tree)
    const isCopy = MERGER_API.every((name) => names.has(name))
    return isCopy ? parse(file, 'export * from "tailwind-merge"') : script
  } catch (error) {
    if (!(error instanceof RangeError)) rethrowIfBug(error)
    return undefined
  }
}

/** The project's files, and those of the packages that bring a merger, whose `cn` may be a helper too. */
export function withMergingPackages(workspace: Workspace): Pick<Workspace, "peek" | "resolve"> {
  const packages = new Packages()
  const scripts = new Map<string, Script | undefined>()
  const isOutside = (file: string): boolean => isInstalled(file) && !workspace.isScanned(file)
  return {
    resolve(importer, specifier) {
      const file = workspace.resolve(importer, specifier)
      if (!file || !isOutside(file) || specifier.startsWith(".")) return file
      return packages.kindOf(importer, specifier).merger ? file : undefined
    },
    peek: (file) =>
      isOutside(file) ? obtain(scripts, file, () => readInstalled(file)) : workspace.peek(file),
  }
}
