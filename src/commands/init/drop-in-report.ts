import { displayPath, displayPlace, isError } from "../../compiler/errors/diagnostic.js"
import { quoteAll } from "../../compiler/errors/nearest.js"
import { count, report } from "../report.js"
import type { DropIn } from "./drop-in.js"

/** Prints what the drop-in compiles and leaves, and tells whether the project builds. */
export function reportDropIn({ changed, warnings, build, idleNames }: DropIn): boolean {
  for (const file of changed) console.log(`  ${displayPath(file)}: set the options of the drop-in`)
  const modules = build.compiled?.collection.modules ?? []
  const users = modules.filter(({ calls }) => calls.length > 0)
  const calls = users.reduce((sum, { calls }) => sum + calls.length, 0)
  console.log(
    `\nCompiled: ${count(calls, "call")} in ${count(users.length, "file")}. No source was changed.`,
  )

  const left = modules.flatMap(({ uncompiled }) => uncompiled)
  if (left.length === 0 && warnings.length === 0) console.log("Nothing stays uncompiled.")
  if (left.length > 0)
    console.log(
      `\nStays as it is, and keeps its library in the bundle: ${count(left.length, "use")}.`,
    )
  for (const { place, name, reason } of left)
    console.log(`  ${displayPlace(place)}  \`${name}\`: ${reason}`)
  if (idleNames.length > 0)
    console.log(
      `\nThese class names do nothing, as far as the project's own files tell, and are kept: ${quoteAll(idleNames)}.`,
    )
  report([...warnings, ...build.diagnostics])
  return !build.diagnostics.some(isError)
}
