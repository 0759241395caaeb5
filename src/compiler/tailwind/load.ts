import { createRequire } from "node:module"
import path from "node:path"
import { messageOf } from "../errors/diagnostic.js"
import { failureIn, TailfoldError } from "../errors/tailfold-error.js"
import { isSass, relativePath, stampOf } from "../files/paths.js"
import { readUtf8 } from "../files/read-text.js"
import { obtain } from "../maps.js"
import { type Installation, loadInstallation } from "./installation.js"
import { loadInstalledPlugin } from "./installed-plugin.js"
import { createCssResolver, type HostResolver } from "./resolve-css.js"
import { compileSass } from "./sass.js"
import { rememberVariantOrder } from "./variant-order.js"

export type DesignSystem = Awaited<ReturnType<Installation["core"]["__unstable__loadDesignSystem"]>>
export type Compiler = Awaited<ReturnType<Installation["core"]["compile"]>>

/** Tailwind, loaded with the user's entry. */
export interface Loaded {
  entry: string
  /** The stylesheets that it has read, and the plugins and configs that it has run, with their imports. */
  files: Set<string>
  node: Omit<Installation, "core">
  /** Gives each utility's own CSS, and the order of utilities and variants. */
  system: DesignSystem
  /** Gives what the design system leaves out: theme variables, keyframes and fallbacks. */
  compiler: Compiler
  /** Makes another compiler, whose output has nothing of what `compiler` was asked. */
  createCompiler(): Promise<Compiler>
  /** The utilities that Tailwind has without any theme or plugin. */
  builtIn: DesignSystem["utilities"]
}

export interface LoadOptions {
  /** The entry's text, if it is not to be read from its file. */
  css?: string
  resolveCss?: HostResolver
  resolveJs?: HostResolver
  /** Receives each file that was read, with its stamp, even if loading fails. */
  dependencies: Map<string, string>
}

/** Makes the URLs of an imported stylesheet relative to the entry, as Tailwind's hosts do. */
function rebaseUrls(css: string, from: string, to: string): string {
  if (from === to) return css
  return css.replace(
    /(?<!@import\s+)\burl\(\s*(["']?)(?![a-z][\w+.-]*:|[/#@~]|var\(|--)([^"')\s][^"')]*)\1\s*\)/gi,
    (_, quote: string, url: string) => {
      const rebased = relativePath(to, path.resolve(from, url))
      return `url(${quote}${rebased.startsWith("../") ? "" : "./"}${rebased}${quote})`
    },
  )
}

const SOURCE_PATH = /\bsource\(\s*["']/

const require = createRequire(import.meta.url)

export async function loadTailwind(entry: string, options: LoadOptions): Promise<Loaded> {
  const base = path.dirname(entry)
  const onDependency = (file: string): void => {
    if (options.dependencies.has(file)) return
    options.dependencies.set(file, stampOf(file))
  }
  // A CommonJS plugin or config that was loaded before may have changed since.
  for (const file of options.dependencies.keys()) delete require.cache[file]
  options.dependencies.clear()
  onDependency(entry)

  const written = options.css ?? readUtf8(entry)
  if (written === undefined)
    throw failureIn(
      entry,
      "The Tailwind entry does not exist.",
      "Check the `css` option, or the --css flag.",
    )
  const css = isSass(entry) ? compileSass(entry, written, onDependency) : written
  const { core, loadNode, optimize } = await loadInstallation(base)
  const resolveOwn = createCssResolver()
  // A host in another process is slow to answer, and each compiler would ask it again.
  const resolved = new Map<string, Promise<string | undefined>>()
  const resolveCss = (id: string, folder: string): Promise<string | undefined> =>
    obtain(
      resolved,
      `${folder}\0${id}`,
      async () => (await options.resolveCss?.(id, folder)) || resolveOwn(id, folder),
    )
  let hasPaths = SOURCE_PATH.test(css)
  // @tailwindcss/node's own loader of design systems takes no resolver and tells no dependencies.
  const loaders: Parameters<typeof core.compile>[1] = {
    base,
    loadModule: async (id, folder) =>
      (await loadInstalledPlugin(id, folder, options.resolveJs)) ??
      (await loadNode()).loadModule(id, folder, onDependency, options.resolveJs),
    async loadStylesheet(id, folder) {
      const file = await resolveCss(id, folder)
      // A file that is missing now is watched, so that the build recovers when it appears.
      if (file || id.startsWith(".")) onDependency(file ?? path.resolve(folder, id))
      const content = file && readUtf8(file)
      if (!file || content === undefined)
        throw new Error(`\`@import "${id}"\` cannot be resolved from ${folder}`)
      hasPaths ||= SOURCE_PATH.test(content) || /url\(|image-set\(/.test(content)
      return {
        path: file,
        base: path.dirname(file),
        content: rebaseUrls(content, path.dirname(file), base),
      }
    },
  }
  try {
    const system = await core.__unstable__loadDesignSystem(css, loaders)
    rememberVariantOrder(system)
    // All that @tailwindcss/node adds is to rewrite URLs, and to check the folder in `source(…)`.
    const createCompiler = async (): Promise<Compiler> =>
      hasPaths
        ? (await loadNode()).compile(css, {
            base,
            onDependency,
            shouldRewriteUrls: true,
            customCssResolver: resolveCss,
            customJsResolver: options.resolveJs,
          })
        : core.compile(css, loaders)
    const builtIn = (await core.__unstable__loadDesignSystem("")).utilities
    const compiler = await createCompiler()
    const files = new Set(options.dependencies.keys())
    return { entry, files, node: { loadNode, optimize }, system, compiler, createCompiler, builtIn }
  } catch (error) {
    if (error instanceof TailfoldError) throw error
    throw failureIn(
      entry,
      `Tailwind cannot load this stylesheet: ${messageOf(error)}`,
      /\r(?!\n)/.test(css) ? "Its lines end in CR alone. Save it with LF or CRLF." : undefined,
    )
  }
}
