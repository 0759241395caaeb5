import { findPackage } from "../../compiler/config/package.js"
import { displayPath } from "../../compiler/errors/diagnostic.js"
import { PACKAGES } from "../../compiler/read/aliased/class-libraries.js"
import { requireFolder } from "../shared/folder.js"
import { applyDropIn, planDropIn, reportDropIn } from "./drop-in.js"
import { requireEntryOption } from "./entry-option.js"
import { init } from "./init.js"
import type { Outcome } from "./task.js"

function describe(outcome: Outcome): string {
  const { file, summary, lines } = outcome.task
  const name = displayPath(file)
  if (outcome.kind === "unchanged") return `  ${name}: already set up`
  if (outcome.kind === "created") return `  ${name}: created, and ${summary}`
  if (outcome.kind !== "manual") return `  ${name}: ${summary}`
  const code = lines.trimEnd().replace(/^(?=.)/gm, "      ")
  return `  ${name}: not changed, because ${outcome.reason}. Add this to it:\n\n${code}\n`
}

export async function initCommand(
  dir = ".",
  flags: { dropIn?: boolean; split?: boolean; css?: string } = {},
): Promise<number> {
  const folder = requireFolder(dir, "Name the app's folder, or run `tailfold init` in it.")
  const project = findPackage(folder)
  const css = flags.css === undefined ? undefined : requireEntryOption(project, String(flags.css))
  const plan = flags.dropIn ? await planDropIn(project.folder, css) : undefined
  const { host, entry, outcomes, missing } = await init(folder, { split: flags.split, css })
  console.log(`tailfold: found ${host}${entry ? `, and the Tailwind entry ${entry}` : ""}.`)
  for (const outcome of outcomes) console.log(describe(outcome))
  const builds = !plan || reportDropIn(await applyDropIn(project.folder, plan))
  const library = project.dependencies.find((name) => PACKAGES.includes(name))
  if (!plan && library && Object.keys(project.config.aliases).length === 0)
    console.log(
      `\nThis project uses ${library}. \`tailfold init --drop-in\` compiles such calls as they are written.`,
    )
  if (missing.length > 0)
    console.log(`\nStill to do:\n${missing.map((each) => `  ${each}`).join("\n")}`)
  return !builds || outcomes.some(({ kind, task }) => kind === "manual" && !task.isOptional) ? 1 : 0
}
