import { createRequire } from "node:module"

const require = createRequire(import.meta.url)

/**
 * Loads a dependency when it is first needed, since most builds never need some. `require` also
 * spares Node the scan for named exports that `import` makes of a CommonJS file.
 */
export function onFirstUse<Module>(name: string): () => Module {
  let module: Module | undefined
  return () => {
    module ??= require(name) as Module
    return module
  }
}
