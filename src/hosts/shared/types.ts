// The bundlers' public types. This file imports nothing, so that users can check them without any
// bundler's types, and whichever release of the bundler they have.

/** The options of every bundler's plugin. */
export interface PluginOptions {
  /** A folder of the package whose sources are scanned. Default: the bundler's root. */
  root?: string
  /** The only Tailwind entry that gets the classes, relative to `root`. Default: each entry gets them. */
  css?: string
  /** Drop the plain utilities that only macros mention. Default: in production builds. */
  prune?: boolean
}

/** The options of the plugins that can build a library. */
export interface LibraryPluginOptions extends PluginOptions {
  /**
   * Build a precompiled library: emit an isolated tailfold.css and a manifest. Only `root` is then
   * scanned, and not the rest of its package. Default: `false`.
   */
  library?: boolean
}

export interface WebpackPlugin {
  apply(compiler: object): void
}

export interface EsbuildPlugin {
  name: string
  setup(build: object): void
}
