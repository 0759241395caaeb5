import fs from "node:fs"
import path from "node:path"
import type { Node } from "@babel/types"
import type { Package } from "../../compiler/config/package.js"
import { displayPath } from "../../compiler/errors/diagnostic.js"
import { rethrowIfBug } from "../../compiler/errors/tailfold-error.js"
import { statOf } from "../../compiler/files/paths.js"
import { readText } from "../../compiler/files/read-text.js"
import { literalKey } from "../../compiler/read/syntax/tree.js"
import { ConfigFile, itemsOf } from "../shared/config-file.js"
import { arrayOf } from "../shared/config-values.js"
import { commandsOf } from "./scripts.js"
import { findFile, type Task } from "./task.js"
import { EXTENSIONS, hasPlugin } from "./vite.js"

/** Such as vite.config.ts, vite.worker.config.ts and vitest.config.e2e.ts. */
const VITE_CONFIG = /^vite(?:st)?[.-](?:.+\.)?config(?:\.(?!d\.|timestamp).+)?\.[cm]?[jt]s$/
const CONFIG_FLAG = /\bvite(?:st)?\s(?:.*\s)?(?:-c|--config)[\s=]+["']?([^\s"']+)/
const FIX = "add `tailfold()` from tailfold/vite to"

function parse(file: string): ConfigFile | undefined {
  try {
    return new ConfigFile(file, readText(file)?.text ?? "")
  } catch (error) {
    rethrowIfBug(error)
    return undefined
  }
}

function viteConfigsOf(project: Package): string[] {
  const byName = fs.readdirSync(project.folder).filter((name) => VITE_CONFIG.test(name))
  const byFlag = commandsOf(project).flatMap(({ command }) => CONFIG_FLAG.exec(command)?.[1] ?? [])
  const files = [...byName, ...byFlag].map((name) => path.resolve(project.folder, name))
  return [...new Set(files)].filter((file) => statOf(file)?.isFile())
}

function valueOfKey(node: Node | undefined, names: RegExp): Node | undefined {
  if (node?.type !== "ObjectExpression") return undefined
  return node.properties
    .filter((each) => each.type === "ObjectProperty")
    .find(({ key, computed }) => names.test(literalKey(key, computed) ?? ""))?.value
}

/** Whether a config lists a Vitest project that may not get the plugins of the root. */
function hasSeparateProjects(config: ConfigFile): boolean {
  const inherits = (project: Node): boolean => {
    const [base, plugins] = [/^extends$/, /^plugins$/].map((key) => valueOfKey(project, key))
    return (
      (base !== undefined && /^true$|\.\/vite\.config\b/.test(config.textOf(base))) ||
      (plugins !== undefined && config.textOf(plugins).includes("tailfold"))
    )
  }
  return [...config.tree.parents.keys()].some((node) => {
    const projects = valueOfKey(valueOfKey(node, /^test$/), /^(?:projects|workspace)$/)
    const array = projects && arrayOf(config.tree, projects)
    return projects !== undefined && !(array && itemsOf(array).every(inherits))
  })
}

/** The builds and test runs that the edits do not reach, each with its fix. */
export function findUncovered(project: Package, tasks: Task[]): string[] {
  const notes: string[] = []
  for (const file of viteConfigsOf(project)) {
    const config = parse(file)
    const name = displayPath(file)
    if (!tasks.some((task) => task.file === file) && !(config && hasPlugin(config)))
      notes.push(
        `${name} is another Vite config, and was not changed. If its build reaches a macro or an alias, ${FIX} its plugins.`,
      )
    if (config && hasSeparateProjects(config))
      notes.push(
        `${name} lists Vitest projects, which have plugins of their own. Give each \`extends: true\`, or ${FIX} its config.`,
      )
  }
  const workspace = ["vitest.workspace", "vitest.projects"]
    .map((stem) => findFile(project.folder, stem, `${EXTENSIONS} .json`))
    .find(Boolean)
  if (workspace && !readText(workspace)?.text.includes("tailfold/vite"))
    notes.push(
      `${displayPath(workspace)} lists Vitest projects, which have plugins of their own. For each, ${FIX} its config.`,
    )
  return notes
}
