import { findPackage } from "../../compiler/config/package.js"
import { displayPath, errorIn } from "../../compiler/errors/diagnostic.js"
import { TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { realPath, statOf } from "../../compiler/files/paths.js"
import { readText } from "../../compiler/files/read-text.js"
import { writeFiles } from "../../compiler/files/write-files.js"
import { babelTasks } from "./babel.js"
import { editorTask } from "./editor.js"
import { nextTasks } from "./next.js"
import { checkPrerequisites, type Prerequisites } from "./prerequisites.js"
import { type Outcome, planTask } from "./task.js"
import { lacksTailwind, viteTasks } from "./vite.js"

export interface InitResult extends Prerequisites {
  host: "Next" | "Vite" | "Babel"
  outcomes: Outcome[]
}

function refuse(message: string, hint: string): never {
  throw new TailfoldError([errorIn(undefined, message, hint)])
}

/** Sets up the package that `folder` belongs to. Either every edit is written, or none. */
export async function init(folder: string): Promise<InitResult> {
  const project = findPackage(folder)
  if (!statOf(project.source.file))
    refuse(`There is no package.json in ${folder}.`, "Run `tailfold init` in the app's folder.")

  const next = nextTasks(project)
  const vite = viteTasks(project, next.length === 0)
  const buildsWithVite = vite.some(({ file }) => /vite\.config\.\w+$/.test(file))
  const babel = next.length > 0 || buildsWithVite ? [] : babelTasks(project)
  const tasks = [...next, ...babel, ...vite]
  if (tasks.length === 0)
    refuse(
      `${displayPath(project.source.file)} uses none of Next, Vite and Babel.`,
      "In a monorepo, run `tailfold init` in the app's folder. For another bundler, add the plugin from tailfold/rollup, tailfold/esbuild, tailfold/webpack or tailfold/rspack to its config.",
    )
  const host = next.length > 0 ? "Next" : babel.length > 0 ? "Babel" : "Vite"
  const plugin = host === "Vite" ? "@tailwindcss/vite" : "@tailwindcss/postcss"
  const prerequisites = await checkPrerequisites(project, plugin)

  // Two tasks can edit one file, package.json. A config that is a link is edited where it lies.
  const files = new Map<string, string>()
  const outcomes = [...tasks, editorTask(project.folder)].map((task) => {
    const outcome = planTask(task, files.get(realPath(task.file)))
    if ("text" in outcome) files.set(realPath(task.file), outcome.text)
    return outcome
  })
  writeFiles(files)
  const config = host === "Vite" && buildsWithVite ? vite[0]?.file : undefined
  if (config && lacksTailwind(project, readText(config)?.text ?? ""))
    prerequisites.missing.push(
      `${displayPath(config)} does not run Tailwind. Add \`import tailwindcss from "@tailwindcss/vite"\`, and \`tailwindcss()\` to \`plugins\`.`,
    )
  return { host, outcomes, ...prerequisites }
}
