import type { BabelFile } from "@babel/core"
import { TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { requireAsWritten } from "./order.js"
import { type BabelApi, compileBabelFile } from "./tree.js"

// babel-plugin-macros ignores `exports` and reaches this file through macro/package.json, while
// bundlers and Node get macro/index.ts.

interface MacroCall {
  babel: BabelApi
  state: { file: BabelFile }
}

/** The first call compiles the whole file and removes every import of the macros. */
function compile({ babel, state }: MacroCall): { keepImports: true } {
  try {
    compileBabelFile(babel, state.file, requireAsWritten)
  } catch (error) {
    // Under any other name, babel-plugin-macros would add to the message.
    if (error instanceof TailfoldError) error.name = "MacroError"
    throw error
  }
  return { keepImports: true }
}

/** What `createMacro` returns, without depending on babel-plugin-macros. */
const macro = Object.assign(compile, { isBabelMacro: true, options: {} })

export { macro as default, macro as "module.exports" }
