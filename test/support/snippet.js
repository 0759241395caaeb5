import { transformSync } from "esbuild"
import { transform } from "tailfold"
import { evaluate } from "./compile.js"
import { IMPORT } from "./project.js"

const FILE = "/project/file.tsx"

/** The compiled text of a snippet that uses the macros. */
export function compile(source, filename = FILE) {
  return transform(IMPORT + source, { filename }).code
}

/** Runs compiled code, and returns its exports. */
export function execute(code) {
  return evaluate(transformSync(code, { loader: "tsx", format: "cjs", jsx: "automatic" }).code)
}

export const run = (source) => execute(compile(source))

/** The errors of a snippet that must not compile. */
export function refusals(source) {
  try {
    compile(source)
  } catch (error) {
    if (error.diagnostics) return error.diagnostics
    throw error
  }
  throw new Error("The snippet was expected to fail.")
}

/** Shows each hashed class as `#`. */
export const mask = (text) => text.replace(/\btf[0-9a-z]{6,}\b/g, "#")
