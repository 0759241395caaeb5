import { findPackage } from "../../compiler/config/package.js"
import { displayPath } from "../../compiler/errors/diagnostic.js"
import { realPath, statOf } from "../../compiler/files/paths.js"
import { readText } from "../../compiler/files/read-text.js"
import { writeFormatted } from "../shared/write-formatted.js"
import { editorTask } from "./editor.js"
import { entryTask } from "./entry-option.js"
import { findHost } from "./host.js"
import { checkPrerequisites, type Prerequisites } from "./prerequisites.js"
import { refuse } from "./refuse.js"
import { splitTask } from "./split.js"
import { type Outcome, planTask } from "./task.js"
import { findUncovered } from "./uncovered.js"
import { checkVersions } from "./versions.js"
import { lacksTailwind } from "./vite.js"

export interface InitResult extends Prerequisites {
  /** The name of the framework or bundler. */
  host: string
  outcomes: Outcome[]
}

export interface InitOptions {
  split?: boolean
  /** The Tailwind entry to name in package.json, as a full path. */
  css?: string
}

/** Sets up the package that `folder` belongs to. Either every edit is written, or none. */
export async function init(folder: string, { split, css }: InitOptions = {}): Promise<InitResult> {
  const project = findPackage(folder)
  if (!statOf(project.source.file))
    refuse(`There is no package.json in ${folder}.`, "Run `tailfold init` in the app's folder.")

  const host = findHost(project)
  const { tasks, notes } = checkVersions(project, host)
  const options = [css ? entryTask(project, css) : [], split ? splitTask(project, host) : []].flat()
  const { entry, missing } = await checkPrerequisites(project, host, css)

  // Two tasks can edit one file, package.json. A config that is a link is edited where it lies.
  const files = new Map<string, string>()
  const outcomes = [...tasks, ...options, editorTask(project.folder)].map((task) => {
    const outcome = planTask(task, files.get(realPath(task.file)))
    if ("text" in outcome) files.set(realPath(task.file), outcome.text)
    return outcome
  })
  writeFormatted(files)
  const { viteConfig } = host
  if (viteConfig && lacksTailwind(project, readText(viteConfig)?.text ?? ""))
    missing.push(
      `${displayPath(viteConfig)} does not run Tailwind. Add \`import tailwindcss from "@tailwindcss/vite"\`, and \`tailwindcss()\` to \`plugins\`.`,
    )
  missing.push(...notes, ...findUncovered(project, host.tasks))
  return { host: host.name, outcomes, entry, missing }
}
