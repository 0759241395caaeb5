import fs from "node:fs"
import { expect, test } from "vitest"
import { UNKNOWN } from "../../dist/src/compiler/flow/expression.js"
import { printSheet } from "../../dist/src/compiler/print/print.js"
import { Project } from "../../dist/src/compiler/project.js"
import { project } from "../support/fixtures.js"
import { IMPORT } from "../support/project.js"
import { forAll, TIMEOUT } from "../support/property.js"
import { filesOf, PROJECT } from "../support/random-project.js"

const CACHE = ".cache"
const config = (tailfold) => ({ name: "app", tailfold })
const paths = (target) => ({ compilerOptions: { paths: { "@/utils": [target] } } })
const ALIASES = { "./utils": { cn: "cx" } }

const FILES = {
  "package.json": config({ aliases: ALIASES }),
  "tsconfig.json": paths("./utils.js"),
  "field.jsx": `${IMPORT}export const Field = ({ className }) => <p className={cx("p-6", className)} />
    export const other = class {}`,
  "form.jsx": `import { cn } from "@/utils"
    import { Field } from "./field.jsx"
    export const Form = ({ className }) => <Field className={cn("p-4 flex", className)} />`,
}

/** Builds as a new process would, and checks the result against a build without the cache. */
async function build(app, anchored = true) {
  let parsed = 0
  const run = async (options) => {
    const { compiled, diagnostics } = await new Project({
      root: app.root,
      anchored,
      ...options,
    }).build()
    const css = compiled && printSheet(compiled.sheet).css
    return { modules: compiled?.collection.modules, css, diagnostics }
  }
  const cached = await run({ cache: app.path(CACHE), onRead: () => parsed++ })
  expect(cached).toStrictEqual(await run({}))
  return { ...cached, parsed }
}

const entriesOf = (app) =>
  fs
    .readdirSync(app.path(CACHE), { recursive: true })
    .map((name) => app.path(`${CACHE}/${name}`))
    .filter((file) => fs.statSync(file).isFile())

test("a second process parses only what has changed", async () => {
  const app = project(FILES)
  expect((await build(app)).parsed).toBe(2)
  expect((await build(app)).parsed).toBe(0)
  app.write({ "form.jsx": FILES["form.jsx"].replace("p-4", "p-5") })
  expect((await build(app)).parsed).toBe(1)
  expect((await build(app, false)).parsed).toBe(2)
})

test("the objects that all files share stay the same objects", async () => {
  const app = project({
    "index.js": `${IMPORT}export const a = tw\`flex\`\nexport default 1n * 2n`,
  })
  const [fresh, stored] = [await build(app), await build(app)]
  expect(stored.parsed).toBe(0)
  for (const { modules } of [fresh, stored]) expect(modules[0].exports.get("default")).toBe(UNKNOWN)
})

test.each([
  ["package.json", config({ aliases: ALIASES, keep: ["flex"] })],
  ["tsconfig.json", paths("./other.js")],
])("an entry does not outlive a change to %s", async (name, content) => {
  const app = project(FILES)
  const { css } = await build(app)
  app.write({ [name]: content })
  expect((await build(app)).css).not.toBe(css)
})

test.each([
  ["emptied", () => ""],
  ["cut short", (bytes) => bytes.subarray(0, -9)],
  ["changed", (bytes) => Buffer.from(bytes.toString("latin1").replaceAll("p-", "m-"), "latin1")],
  ["swapped", (_, other) => other],
])("entries that were %s are made anew", async (_, spoil) => {
  const app = project(FILES)
  await build(app)
  const entries = entriesOf(app)
  const contents = entries.map((file) => fs.readFileSync(file))
  for (const [at, file] of entries.entries())
    fs.writeFileSync(file, spoil(contents[at], contents.at(at - 1)))
  expect((await build(app)).parsed).toBe(2)
  expect((await build(app)).parsed).toBe(0)
})

test("a cache that cannot be written changes nothing", async () => {
  const app = project({ ...FILES, [CACHE]: "a file" })
  expect((await build(app)).parsed).toBe(2)
})

test("any project builds the same from the cache", { timeout: TIMEOUT }, async () => {
  const app = project({})
  await forAll(5, [PROJECT], async (state) => {
    app.write(filesOf(state))
    await build(app)
    await build(app)
  })
})
