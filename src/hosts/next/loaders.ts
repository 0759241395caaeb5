import path from "node:path"

// The loaders, and the extensions of the files that each is given.

export const MACRO_LOADER = path.join(import.meta.dirname, "macro-loader.js")
export const SOURCES = ["js", "jsx", "ts", "tsx", "mjs", "cjs", "mts", "cts"]

export const CSS_LOADER = path.join(import.meta.dirname, "css-loader.js")
export const STYLESHEETS = ["css", "pcss", "postcss"]

/** Under `split`, it is given every file that may be a layout or a page. */
export const ROUTE_LOADER = path.join(import.meta.dirname, "route-loader.js")
export const ROUTES = /[\\/](?:layout|page)\.[cm]?[jt]sx?$/
