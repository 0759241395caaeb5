import { requireCompiled } from "../../compiler/cascade/build.js"
import { rewritesAlone } from "../../compiler/check/host-kind.js"
import { isError } from "../../compiler/errors/diagnostic.js"
import { failureIn } from "../../compiler/errors/tailfold-error.js"
import { realPath } from "../../compiler/files/paths.js"
import { Project } from "../../compiler/project.js"
import { count } from "../shared/report.js"
import { explainCalls, locationIn } from "./calls.js"
import { explain } from "./explain.js"
import { formatExplanation } from "./format.js"
import { indexLabels, type LabelIndex } from "./labels.js"
import { findLibraries } from "./libraries.js"
import { explainSheets } from "./sheets.js"

interface Flags {
  css?: string
  /** What follows `--`, which is how a name such as `-mt-2` can be given. */
  "--"?: string[]
}

export async function explainCommand(words: string[], flags: Flags): Promise<number> {
  const pasted = [...words, ...(flags["--"] ?? [])].join(" ")
  const location = locationIn(pasted)
  const labels: LabelIndex = new Map()
  const build = await new Project({
    root: ".",
    rewritesAlone: rewritesAlone("."),
    css: flags.css && String(flags.css),
    onRead: (reading) => indexLabels(labels, reading),
  }).build()
  // A fault in one file is no reason not to explain the classes of the others.
  const compiled = build.compiled ?? requireCompiled(build)
  if (location) {
    console.log(explainCalls(build, location))
    return 0
  }
  const explanation = explain(compiled, pasted, findLibraries(realPath(".")), labels)
  const { classes } = explanation
  if (classes.length === 0) {
    const hint = "Copy an element's classes from DevTools, as in `tailfold explain tf3k9x0a1b p-4`."
    throw failureIn(undefined, "There is no class name to explain.", hint)
  }
  console.log(formatExplanation(explanation))
  const sheets = explainSheets(build, classes)
  if (sheets) console.log(`\n${sheets}`)
  const errors = build.diagnostics.filter(isError).length
  if (errors > 0)
    console.error(
      `\ntailfold: the project has ${count(errors, "error")}, so this may be incomplete. Run \`tailfold check\`.`,
    )
  const unknown = classes.filter((each) => each.kind === "unknown")
  return unknown.length === classes.length || unknown.some((each) => each.looksCompiled) ? 1 : 0
}
