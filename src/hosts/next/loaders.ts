import path from "node:path"

// The two loaders, and the extensions of the files that each is given.

export const MACRO_LOADER = path.join(import.meta.dirname, "macro-loader.js")
export const SOURCES = ["js", "jsx", "ts", "tsx", "mjs", "cjs", "mts", "cts"]

export const CSS_LOADER = path.join(import.meta.dirname, "css-loader.js")
export const STYLESHEETS = ["css", "pcss", "postcss"]
