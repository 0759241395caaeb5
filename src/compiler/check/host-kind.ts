import fs from "node:fs"
import path from "node:path"
import { findPackage } from "../config/package.js"
import { textOf } from "../tailwind/scanner.js"

const CONFIG_FILE = /\.config\.|^\.\w+rc\b|^package\.json$/

/** Whether a project builds with the Babel or SWC plugin and no bundler plugin, so that no verdict reaches its JS. */
export function rewritesAlone(root: string): boolean {
  const { folder } = findPackage(root)
  const configs = fs
    .readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !entry.isDirectory() && CONFIG_FILE.test(entry.name))
    .map(({ name }) => textOf(path.join(folder, name)))
    .join("\n")
  return (
    /tailfold\/(?:babel|swc)\b/.test(configs) &&
    configs.includes("tailfold/postcss") &&
    !/tailfold\/(?:vite|next|webpack|rspack|rollup|esbuild)\b/.test(configs)
  )
}
