import { buildCss } from "tailfold"
import { onTestFinished } from "vitest"
import { createProject, IMPORT } from "./project.js"

/** A project that is removed when the test ends. A string stands for an index.jsx with the macros. */
export function project(files, options) {
  const created = createProject(
    typeof files === "string" ? { "index.jsx": IMPORT + files } : files,
    options,
  )
  onTestFinished(() => created.remove())
  return created
}

/** The errors of a build that must fail. */
export async function errorsOf(files) {
  const { root } = files.root ? files : project(files)
  const error = await buildCss({ root }).then(
    () => new Error("The build was expected to fail."),
    (thrown) => thrown,
  )
  if (!error.diagnostics) throw error
  return error.diagnostics
}
