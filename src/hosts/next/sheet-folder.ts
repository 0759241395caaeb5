import path from "node:path"
import { findPackage } from "../../compiler/config/package.js"
import { diagnosticsOf } from "../../compiler/errors/tailfold-error.js"
import type { LoaderOptions } from "./loader-context.js"

/** Whether an app's production build is split. */
export function wantsSplit(root: string): boolean {
  try {
    return findPackage(root).config.split
  } catch (error) {
    // The CSS pass reports a broken package.json.
    diagnosticsOf(error)
    return false
  }
}

/** Turbopack reads nothing from Next's output, and only from node_modules can any page import global CSS. */
export const sheetFolderOf = (root: string, { bundler, distDir }: LoaderOptions): string =>
  path.join(root, "node_modules/.cache/tailfold", `${bundler}-${distDir.replace(/\W/g, "")}`)
