import { createRequire } from "node:module"
import { errorIn } from "../../errors/diagnostic.js"
import { TailfoldError } from "../../errors/tailfold-error.js"
import { realPath } from "../../files/paths.js"

function resolveFrom(file: string | undefined, specifier: string): string | undefined {
  try {
    return file && createRequire(file).resolve(specifier)
  } catch {
    return undefined
  }
}

/**
 * A framework's parser, in the release that compiles the file. Under pnpm, a project cannot see what
 * only its `framework` depends on, and a workspace package may see no more than tailfold's peers.
 */
export function findParser<Parser>(
  file: string,
  specifier: string,
  framework: string,
): Parser | undefined {
  const importer = realPath(file)
  const found =
    resolveFrom(importer, specifier) ??
    resolveFrom(resolveFrom(importer, `${framework}/package.json`), specifier) ??
    resolveFrom(import.meta.url, specifier)
  return found === undefined ? undefined : (createRequire(importer)(found) as Parser)
}

export function missingParser(file: string, name: string): TailfoldError {
  return new TailfoldError([
    errorIn(
      file,
      `This file is read with the parser of \`${name}\`, which is not installed.`,
      `Add \`${name}\` to the devDependencies of the file's package.`,
    ),
  ])
}
