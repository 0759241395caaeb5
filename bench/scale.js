import { spawnSync } from "node:child_process"
import fs from "node:fs"
import path from "node:path"
import { createProject, REPOSITORY } from "../test/support/project.js"
import { appFiles } from "./app.js"
import { CONTENDERS, OURS } from "./contenders.js"
import { inTurns } from "./statistics.js"

const REPORT_MEMORY =
  'data:text/javascript,process.on("exit", () => console.log("peak", process.resourceUsage().maxRSS))'

function building(project, checkout = REPOSITORY) {
  const { bin } = JSON.parse(fs.readFileSync(path.join(checkout, "package.json"), "utf8"))
  const command = [path.resolve(checkout, bin.tailfold), "build", "src"]
  return () => {
    project.write({ dist: null })
    const start = performance.now()
    const { status, stdout, stderr } = spawnSync(process.execPath, command, {
      cwd: project.root,
      encoding: "utf8",
      env: { ...process.env, NODE_OPTIONS: `--import=${encodeURI(REPORT_MEMORY)}` },
    })
    const output = stdout + stderr
    if (status !== 0) throw new Error(output)
    return { time: performance.now() - start, memory: Number(/peak (\d+)/.exec(output)[1]) / 1024 }
  }
}

export async function scale(input, { against }) {
  const [large, small] = [10_000, 1000].map((count) =>
    createProject({ "app.css": null, ...appFiles(CONTENDERS[OURS], input, count) }),
  )
  try {
    const best = await inTurns(3, {
      "10,000 files": building(large),
      "1,000 files": building(small),
      ...(against && { "10,000 files, other checkout": building(large, against) }),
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
