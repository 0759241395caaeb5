import type { CssText } from "../shared/css-text.js"

/** The part of the loader API of webpack and Rspack that is used here. */
export interface LoaderContext {
  resourcePath: string
  sourceMap?: boolean
  getOptions(): {
    addClasses(context: LoaderContext, css: string, map?: object): Promise<CssText | undefined>
  }
  async(): (error: Error | null, ...result: unknown[]) => void
  addDependency(file: string): void
  addContextDependency(folder: string): void
  emitWarning(error: Error): void
}

/** Hands each stylesheet to the plugin, once Tailwind has run on it. */
function loader(this: LoaderContext, css: string, map?: object, meta?: object): void {
  const done = this.async()
  this.getOptions()
    .addClasses(this, css, map)
    // `meta` holds PostCSS's tree, which css-loader would take in place of a changed text.
    .then(
      (result) =>
        result
          ? done(null, result.code, result.map && JSON.parse(result.map))
          : done(null, css, map, meta),
      done,
    )
}

export { loader as default, loader as "module.exports" }
