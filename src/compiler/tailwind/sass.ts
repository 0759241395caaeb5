import { createRequire } from "node:module"
import path from "node:path"
import { fileURLToPath, pathToFileURL } from "node:url"
import { findInstalled } from "../config/package.js"
import { messageOf } from "../errors/diagnostic.js"
import { failureIn } from "../errors/tailfold-error.js"
import { createCssResolver } from "./resolve-css.js"

/** The part of `sass` and `sass-embedded` that is used here. */
interface Sass {
  compile(file: string, options: object): { css: string; loadedUrls: URL[] }
  Logger: { silent: object }
}

/**
 * The CSS that Tailwind is given for an entry in Sass, from the project's own compiler. Where that
 * has no answer, an entry with `@import "tailwindcss"` is taken as it is `written`.
 */
export function compileSass(
  entry: string,
  written: string,
  onDependency: (file: string) => void,
): string {
  const folder = path.dirname(entry)
  const resolve = createCssResolver()
  const findFileUrl = (specifier: string): URL | null => {
    const file = resolve(specifier.replace(/^~/, ""), folder)
    return file ? pathToFileURL(file) : null
  }
  try {
    const name = ["sass", "sass-embedded"].find((each) => findInstalled(each, folder))
    if (!name) throw new Error("`sass` is not installed.")
    const sass = createRequire(entry)(name) as Sass
    const options = { importers: [{ findFileUrl }], logger: sass.Logger.silent, charset: false }
    const { css, loadedUrls } = sass.compile(entry, options)
    for (const url of loadedUrls) onDependency(fileURLToPath(url))
    return css
  } catch (error) {
    if (/^@import\s+["']tailwindcss\b/m.test(written)) return written
    const failed = (error as { span?: { url?: URL } }).span?.url
    if (failed) onDependency(fileURLToPath(failed))
    throw failureIn(
      entry,
      `Sass cannot compile this Tailwind entry: ${messageOf(error)}`,
      "tailfold compiles it without the bundler's Sass options. If it needs those, move Tailwind's import and the theme to a .css file, and import that from the app.",
    )
  }
}
