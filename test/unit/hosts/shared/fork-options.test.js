import { execFileSync } from "node:child_process"
import { pathToFileURL } from "node:url"
import { expect, test } from "vitest"
import { project } from "../../../support/fixtures.js"
import { REPOSITORY } from "../../../support/project.js"

const MODULE = pathToFileURL(`${REPOSITORY}/dist/src/hosts/shared/fork-options.js`)

test.each([
  ["--inspect-port 9339 --max-old-space-size=777", []],
  ["--inspect-port=9339 --inspect-publish-uid http --max_old_space_size=777", []],
  ["", ["--max-old-space-size=777"]],
  ["--max-old-space-size=555", ["--max_old_space_size=777"]],
])(
  "a child process has the host's heap size, with NODE_OPTIONS=%j and %j",
  (NODE_OPTIONS, flags) => {
    const app = project({
      "heap.js": `import { fork } from "node:child_process"
      import v8 from "node:v8"
      import { forkOptions } from "${MODULE}"
      console.log(Math.round(v8.getHeapStatistics().heap_size_limit / 2 ** 20), process.debugPort)
      if (!process.send) fork(import.meta.filename, forkOptions())`,
    })
    const output = execFileSync(process.execPath, [...flags, app.path("heap.js")], {
      env: { NODE_OPTIONS },
      encoding: "utf8",
    })
    const [host, child] = output.split("\n").map((line) => line.split(" ").map(Number))
    expect(host[0]).toBeGreaterThanOrEqual(777)
    expect(child).toEqual([host[0], 9229])
  },
)
