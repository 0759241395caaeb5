import { fork } from "node:child_process"
import { once } from "node:events"
import { createProject } from "../test/support/project.js"
import { appFiles, editOf } from "./app.js"
import { BASELINE, CONTENDERS, OURS } from "./contenders.js"
import { inTurns, median } from "./statistics.js"

const ROUNDS = 15

const DROP_IN = {
  layer: "utilities",
  aliases: { "./src/cx.js": { cx: "cx" }, "class-variance-authority": { cva: "variants" } },
}

/** Each project has a process of its own, so that one's garbage is not collected in the other's time. */
function open(input, count, name) {
  const project = createProject({
    "app.css": null,
    ...(name === BASELINE && { "package.json": JSON.stringify({ tailfold: DROP_IN }) }),
    ...appFiles(CONTENDERS[name], input, count),
  })
  const child = fork(new URL("save-process.js", import.meta.url), { cwd: project.root })
  const ended = once(child, "exit")
  return {
    async save(round) {
      child.send(editOf(name, input, round))
      const [time] = await Promise.race([once(child, "message"), ended.then(() => [])])
      if (time === undefined) throw new Error(`The process for ${count} files has ended.`)
      return time
    },
    async close() {
      child.kill()
      await ended
      project.remove()
    },
  }
}

async function measure(input, name, kind) {
  const [large, small] = [10_000, 1000].map((count) => open(input, count, name))
  try {
    const savers = { "10,000 files": large.save, "1,000 files": small.save }
    const middle = await inTurns(ROUNDS, savers, median)
    const title = `tailfold's own time for a save under Vite, ${kind}, the median of ${ROUNDS}`
    return { title, unit: "ms", values: middle() }
  } finally {
    await Promise.all([large.close(), small.close()])
  }
}

export async function save(input) {
  return [await measure(input, OURS, "with macros"), await measure(input, BASELINE, "as a drop-in")]
}
