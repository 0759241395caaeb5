import type { Diagnostic } from "./errors/diagnostic.js"
import { printStandalone } from "./print/standalone.js"
import { Project } from "./project.js"
import type { SourceMap } from "./rewrite/transform.js"

export interface BuildCssOptions {
  /** The folder to scan. Workspace packages that its package uses are scanned too. Default: the working directory. */
  root?: string
  /** The Tailwind entry. Default: the `css` option in package.json, or else the one that is found. */
  css?: string
}

export interface BuildCssResult {
  /**
   * The compiled classes and what they need. Under `"layer": "utilities"`, all of Tailwind's stylesheet
   * is in it too.
   */
  css: string
  /** Leads from each class to its list. Its sources are absolute paths. Computed when it is read. */
  readonly map: SourceMap
  /** Every file that the result depends on. */
  dependencies: string[]
  warnings: Diagnostic[]
}

/**
 * Builds the stylesheet for every macro below a folder.
 *
 * @throws {TailfoldError} with every error of the build.
 */
export async function buildCss({ root = ".", css }: BuildCssOptions = {}): Promise<BuildCssResult> {
  const build = await new Project({ root, css, onlyRoot: true, rewritesAlone: true }).build()
  const printed = await printStandalone(build, { root })
  return {
    css: printed.css,
    get map(): SourceMap {
      return printed.sourceMap()
    },
    dependencies: [...new Set([...build.files, ...printed.scanned])],
    warnings: build.diagnostics,
  }
}
