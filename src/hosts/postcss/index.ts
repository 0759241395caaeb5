import path from "node:path"
import type { Plugin, Result, Root } from "postcss"
import type { Build } from "../../compiler/cascade/build.js"
import { packageOfFile } from "../../compiler/config/package.js"
import { formatDiagnostic, isError } from "../../compiler/errors/diagnostic.js"
import { failureIn, TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { isSass, realPath, statOf } from "../../compiler/files/paths.js"
import { isAdoptedStylesheet } from "../../compiler/library/libraries.js"
import { insertAddition, printAddition } from "../../compiler/print/addition.js"
import { buildFor, watchListOf } from "../shared/entry-build.js"
import { LOADER_FOLLOWS_POSTCSS } from "../shared/postcss-order.js"
import { isDone, scannedIn } from "../shared/postcss-result.js"
import { runningPlugin } from "../shared/running.js"

export interface PostcssOptions {
  /** A folder of the package whose sources are scanned. Default: the working directory. */
  root?: string
  /** The only Tailwind entry that gets the classes, relative to `root` or the working directory. Default: each entry gets them. */
  css?: string
  /** Drop the plain utilities that only macros mention. Default: when `NODE_ENV` is `production`. */
  prune?: boolean
}

function reportDependencies(result: Result, build: Build, entry: string): void {
  const { files, folders } = watchListOf(build, entry)
  const origin = { plugin: "tailfold", parent: result.opts.from }
  for (const file of files) result.messages.push({ ...origin, type: "dependency", file })
  const glob = "**/*.{js,jsx,ts,tsx,mjs,cjs,mts,cts,vue,svelte,astro}"
  for (const dir of folders) result.messages.push({ ...origin, type: "dir-dependency", dir, glob })
}

const OVERLAY = `position: fixed; inset: 0; z-index: 2147483647; overflow: auto; padding: 2em;
  background: #181818; color: #ff8a80; font: 14px/1.5 monospace; white-space: pre-wrap`

/** A plugin that throws cannot tell its host what to watch, and the error has to clear when mended. */
function reportErrors(stylesheet: Root, error: TailfoldError): void {
  // webpack watches the file that an error names, and Vite keeps the list that it had.
  if (!process.env.TURBOPACK || process.env.NODE_ENV !== "development")
    throw Object.assign(error, { file: error.diagnostics[0]?.file })
  // Turbopack would watch nothing, so the stylesheet itself shows the error.
  console.error(error.message)
  const text = `tailfold\n\n${error.message}`.replace(
    /["\\<\n\r\f]/g,
    (sign) => `\\${sign.charCodeAt(0).toString(16)} `,
  )
  stylesheet.append(`html::after { content: "${text}"; ${OVERLAY} }`)
}

/** The `css` option may start at the working directory, at `root` or at the stylesheet's package. */
function locate(css: string, root: string, stylesheet: string): string {
  const bases = [".", root, packageOfFile(stylesheet).folder]
  const found = bases.map((base) => path.resolve(base, css)).find(statOf)
  if (found) return found
  const hint = "Check the `css` option of tailfold/postcss."
  throw failureIn(path.resolve(root, css), "The Tailwind entry does not exist.", hint)
}

/** In Next 15, Turbopack calls what Sass has made of a file `app.scss.css`. */
function fileOf(from: string): string {
  const file = from.replace(/\?.*$/, "")
  return realPath(statOf(file) ? file : file.replace(/(?<=\.s[ac]ss)\.css$/, ""))
}

async function addClasses(
  stylesheet: Root,
  result: Result,
  options: PostcssOptions,
): Promise<void> {
  if (!result.opts.from || isDone(stylesheet)) return
  const root = path.resolve(options.root ?? ".")
  const entry = fileOf(result.opts.from)
  // The loader leaves alone what Sass has made.
  if (process.env[LOADER_FOLLOWS_POSTCSS] && !isSass(entry)) return
  if (isAdoptedStylesheet(entry, { root })) return void stylesheet.removeAll()
  const build = await buildFor(entry, {
    root,
    css: options.css && locate(options.css, root, entry),
    rewritesAlone: true,
    build: runningPlugin(root)?.build,
  })
  if (!build) return
  reportDependencies(result, build, entry)
  const errors = build.diagnostics.filter(isError)
  if (errors.length > 0) return reportErrors(stylesheet, new TailfoldError(errors))
  const prunes = options.prune ?? process.env.NODE_ENV === "production"
  const addition = printAddition(stylesheet, build, {
    sourceMap: Boolean(result.opts.map),
    prune: prunes && scannedIn(result, [root, process.cwd()]),
  })
  insertAddition(stylesheet, addition)
  for (const warning of build.diagnostics) result.warn(formatDiagnostic(warning))
}

/** The PostCSS plugin. It adds the compiled classes to Tailwind's stylesheet, before or after Tailwind's plugin. */
function tailfold(options: PostcssOptions = {}): Plugin {
  return {
    postcssPlugin: "tailfold",
    // Text that is put into Tailwind's input goes stale in its cache, so this adds to its output.
    OnceExit: (stylesheet, { result }) => addClasses(stylesheet, result, options),
  }
}
tailfold.postcss = true as const

export { tailfold as default, tailfold as "module.exports" }
