import path from "node:path"
import type { Package } from "../../compiler/config/package.js"
import { spanOf } from "../../compiler/read/syntax/tree.js"
import type { ConfigFile } from "../shared/config-file.js"
import { exportOf, Unsafe } from "../shared/config-values.js"
import { importEntry, usesEntry } from "./imports.js"
import { findFile, type Task } from "./task.js"

const ENTRY = { specifier: "tailfold/next", name: "withTailfold", isDefault: false }
const IMPORT = 'import { withTailfold } from "tailfold/next"\n\n'

/** The wrapper goes outermost, since it takes any kind of config and other wrappers may not. */
function wrapConfig(config: ConfigFile): void {
  if (usesEntry(config, ENTRY)) return
  const exported = exportOf(config)
  const parent = config.tree.parents.get(exported)
  if (parent?.type === "ExportSpecifier") throw new Unsafe("it uses `export { … as default }`")
  const name = importEntry(config, ENTRY)
  const { newline, semicolon } = config
  if (exported.type === "FunctionDeclaration" && exported.id && parent) {
    config.edits.remove(spanOf(parent).start, spanOf(exported).start)
    const line = `export default ${name}(${exported.id.name})${semicolon}`
    config.wrap(exported, "", newline + newline + line)
  } else config.wrap(exported, `${name}(`, ")")
}

export function nextTasks({ folder, dependencies }: Package): Task[] {
  const file = findFile(folder, "next.config", ".js .mjs .ts .mts .cjs")
  if (!file && !dependencies.includes("next")) return []
  return [
    {
      file: file ?? path.join(folder, "next.config.mjs"),
      summary: "wrapped the config in withTailfold()",
      template: file ? undefined : `${IMPORT}export default withTailfold({})\n`,
      lines: `${IMPORT}export default withTailfold(nextConfig)`,
      edit: wrapConfig,
    },
  ]
}
