import { createProject } from "../test/support/project.js"
import { appFiles } from "./app.js"
import { CONTENDERS, OURS } from "./contenders.js"
import { inTurns } from "./statistics.js"

const REPORT_MEMORY =
  'data:text/javascript,process.on("exit", () => console.log("peak", process.resourceUsage().maxRSS))'

function building(project) {
  return () => {
    project.write({ dist: null })
    const start = performance.now()
    const { status, output } = project.cli(["build", "src"], {
      env: { ...process.env, NODE_OPTIONS: `--import=${encodeURI(REPORT_MEMORY)}` },
    })
    if (status !== 0) throw new Error(output)
    return { time: performance.now() - start, memory: Number(/peak (\d+)/.exec(output)[1]) / 1024 }
  }
}

export async function scale(input) {
  const [large, small] = [10_000, 1000].map((count) =>
    createProject({ "app.css": null, ...appFiles(CONTENDERS[OURS], input, count) }),
  )
  try {
    const best = await inTurns(3, {
      "10,000 files": building(large),
      "1,000 files": building(small),
    })
    return [
      { title: "tailfold build: time", unit: "ms", values: best("time") },
      { title: "tailfold build: peak memory", unit: "MB", values: best("memory") },
    ]
  } finally {
    large.remove()
    small.remove()
  }
}
