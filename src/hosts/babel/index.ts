import type { BabelFile } from "@babel/core"
import { type BabelApi, compileBabelFile } from "./tree.js"

/** The Babel plugin: `plugins: ["tailfold/babel"]`. */
function tailfold(babel: object): { name: string; visitor: object } {
  const plugin = {
    name: "tailfold",
    visitor: {},
    // Before any visitor, so that no other plugin has changed the macros or dropped their import.
    pre: (file: BabelFile): void => compileBabelFile(babel as BabelApi, file),
  }
  return plugin
}

export { tailfold as default, tailfold as "module.exports" }
