import { spawn, spawnSync } from "node:child_process"
import { once } from "node:events"
import fs from "node:fs"
import { pathToFileURL } from "node:url"
import { describe, expect, onTestFinished, test, vi } from "vitest"
import { stampOf } from "../../../../dist/src/compiler/files/paths.js"
import { project } from "../../../support/fixtures.js"
import { contents, source } from "../../../support/output.js"
import { CLI, ENTRY, REPOSITORY } from "../../../support/project.js"

const BUILD = ["build", "src"]
const withFault = (fault) => ({
  env: {
    ...process.env,
    NODE_OPTIONS: `--import ${pathToFileURL(`${REPOSITORY}/test/support/fault.js`)}`,
    FAULT: JSON.stringify(fault),
  },
})
const version = (size) => ({
  "src/a.js": source(`p-[${size}px]`),
  [`src/b${size}.js`]: source("flex"),
  "src/c.js": source(`m-[${size}px]`),
})

/** A project whose output is one version behind its sources. */
function edited() {
  const app = project(version(1))
  app.cli(BUILD)
  app.write(version(2))
  return { app, before: contents(app, "dist") }
}

function expectCurrent(app) {
  app.cli([...BUILD, "--out-dir", "out"])
  expect(contents(app, "dist")).toEqual(contents(app, "out"))
}

function start(app, args, options) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd: app.root, ...options })
  onTestFinished(() => child.kill("SIGKILL"))
  child.output = ""
  for (const stream of [child.stdout, child.stderr])
    stream.on("data", (data) => {
      child.output += data
    })
  return child
}

const until = (check) => vi.waitFor(check, { timeout: 30_000 })

describe("the previous output stays whole", () => {
  test("when the disk has no room for a file", () => {
    const { app, before } = edited()
    app.write({ "src/large.js": `// ${"x".repeat(100_000)}` })
    const limited = ['ulimit -f 64; exec "$@"', "sh", process.execPath, CLI, ...BUILD]
    const { status, stderr } = spawnSync("sh", ["-c", ...limited], {
      cwd: app.root,
      encoding: "utf8",
    })
    expect(stderr).toMatch(/^dist\/large.js {2}This cannot be written \(EFBIG\)/)
    expect(status).toBe(1)
    expect(contents(app, "dist")).toEqual(before)
  })

  test("when a file or folder cannot be read, or a rename fails half way", () => {
    const { app, before } = edited()
    for (const [fault, message] of [
      [
        { method: "readFileSync", path: "src.c.js", code: "EACCES" },
        /^src\/c.js .*cannot be read \(EACCES/,
      ],
      [{ method: "readdirSync", path: "src$", code: "EACCES" }, /^src .*cannot be read \(EACCES/],
      [
        { method: "renameSync", path: "new$", at: 3, code: "EPERM" },
        /^dist\/c.js .*cannot be written \(EPERM/,
      ],
    ]) {
      const { status, stderr } = app.cli(BUILD, withFault(fault))
      expect(stderr).toMatch(message)
      expect(status).toBe(1)
      expect(contents(app, "dist")).toEqual(before)
    }
  })

  test("when the build is killed while it writes, and the next one tidies up", () => {
    const { app, before } = edited()
    const fault = { method: "writeFileSync", path: "new$", at: 3, signal: "SIGKILL" }
    expect(app.cli(BUILD, withFault(fault)).signal).toBe("SIGKILL")
    expect(contents(app, "dist")).toMatchObject(before)
    app.cli(BUILD)
    expectCurrent(app)
  })

  test("or comes back with the next build, after a kill between two renames", () => {
    const { app, before } = edited()
    app.cli(BUILD, withFault({ method: "renameSync", path: "new$", at: 3, signal: "SIGKILL" }))
    expect(app.read("dist/a.js")).not.toBe(before["a.js"])
    app.write({ "src/a.js": source("flexx") })
    expect(app.cli(BUILD).status).toBe(1)
    expect(contents(app, "dist")).toEqual(before)
  })
})

test("a build that is asked to stop between two renames finishes them first", () => {
  const { app } = edited()
  const fault = { method: "renameSync", path: "new$", at: 2, signal: "SIGINT" }
  expect(app.cli(BUILD, withFault(fault)).signal).toBe("SIGINT")
  expectCurrent(app)
})

test("what a killed first build leaves is not taken for sources", () => {
  const app = project(version(1))
  const args = [...BUILD, "--out-dir", "lib"]
  app.cli(args, withFault({ method: "renameSync", path: "new$", at: 2, signal: "SIGKILL" }))
  expect(app.cli(args).stderr).toBe("")
  expect(Object.keys(contents(app, "lib"))).toHaveLength(4)
})

test("a second build waits for the first, and the output is all from one of them", async () => {
  const app = project(version(1))
  const command = "touch paused; until [ -e go ]; do sleep 0.1; done"
  const first = start(
    app,
    [...BUILD, "--source-maps"],
    withFault({ method: "renameSync", path: "new$", at: 2, command }),
  )
  onTestFinished(() => app.write({ go: "" }))
  await until(() => expect(app.exists("paused")).toBe(true))
  const second = start(app, BUILD)
  await until(() => expect(second.output).toContain("waiting for another build"))
  app.write({ go: "" })
  expect(await Promise.all([once(first, "exit"), once(second, "exit")])).toEqual([
    [0, null],
    [0, null],
  ])
  expect(Object.values(contents(app, "dist")).join()).not.toContain("sourceMappingURL")
})

test("a source that changes during a build does not part the JS from the CSS", () => {
  const app = project({ ...version(1), "next.txt": source("p-[9px]") })
  app.cli(
    BUILD,
    withFault({ method: "readFileSync", path: "src.c.js", command: "cp next.txt src/a.js" }),
  )
  expect(app.read("dist/tailfold.css")).toContain("9px")
  expectCurrent(app)
})

test("two saves within one tick of a coarse clock are told apart", () => {
  const app = project({ "a.js": "1" })
  const time = Math.floor(Date.now() / 1000) * 1000
  const stats = { ...fs.statSync(app.path("a.js")), mtimeMs: time, ctimeMs: time }
  const spies = [
    vi.spyOn(fs, "statSync").mockReturnValue(stats),
    vi.spyOn(Date, "now").mockReturnValue(time),
  ]
  const first = stampOf(app.path("a.js"))
  fs.writeFileSync(app.path("a.js"), "2")
  const second = stampOf(app.path("a.js"))
  for (const spy of spies) spy.mockRestore()
  expect(second).not.toBe(first)
})

test("the watcher outlives files and folders that vanish", async () => {
  const app = project({ ...version(1), "src/z/a.js": source("w-[1px]") })
  const fault = { method: "readFileSync", path: "src.a.js", command: "rm src/c.js" }
  const watcher = start(app, [...BUILD, "--watch"], withFault(fault))
  const edit = async (files, text) => {
    app.write(files)
    await until(() => expect(app.read("dist/tailfold.css")).toContain(text))
  }
  await edit({}, "width: 1px")
  await edit({ "src/a.js": source("p-[2px]") }, "padding: 2px")

  // A folder is replaced, as by `git checkout`, and is still watched afterwards.
  for (const folder of ["src/z", "src"]) {
    await edit({ [folder]: null, "src/a.js": "", "src/z/a.js": source("w-[3px]") }, "width: 3px")
    await edit({ "src/z/a.js": source("w-[4px]") }, "width: 4px")
    await edit({ "src/z/a.js": source("w-[5px]") }, "width: 5px")
  }

  app.write({ "app.css": `${ENTRY}@import "./theme/card.css";`, "src/z/a.js": source("card") })
  await until(() => expect(watcher.output).toContain("cannot be resolved"))
  await edit({ "theme/card.css": "@utility card { top: 6px }" }, "top: 6px")
  await edit({ dist: null, "src/z/a.js": source("w-[7px]") }, "width: 7px")
  expectCurrent(app)
})

test.each(["rm dist/c.js", "echo other > dist/c.js"])(
  "the watcher mends an output after `%s` in the middle of a build",
  async (command) => {
    const app = project(version(1))
    // The first build puts four files in place.
    const fault = { method: "renameSync", path: "\\.new$", at: 5, command }
    const watcher = start(app, [...BUILD, "--watch"], withFault(fault))
    for (const size of [1, 2, 3]) {
      if (size > 1) app.write({ "src/a.js": source(`p-[${size}px]`) })
      await until(() => expect(watcher.output.match(/^tailfold: /gm)).toHaveLength(size))
    }
    expectCurrent(app)
  },
)
