import { execFileSync } from "node:child_process"
import { expect, test } from "vitest"
import { project } from "../../../support/fixtures.js"
import { CN, commitAll, UTILS } from "../../../support/migration.js"
import { IMPORT } from "../../../support/project.js"

const SOURCE = `${CN}export const a = cn("p-1")\n`
const create = (files) =>
  project({
    "package.json": { name: "app", dependencies: { clsx: "*", "tailwind-merge": "*" } },
    ".gitignore": "node_modules\ngenerated.js\n",
    "src/utils.js": UTILS,
    "src/a.js": SOURCE,
    ...files,
  })

test("without --write it prints a diff that git can apply, and changes nothing", () => {
  const app = create()
  const { status, stdout, stderr } = app.cli(["migrate", "src"])
  expect([status, app.read("src/a.js")]).toEqual([0, SOURCE])
  expect(stderr).toContain("3 files would change, and nothing is left over")
  execFileSync("git", ["apply"], { cwd: app.root, input: stdout })
  expect(app.read("src/a.js")).toContain('cx("p-1")')
  expect(app.exists("src/utils.js")).toBe(false)
  expect(JSON.parse(app.read("package.json")).tailfold).toEqual({ layer: "utilities" })
})

test("--write needs a clean git tree, or --force", () => {
  const app = create()
  const refusal = () => {
    const { status, stderr } = app.cli(["migrate", "src", "--write"])
    expect([status, app.read("src/a.js")]).toEqual([1, SOURCE])
    return stderr
  }
  expect(refusal()).toContain("not in a git repository")
  commitAll(app.root)
  app.write({ "src/generated.js": SOURCE })
  expect(refusal()).toContain("git ignores src/generated.js")
  app.write({ "notes.txt": "" })
  expect(refusal()).toContain("not committed: notes.txt")
  const { stderr } = app.cli(["migrate", "src", "--write", "--force"])
  expect(stderr).toContain("can be uninstalled: clsx tailwind-merge")
  expect(app.cli(["migrate", "src", "--write"])).toMatchObject({ status: 0, stdout: "" })
})

test("what is left is listed at its place in the file on disk, and keeps its packages", () => {
  const app = create({ "src/a.js": `${SOURCE}export const f = (n) => cn(\`p-\${n}\`)\n` })
  commitAll(app.root)
  expect(app.cli(["migrate", "src"]).stderr).toContain("src/a.js:3:25")
  const { status, stderr } = app.cli(["migrate", "src", "--write"])
  expect(status).toBe(0)
  expect(stderr).toContain("src/a.js:4:25")
  expect(stderr).toContain("1 place is left")
  expect(stderr).not.toContain("uninstalled")
})

test("a file that is not UTF-8, or does not parse, is listed and keeps its bytes", () => {
  const wide = Buffer.from(`\uFEFF${SOURCE}`, "utf16le")
  const app = create({ "src/wide.js": wide, "src/broken.js": `${CN}cn("p-1"` })
  const { stderr } = app.cli(["migrate", "src", "--write", "--force"])
  expect(stderr).toContain("src/wide.js is saved in UTF-16")
  expect(stderr).toMatch(/src\/broken.js:2:\d+ {2}Syntax error/)
  expect(app.read("src/wide.js")).toBe(wide.toString())
  expect(app.read("src/utils.js")).toBe(UTILS)
})

test("the report leads with the root causes, and counts what follows from each", () => {
  const { stderr } = create({
    "src/look.js": `import { cva } from "class-variance-authority"
export const look = cva("p-1", { variants: window.sizes })`,
    "src/a.js": `${CN}import { look } from "./look.js"
export const all = (n) => [cn(look(), n), cn(look(), "m-1"), cn(\`p-\${n}\`), cn(\`m-\${n}\`)]`,
  }).cli(["migrate", "src"])
  expect(stderr.trim().split("\n").slice(2, 4)).toEqual([
    expect.stringMatching(/^ {2}1 place, and 2 that follow: .*known at build time/),
    expect.stringMatching(/^ {2}2 places: .*is half a utility/),
  ])
  expect(stderr).toContain("5 places are left")
})

test("a missing folder, and errors that the project has already, stop it", () => {
  const app = create({ "src/b.js": `${IMPORT}export const b = tw\`flexx\`` })
  expect(app.cli(["migrate", "nope"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no folder nope"),
  })
  expect(app.cli(["migrate", "src"])).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("flexx"),
  })
})
