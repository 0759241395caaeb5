import { formatDiagnostic } from "../../compiler/errors/diagnostic.js"
import { failureIn, TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { isInstalled } from "../../compiler/files/paths.js"
import { MACRO_SPECIFIER } from "../../compiler/read/find/specifier.js"

/** Gives tailfold's errors the fields that Vite shows, so that its overlay links to the place. */
export function withPlace(error: unknown): unknown {
  const [first, ...others] = error instanceof TailfoldError ? error.diagnostics : []
  if (!first?.line) return error
  const { file, line, column = 1, frame } = first
  // The host prints the frame last, so it is only taken out of a message that has one error.
  const isAlone = others.length === 0
  const message = isAlone
    ? formatDiagnostic({ ...first, frame: undefined })
    : (error as Error).message
  return Object.assign(new Error(message), {
    stack: "",
    plugin: "tailfold",
    // With this set, Vite does not look for the place in the module that is being transformed.
    pluginCode: "TAILFOLD",
    id: file,
    loc: { file, line, column: column - 1 },
    frame: isAlone ? frame : undefined,
  })
}

/** For a module whose import of the macros is still there when the host resolves it. */
export function notCompiled(file: string): TailfoldError {
  return failureIn(
    file,
    `This module imports ${MACRO_SPECIFIER}, but its macros cannot be compiled.`,
    isInstalled(file)
      ? 'If it comes from a package that ships its macros, add "tailfold": { "include": ["<the package>"] } to package.json.'
      : "Macros work in JavaScript and TypeScript files, and in the scripts of Vue, Svelte and Astro files. Move them to such a file, and import their results.",
  )
}
