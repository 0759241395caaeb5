import { spawn } from "node:child_process"
import path from "node:path"
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping"
import { expect, onTestFinished, test, vi } from "vitest"
import { project } from "../../../support/fixtures.js"
import { contents, source } from "../../../support/output.js"
import { CLI, ENTRY, IMPORT } from "../../../support/project.js"
import { outcomeOf, PASSING_BOX, READING_BOX, VERDICT_FILES } from "../../../support/verdict-app.js"

test("builds every kind of source under its own name, and sums up in one line", () => {
  const names = ["js", "jsx", "ts", "tsx", "mjs", "mts"].map(
    (extension) => `src/(shop)/[...rest]/a.${extension}`,
  )
  const required = 'const { tw } = require("tailfold/macro")\nexports.a = tw`m-1`\n'
  const app = project(
    {
      ...Object.fromEntries(names.map((name) => [name, source("p-1")])),
      "src/b.cjs": required,
      "src/b.cts": required,
      "src/plain.js": "// as is\n",
    },
    { folder: "my (copy)" },
  )
  const { status, stdout } = app.spawnCli(["build", "src"])
  expect(stdout).toMatch(/^tailfold: 9 files, 2 classes and [\d.]+ kB of CSS in dist \(\d+ ms\)\n$/)
  expect(status).toBe(0)
  const { "tailfold.css": css, "plain.js": plain, ...compiled } = contents(app, "dist")
  expect(plain).toBe("// as is\n")
  expect(Object.keys(compiled)).toHaveLength(8)
  for (const code of Object.values(compiled))
    expect(css).toContain(`:where(.${/^\n.*a = "(\w+)"\n$/.exec(code)[1]})`)
  expect(css).not.toMatch(/box-sizing|\.p-1/)
})

test("gives the same bytes from any working directory, and from a copy", () => {
  const files = {
    "src/a.ts": `${source("p-1 hover:m-1")}export const b = variants("flex")`,
    "src/z/b.js": source("ring"),
  }
  const [app, copy] = [project(files), project(files, { folder: "deep/er" })]
  app.spawnCli(["build", "src", "--out-dir", "out"])
  app.spawnCli(["build", "app/src", "--out-dir", "app/dist"], { cwd: path.dirname(app.root) })
  copy.spawnCli(["build", ".", "--out-dir", "../out", "--css", "../app.css"], {
    cwd: copy.path("src"),
  })
  expect(Object.keys(contents(app, "out"))).toHaveLength(3)
  expect(contents(app, "dist")).toEqual(contents(app, "out"))
  expect(contents(copy, "out")).toEqual(contents(app, "out"))
})

test("reports all errors at once, and leaves the previous output whole", () => {
  const app = project({ "src/a.js": source("p-1"), "src/b.js": source("p-2") })
  app.spawnCli(["build", "src"])
  const before = contents(app, "dist")
  app.write({
    "src/a.js": source("flex  itmes-center"),
    "src/b.js": `${IMPORT}tw("x")`,
    "src/c.js": source("p-3"),
  })
  const { status, stderr } = app.spawnCli(["build", "src"])
  expect(
    stderr,
  ).toBe(`src/a.js:2:27  Tailwind has no utility \`itmes-center\`. Did you mean \`items-center\`?
  2 | export const a = tw\`flex  itmes-center\`
    |                           ^^^^^^^^^^^^
  To keep a class of your own, write \`.itmes-center\`.

src/b.js:2:1  \`tw\` is a template tag, not a function.
  2 | tw("x")
    | ^^
  Import it from "tailfold/macro" where it is needed, and write tw\`p-4\`.

tailfold: 2 errors.
`)
  expect(status).toBe(1)
  expect(contents(app, "dist")).toEqual(before)
})

test("includes the CSS of a linked workspace package", () => {
  const app = project({
    "package.json": { dependencies: { ui: "*" } },
    "src/a.js": "",
    "../ui/package.json": { name: "ui" },
    "../ui/index.js": source("p-[7px]"),
  })
  app.link("node_modules/ui", "../ui")
  app.cli(["build", "src"])
  expect(app.read("dist/tailfold.css")).toContain("padding: 7px")
})

test("--source-maps leads from the JS and from the CSS to the source", () => {
  const app = project({ "src/a.ts": `${IMPORT}const a = "🎉" + cx(\r\n  "p-1",\r\n  after)` })
  app.cli(["build", "src", "--source-maps"])
  const origin = (name, text) => {
    const lines = app.read(name).split("\n")
    const line = lines.findIndex((each) => each.includes(text))
    return originalPositionFor(new TraceMap(app.read(`${name}.map`)), {
      line: line + 1,
      column: lines[line].indexOf(text),
    })
  }
  expect(origin("dist/a.ts", "after")).toMatchObject({ source: "../src/a.ts", line: 4, column: 2 })
  expect(origin("dist/tailfold.css", ":where")).toMatchObject({
    source: "../src/a.ts",
    line: 3,
    column: 2,
  })
})

test.each([
  [["--help"], 0, /build <dir>/],
  [["build", "--help"], 0, /--out-dir.*\n(.*\n)*.*--watch/],
  [["biuld"], 1, /Did you mean `build`/],
  [["build"], 1, /missing required args/],
  [["build", "src", "--nope"], 1, /Unknown option `--nope`/],
  [["build", "gone"], 1, /no folder gone/],
  [["build", "src", "--out-dir", "src"], 1, /is the source folder/],
  [["build", ".", "--out-dir", "src"], 1, /holds sources/],
])("tailfold %j", (args, code, message) => {
  const { status, output } = project({ "src/a.js": source("p-1") }).spawnCli(args)
  expect(output).toMatch(message)
  expect(output).not.toMatch(/\n\s+at /)
  expect(status).toBe(code)
})

test("--watch follows files and the theme, recovers from errors, and equals a cold build", async () => {
  const app = project({ "src/a.js": source("p-[1px] shadow") })
  const child = spawn(process.execPath, [CLI, "build", "src", "--watch"], { cwd: app.root })
  onTestFinished(() => child.kill())
  let errors = ""
  child.stderr.on("data", (data) => {
    errors += data
  })
  const css = () => app.read("dist/tailfold.css")
  const until = (check) => vi.waitFor(check, { timeout: 20_000 })

  await until(() => expect(css()).toContain("1px"))
  app.write({ "src/[new]/b.js": source("m-[2px]") })
  await until(() => expect(css()).toContain("margin: 2px"))
  app.write({ "src/a.js": source("card") })
  await until(() => expect(errors).toContain("src/a.js:2:21"))
  app.write({ "app.css": `${ENTRY}@utility card { top: 3px }` })
  await until(() => expect(css()).toContain("top: 3px"))
  app.write({ "src/[new]": null })
  await until(() =>
    expect([css().includes("margin"), app.exists("dist/[new]/b.js")]).toEqual([false, false]),
  )

  app.cli(["build", "src", "--out-dir", "out"])
  expect(contents(app, "dist")).toEqual(contents(app, "out"))
})

test("--watch writes a file again when another one changes its verdict", async () => {
  const app = project(VERDICT_FILES)
  const child = spawn(process.execPath, [CLI, "build", "src", "--watch"], { cwd: app.root })
  onTestFinished(() => child.kill())
  const outcome = () => outcomeOf(app.read("dist/page.jsx"), app.read("dist/tailfold.css"))
  const until = (expected) =>
    vi.waitFor(() => expect(outcome()).toBe(expected), { timeout: 20_000 })
  await until("compiled")
  app.write({ "src/box.jsx": READING_BOX })
  await until("left")
  app.write({ "src/box.jsx": PASSING_BOX })
  await until("compiled")
})

test("finishes quietly when the reader of its output has gone, as `head` does", async () => {
  const app = project({
    "package.json": { name: "app", type: "module", dependencies: { clsx: "2", vite: "8" } },
    "vite.config.js": "export default { plugins: [] }\n",
    "src/a.js": 'import clsx from "clsx"\nexport const a = clsx("p-1")\n',
  })
  const child = spawn(process.execPath, [CLI, "init", "--drop-in"], { cwd: app.root })
  child.stdout.destroy()
  let errors = ""
  child.stderr.on("data", (data) => {
    errors += data
  })
  const status = await new Promise((resolve) => child.on("close", resolve))
  expect([status, errors]).toEqual([0, ""])
  expect(JSON.parse(app.read("package.json")).tailfold.layer).toBe("utilities")
})
