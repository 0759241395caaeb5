import path from "node:path"
import type { Package } from "../../compiler/config/package.js"
import { displayPath } from "../../compiler/errors/diagnostic.js"
import { readText } from "../../compiler/files/read-text.js"
import { babelTasks } from "./babel.js"
import { FRAMEWORKS, type Framework, isUsedBy } from "./frameworks.js"
import { nextTasks } from "./next.js"
import { refuse } from "./refuse.js"
import { findFile, type Task } from "./task.js"
import { EXTENSIONS, frameworkTask, viteTasks } from "./vite.js"

/** What builds the app, and the edits that it needs. */
export interface Host {
  name: string
  bundler: "Next" | "Vite" | "Babel"
  framework?: Framework
  /** The file with the Vite plugins of the app. */
  viteConfig?: string
  tasks: Task[]
}

const OTHER_BUNDLERS =
  "add the plugin from tailfold/rollup, tailfold/esbuild, tailfold/webpack or tailfold/rspack to its config."

/** Astro or Nuxt. A package that only depends on one, as a module for it does, may well build with Vite. */
function findOwnConfigHost(project: Package, hasViteConfig: boolean): Host | undefined {
  for (const framework of FRAMEWORKS) {
    const { name, config } = framework
    if (!config) continue
    const found = findFile(project.folder, config, EXTENSIONS)
    if (!found && (hasViteConfig || !isUsedBy(project, framework))) continue
    const file = found ?? path.join(project.folder, `${config}.mjs`)
    const builder = /^[^/*\n]*\bbuilder:\s*["'](?:@nuxt\/)?(webpack|rspack)/m.exec(
      readText(file)?.text ?? "",
    )?.[1]
    if (builder)
      refuse(
        `${displayPath(file)} builds with ${builder}, and \`init\` sets up ${name} only with Vite.`,
        `Remove \`builder\`, or add the plugin from tailfold/${builder} yourself.`,
      )
    const tasks = [frameworkTask(file), ...viteTasks(project, false)]
    return { name, bundler: "Vite", framework, viteConfig: file, tasks }
  }
  return undefined
}

export function findHost(project: Package): Host {
  const next = nextTasks(project)
  if (next.length > 0)
    return { name: "Next", bundler: "Next", tasks: [...next, ...viteTasks(project, false)] }

  const vite = viteTasks(project, true)
  const viteConfig = vite.find(({ file }) => /vite\.config\.\w+$/.test(file))?.file
  const withOwnConfig = findOwnConfigHost(project, viteConfig !== undefined)
  if (withOwnConfig) return withOwnConfig

  const framework = FRAMEWORKS.find((each) => !each.config && isUsedBy(project, each))
  if (viteConfig)
    return { name: framework?.name ?? "Vite", bundler: "Vite", framework, viteConfig, tasks: vite }
  if (framework)
    refuse(
      `This project uses ${framework.name}, but has no vite.config file.`,
      `Move to a release of ${framework.name} that has one, or add \`tailfold()\` from tailfold/vite to its Vite plugins yourself.`,
    )

  const babel = babelTasks(project)
  if (babel.length > 0) return { name: "Babel", bundler: "Babel", tasks: [...babel, ...vite] }
  if (vite.length > 0) return { name: "Vite", bundler: "Vite", tasks: vite }
  return refuse(
    `${displayPath(project.source.file)} uses none of Next, Vite, Astro, Nuxt and Babel.`,
    `In a monorepo, run \`tailfold init\` in the app's folder. For another bundler, ${OTHER_BUNDLERS}`,
  )
}
