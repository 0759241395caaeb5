import { fork } from "node:child_process"
import { once } from "node:events"
import { createProject } from "../test/support/project.js"
import { appFiles, editOf } from "./app.js"
import { CONTENDERS, OURS } from "./contenders.js"
import { inTurns, median } from "./statistics.js"

const ROUNDS = 15

/** Each project has a process of its own, so that one's garbage is not collected in the other's time. */
function open(input, count) {
  const project = createProject({ "app.css": null, ...appFiles(CONTENDERS[OURS], input, count) })
  const child = fork(new URL("save-process.js", import.meta.url), { cwd: project.root })
  const ended = once(child, "exit")
  return {
    async save(round) {
      child.send(editOf(OURS, input, round))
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

export async function save(input) {
  const [large, small] = [10_000, 1000].map((count) => open(input, count))
  try {
    const savers = { "10,000 files": large.save, "1,000 files": small.save }
    const middle = await inTurns(ROUNDS, savers, median)
    const title = `tailfold's own time for a save under Vite, the median of ${ROUNDS}`
    return [{ title, unit: "ms", values: middle() }]
  } finally {
    await Promise.all([large.close(), small.close()])
  }
}
