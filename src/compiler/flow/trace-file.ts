import { exportsOf } from "../read/exports.js"
import type { Reading } from "../read/read-program.js"
import type { Flow, Flows } from "./flow.js"
import { Tracer } from "./trace.js"

export function traceFile({ reader, macros }: Reading): Flows {
  const tracer = new Tracer(reader)
  for (const { node } of macros) tracer.flowOf(node)
  for (const element of reader.tree.elements) tracer.traceElement(element)
  const { names, stars } = exportsOf(reader.tree)
  const exports = new Map<string, Flow>()
  for (const [name, target] of names)
    exports.set(
      name,
      "local" in target ? tracer.flowOf(target.local) : tracer.imported(target.from, target.name),
    )
  return { exports, reexports: stars, sequences: tracer.sequences, definitions: tracer.definitions }
}
