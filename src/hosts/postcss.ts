import path from "node:path"
import type { Plugin, Result, Root } from "postcss"
import { findPackage } from "../config/package.js"
import { formatDiagnostic } from "../errors/diagnostic.js"
import { realPath } from "../files/paths.js"
import { isAdoptedStylesheet } from "../library/libraries.js"
import { obtain } from "../maps.js"
import { type Build, Project } from "../project.js"
import { isTailwindEntry } from "../tailwind/entry.js"
import { addToStylesheet } from "./stylesheet.js"

export interface PostcssOptions {
  /** A folder of the package whose sources are scanned. Default: the working directory. */
  root?: string
  /** The Tailwind entry that gets the classes. Default: the `css` option in package.json, or else each entry. */
  css?: string
  /** Drop the plain utilities that only macros mention. Default: when `NODE_ENV` is `production`. */
  prune?: boolean
}

/** Hosts create the plugin anew for each run, so what was read is kept here. */
const projects = new Map<string, Project>()

function reportDependencies(result: Result, build: Build, entry: string): void {
  const report = (message: object): unknown =>
    result.messages.push({
      type: "dependency",
      plugin: "tailfold",
      parent: result.opts.from,
      ...message,
    })
  for (const file of build.files) if (file !== entry) report({ file })
  // Hosts watch a folder to any depth, and a package's own folder holds its build output.
  for (const { file, reachedAs, root } of build.scan.folders) {
    if (path.dirname(reachedAs) === root.folder)
      report({ type: "dir-dependency", dir: file, glob: "**/*.{js,jsx,ts,tsx,mjs,cjs,mts,cts}" })
  }
}

/** The files that Tailwind's plugin has read, whatever its `base` option is. */
function filesOfTailwind({ messages }: Result): string[] {
  return messages.flatMap(({ plugin, type, file }) =>
    plugin === "@tailwindcss/postcss" && type === "dependency" ? [file as string] : [],
  )
}

async function addClasses(
  stylesheet: Root,
  result: Result,
  options: PostcssOptions,
): Promise<void> {
  if (!result.opts.from) return
  const root = path.resolve(options.root ?? ".")
  const entry = realPath(result.opts.from.replace(/\?.*$/, ""))
  if (isAdoptedStylesheet(entry, { root })) return void stylesheet.removeAll()
  const { folder, config } = findPackage(root)
  const chosen = options.css ?? (config.css && path.resolve(folder, config.css))
  if (chosen ? realPath(chosen) !== entry : !isTailwindEntry(entry)) return

  const build = await obtain(
    projects,
    `${root}\0${entry}`,
    () => new Project({ root, css: entry }),
  ).build()
  reportDependencies(result, build, entry)
  const files = filesOfTailwind(result)
  const prunes = options.prune ?? process.env.NODE_ENV === "production"
  addToStylesheet(stylesheet, build, {
    sourceMap: Boolean(result.opts.map),
    prune: prunes && (files.length > 0 ? { files } : { bases: [root, process.cwd()] }),
  })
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
