import path from "node:path"
import type { FileVerdict } from "../../compiler/read/aliased/file-verdict.js"
import { canWatch } from "./turbopack-roots.js"

/** Which source files Turbopack hands to the rewrite. */
export type SourceFilter = {
  /** A regular expression for their text. */
  pattern: string
  /** Whether it also hands over every file outside node_modules. */
  takesOwnFiles: boolean
}

/** What `withTailfold` hands to its loaders. Turbopack takes nothing but JSON. */
export type LoaderOptions = {
  bundler: "turbopack" | "webpack"
  /** tailfold's own, so that the bundler's cache does not outlive an upgrade. */
  version: string
  /** Next's output, relative to the project. */
  distDir: string
  css?: string
  prune?: boolean
  /** The `base` option of Tailwind's loader. */
  base?: string
  /** Whether the config may lead imports elsewhere than the sources tell. */
  hasAliases?: boolean
  /** Whether Next leaves its PostCSS pass out, so that the loader has to run all of the config. */
  runsPostcss?: boolean
  /** The folder that Turbopack sees, if the config names it. */
  root?: string
  moreRoots?: string[]
  filter?: SourceFilter
}

/** The part of webpack's loader API that Turbopack has too. */
export interface LoaderContext {
  resourcePath: string
  resourceQuery?: string
  /** The project's folder. */
  rootContext: string
  mode?: string
  sourceMap?: boolean
  getOptions(): LoaderOptions
  addDependency(file: string): void
  addContextDependency(folder: string): void
  emitError(error: Error): void
  emitWarning(error: Error): void
  /** Added by tailfold's webpack plugin. */
  tailfoldVerdict?(text: string): Promise<FileVerdict>
}

export interface AsyncLoaderContext extends LoaderContext {
  async(): (error: Error | null, content?: string, map?: object) => void
}

export interface Output {
  content: string
  map?: object
}

export interface NextProject {
  root: string
  ignore: string[]
}

/** In Next.js 16.3, Turbopack tells its loaders no mode. */
export const isProduction = ({
  mode = process.env.NODE_ENV,
}: Pick<LoaderContext, "mode">): boolean => mode === "production"

export const isDevelopment = ({
  mode = process.env.NODE_ENV,
}: Pick<LoaderContext, "mode">): boolean => mode === "development"

export function projectAt(root: string, { distDir }: LoaderOptions): NextProject {
  return { root, ignore: [path.resolve(root, distDir)] }
}

function watchingSafely(context: LoaderContext): LoaderContext {
  const isSafe = (file: string): boolean =>
    canWatch(file, context.rootContext, context.getOptions())
  return Object.assign(Object.create(context), {
    addDependency: (file: string) => isSafe(file) && context.addDependency(file),
    addContextDependency: (folder: string) =>
      isSafe(folder) && context.addContextDependency(folder),
  })
}

/** Turns an async function into a loader. */
export function createLoader(
  load: (context: LoaderContext, input: Output) => Promise<Output>,
): (this: AsyncLoaderContext, content: string, map?: object) => void {
  return function (content, map) {
    const done = this.async()
    load(watchingSafely(this), { content, map }).then(
      (output) => done(null, output.content, output.map),
      done,
    )
  }
}
