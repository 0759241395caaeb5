export { type BuildCssOptions, type BuildCssResult, buildCss } from "./build-css.js"
export type { Diagnostic } from "./errors/diagnostic.js"
export { TailfoldError } from "./errors/tailfold-error.js"
export {
  type SourceMap,
  type TransformOptions,
  type TransformResult,
  transform,
} from "./rewrite/transform.js"
