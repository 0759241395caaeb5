import { followModules } from "../flow/analysis.js"
import { type Module, moduleOf } from "../flow/module.js"
import type { Outside } from "../flow/receivers.js"
import type { Trace } from "../flow/trace.js"
import { obtain } from "../maps.js"
import { Packages } from "../outside/packages.js"
import { ALL_COMPILED, type FileVerdict, isAliased } from "../read/aliased/file-verdict.js"
import type { Reading } from "../read/read-program.js"
import { CallIndex } from "./call-index.js"
import { LeftCalls } from "./left-calls.js"

// Babel, SWC and `transform` cache a file's result by its text, so they cannot ask the project. They
// leave the calls that the file alone shows to be read. The CSS pass draws the same verdict, and reports
// any other call that would have to stay.

const nowhere = (): undefined => undefined
const traces = new WeakMap<Module, Trace>()
let outside: Outside | undefined

/** What a file's own sites show, with no import followed. */
export function traceAlone(module: Module): Trace {
  outside ??= { packages: new Packages(), isAlone: true }
  // The findings for the project must not be replaced.
  const trace = (): Trace =>
    followModules([{ ...module, findings: [] }], nowhere, nowhere, outside)[0]?.trace as Trace
  return obtain(traces, module, trace)
}

export function judgeAlone(reading: Reading): FileVerdict {
  if (!reading.macros.some((macro) => isAliased(reading.reader, macro))) return ALL_COMPILED
  const module = moduleOf(reading, { skipsUsage: true })
  const left = new LeftCalls(new CallIndex().update([module]))
  left.leaveEscaped(traceAlone(module))
  return { left: left.keysIn(module), kept: [] }
}
