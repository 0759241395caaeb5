import path from "node:path"
import type { Node, ObjectExpression } from "@babel/types"
import type { Package } from "../../compiler/config/package.js"
import { bindingOf } from "../../compiler/read/syntax/scope.js"
import { type ConfigFile, type Container, itemsOf } from "../shared/config-file.js"
import {
  arrayOf,
  exportOf,
  hasString,
  objectsOf,
  propertyOf,
  Unsafe,
} from "../shared/config-values.js"
import { importEntry, usesEntry } from "./imports.js"
import { findFile, type Task } from "./task.js"

const POSTCSS = { specifier: "tailfold/postcss", name: "tailfold", isDefault: true }
const TAILWIND = /^@tailwindcss\/postcss$/
/** tailfold's plugin, babel-plugin-macros, or a preset that includes babel-plugin-macros. */
const COMPILES_MACROS =
  /^(?:tailfold\/babel|(?:babel-plugin-)?macros|(?:babel-preset-)?(?:react-app|gatsby))$/
const POSTCSS_TEMPLATE = `export default {
  plugins: {
    "@tailwindcss/postcss": {},
    "tailfold/postcss": {},
  },
}
`

const hasKey = ({ source }: Package, key: string): boolean => key in Object(JSON.parse(source.text))

/** The config objects of a file of its own, or of a key of package.json. */
function sectionsOf(config: ConfigFile, key: string | undefined): ObjectExpression[] {
  const objects = objectsOf(config.tree, exportOf(config))
  const section = key && objects[0] && propertyOf(objects[0], key)
  return section ? objectsOf(config.tree, section.value) : objects
}

function addBabelPlugin(config: ConfigFile, key?: string): void {
  const { tree } = config
  if (!key && hasString(config, tree.program, /^tailfold\/babel$/)) return
  const item = config.string("tailfold/babel")
  const arrays = new Set<Container>()
  for (const object of sectionsOf(config, key)) {
    const plugins = propertyOf(object, "plugins")
    const array = plugins && arrayOf(tree, plugins.value)
    // What stands under `env` or `overrides` holds for some builds only, so it does not count.
    const lists = [array ?? plugins, propertyOf(object, "presets")]
    if (lists.some((list) => list && hasString(config, list, COMPILES_MACROS))) continue
    if (!plugins) config.add(object, [`${config.key("plugins")}: [${item}]`])
    else if (array) arrays.add(array)
    else throw new Unsafe("`plugins` is not written out in this file")
  }
  for (const array of arrays) config.add(array, [item])
}

function isTailwind(config: ConfigFile, item: Node): boolean {
  const callee = item.type === "CallExpression" ? item.callee : item
  const binding = callee.type === "Identifier" ? bindingOf(config.tree, callee) : undefined
  if (binding?.kind === "import") return TAILWIND.test(binding.specifier)
  return hasString(config, (binding?.kind === "variable" && binding.init) || item, TAILWIND)
}

function addPostcssPlugin(config: ConfigFile, key?: string): void {
  const { tree } = config
  const sections = sectionsOf(config, key)
  const isNamed = (section: Node): boolean => hasString(config, section, /^tailfold\/postcss$/)
  if (key ? sections.every(isNamed) : usesEntry(config, POSTCSS)) return
  const lists = sections.flatMap((section): Container[] => {
    const plugins = propertyOf(section, "plugins")
    if (!plugins) throw new Unsafe("it has no `plugins`")
    const array = arrayOf(tree, plugins.value)
    return array ? [array] : objectsOf(tree, plugins.value)
  })
  const name = config.string(POSTCSS.specifier)
  let local: string | undefined
  for (const list of new Set(lists)) {
    // Right after Tailwind, so that prefixers and minifiers see the compiled classes too.
    const tailwind = itemsOf(list).find((item) => isTailwind(config, item))
    if (!tailwind) throw new Unsafe("@tailwindcss/postcss is not among its plugins")
    let item = name
    if (list.type === "ObjectExpression") item = `${name}: {}`
    else if (config.textOf(tailwind).startsWith("require(")) item = `require(${name})`
    else if (tailwind.type !== "StringLiteral" && tailwind.type !== "ArrayExpression") {
      local ??= importEntry(config, POSTCSS)
      item = `${local}()`
    }
    config.add(list, [item], tailwind)
  }
}

function postcssTask(project: Package): Task {
  const { folder, source, dependencies } = project
  const scripts = ".js .mjs .cjs .ts .mts .cts"
  const key = hasKey(project, "postcss") ? "postcss" : undefined
  const file = key
    ? source.file
    : (findFile(folder, "postcss.config", `${scripts} .json`) ??
      findFile(folder, ".postcssrc", ` .json .yaml .yml ${scripts}`))
  const canCreate = !file && dependencies.includes("@tailwindcss/postcss")
  return {
    file: file ?? path.join(folder, "postcss.config.mjs"),
    summary: "added tailfold/postcss to plugins",
    template: canCreate ? POSTCSS_TEMPLATE : undefined,
    lines: POSTCSS_TEMPLATE,
    edit: (config) => addPostcssPlugin(config, key),
  }
}

export function babelTasks(project: Package): Task[] {
  const { folder, source, dependencies } = project
  const extensions = ".json .js .cjs .mjs .ts .cts .mts"
  const own =
    findFile(folder, "babel.config", extensions) ?? findFile(folder, ".babelrc", ` ${extensions}`)
  const key = !own && hasKey(project, "babel") ? "babel" : undefined
  const file = key ? source.file : own
  if (!file && !dependencies.includes("@babel/core")) return []
  const template = '{\n  "plugins": ["tailfold/babel"]\n}\n'
  const babel: Task = {
    file: file ?? path.join(folder, "babel.config.json"),
    summary: "added tailfold/babel to plugins",
    template: file ? undefined : template,
    lines: template,
    edit: (config) => addBabelPlugin(config, key),
  }
  return [babel, postcssTask(project)]
}
