import { verdictFor } from "../../../compiler/aliases/verdicts.js"
import type { FileVerdict } from "../../../compiler/read/aliased/file-verdict.js"
import type { Reading } from "../../../compiler/read/read-program.js"
import { prepareRewrite } from "../../../compiler/rewrites.js"
import type { HostResolver } from "../../../compiler/tailwind/resolve-css.js"
import { optimizeLater } from "../../shared/optimize-later.js"
import type { PassesOptions } from "../../shared/passes.js"
import { LocalSteps, type Script, type Steps } from "../steps.js"
import { Channel } from "./channel.js"

/** The rewrite of a file that the CSS pass has read, with all that it was made from. */
export interface Rewritten {
  file: string
  text: string
  /** The stamp of the file's package. */
  stamp: string
  script: Script | null
}

/** A message for each file would cost a tenth of the time that it takes to read it. */
const BATCH_SIZE = 16

let steps: LocalSteps

function open(
  options: PassesOptions,
  wantsMaps: boolean,
  resolveCss: HostResolver,
  resolveJs: HostResolver,
  send: (batch: Rewritten[]) => void,
): void {
  const batch: Rewritten[] = []
  const flush = (): void => {
    if (batch.length > 0) send(batch.splice(0))
  }
  const onRead = (reading: Reading): void => {
    const prepared = prepareRewrite(reading, options.helperModule)
    if (!prepared) return
    const { text, naming, result } = prepared
    const script = result && { code: result.code, map: wantsMaps ? result.map : null }
    batch.push({ file: reading.reader.source.file, text, stamp: naming.stamp, script })
    if (batch.length === 1) queueMicrotask(flush)
    else if (batch.length === BATCH_SIZE) flush()
  }
  steps = new LocalSteps({ ...options, resolveCss, resolveJs, onRead })
}

const run = (name: keyof Steps, ...args: unknown[]): unknown =>
  Reflect.apply(steps[name], steps, args)

/** The verdict on each file that the CSS pass has a module of, by its real path. */
async function verdicts(): Promise<Map<string, FileVerdict>> {
  const build = await steps.passes.decide()
  const files = build.compiled?.collection.modules.map(({ source }) => source.file) ?? []
  return new Map(files.map((file) => [file, verdictFor(build, file)]))
}

optimizeLater()
// A message fails only once Vite has gone.
const channel = new Channel((message) => process.send?.(message, () => {}), { open, run, verdicts })
process.on("message", channel.receive).on("disconnect", () => process.exit())
