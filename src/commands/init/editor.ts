import path from "node:path"
import type { Node } from "@babel/types"
import { foldersUp, statOf } from "../../compiler/files/paths.js"
import { type ConfigFile, itemsOf } from "../shared/config-file.js"
import { exportOf, objectsOf, propertyOf, Unsafe } from "../shared/config-values.js"
import type { Task } from "./task.js"

/** A regular expression, or one for a call and one for the strings in it. */
type Pattern = string | [string, string]

/** The settings of Tailwind CSS IntelliSense. */
const SETTINGS: Record<string, Pattern[]> = {
  "tailwindCSS.classFunctions": ["tw", "cx", "variants", "styled"],
  // The extension's own search for calls does not see past the parentheses of `level(1)`.
  "tailwindCSS.experimental.classRegex": [
    "\\btw\\.level\\(-?\\d+\\)`([^`]*)",
    ["\\bcx\\.level\\(-?\\d+\\)\\(((?:[^()]|\\([^()]*\\))*)", "[\"'`]([^\"'`]*)[\"'`]"],
  ],
}

const inline = (value: Pattern | Pattern[]): string =>
  typeof value === "string" ? JSON.stringify(value) : `[${value.map(inline).join(", ")}]`
const ENTRIES = Object.entries(SETTINGS).map(([key, items]) => `  "${key}": ${inline(items)}`)
const TEMPLATE = `{\n${ENTRIES.join(",\n")}\n}\n`

function patternOf(node: Node | undefined): string | undefined {
  if (node?.type === "ArrayExpression") return patternOf(itemsOf(node)[0])
  return node?.type === "StringLiteral" ? node.value : undefined
}

function addSettings(config: ConfigFile): void {
  for (const settings of objectsOf(config.tree, exportOf(config))) {
    const added: string[] = []
    for (const [key, wanted] of Object.entries(SETTINGS)) {
      const list = propertyOf(settings, key)?.value
      if (!list) added.push(`"${key}": ${inline(wanted)}`)
      else if (list.type === "ArrayExpression") {
        const present = itemsOf(list).map(patternOf)
        const missing = wanted.filter((item) => !present.includes([item].flat()[0]))
        config.add(list, missing.map(inline))
      } else throw new Unsafe(`\`${key}\` is not an array`)
    }
    config.add(settings, added)
  }
}

/** VS Code reads the settings of the folder that is opened, which in a monorepo is often its root. */
function settingsFolder(project: string): string {
  const folders = [...foldersUp(project)]
  const repository = folders.findIndex((folder) => statOf(path.join(folder, ".git")))
  const inRepository = folders.slice(0, repository + 1)
  return inRepository.find((folder) => statOf(path.join(folder, ".vscode"))) ?? project
}

export function editorTask(project: string): Task {
  return {
    file: path.join(settingsFolder(project), ".vscode", "settings.json"),
    summary: "added the macros to Tailwind CSS IntelliSense",
    template: TEMPLATE,
    lines: TEMPLATE,
    isOptional: true,
    edit: addSettings,
  }
}
