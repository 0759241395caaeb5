import { transform } from "tailfold"
import { expect, onTestFinished, test } from "vitest"
import { IMPORT } from "../support/project.js"
import { ALIASED, CASES_ALIASES } from "./support/cases.js"
import { createApp, REACT, TAILWIND } from "./support/install.js"

// Later betas of cva have no `compose`.
const PACKAGES = {
  ...REACT,
  ...TAILWIND,
  jest: "30.5.2",
  "@swc/core": "1.16.31",
  cva: "1.0.0-beta.4",
}
const TRANSFORM = { "\\.[cm]?[jt]sx?$": "tailfold/jest" }

const BUTTON = `${IMPORT}import { label } from "./label"
const button = variants({ base: "p-1 card", variants: { on: "m-1" } })
export const classes: string = button()
export function Button({ on }: { on: boolean }) {
  return <button className={cx(button({ on }), on && "p-2")}>{label}</button>
}
export const fail = (reason: () => string) => [tw\`p-1
  m-1\`, cx("p-1", reason())]
/* istanbul ignore next */
const ignored = () => 1
`

/** A test that prints what the component gives. */
const SHOW = `import { renderToStaticMarkup } from "react-dom/server"
import { Button, classes } from "./button"
import { Aliased } from "./src/aliased"
test("shows", () => {
  process.stdout.write(\`classes=\${classes};\${renderToStaticMarkup(<Button on />)}\\n\`)
  expect(Aliased({ size: "lg" }).props.className).toMatch(/^tf\\w+(?: tf\\w+){4}$/)
})
`

async function createJestApp(files, jest = {}) {
  // Jest cannot read stack traces that have brackets in their paths, as the default folder has.
  const app = await createApp(
    PACKAGES,
    {
      "package.json": { name: "app" },
      "jest.config.json": { transform: TRANSFORM, cacheDirectory: "<rootDir>/.cache", ...jest },
      "button.tsx": BUTTON,
      "src/aliased.jsx": ALIASED,
      "label.js": 'export const label = "Save"',
      ...files,
    },
    { folder: "app" },
  )
  onTestFinished(() => app.remove())
  const classes = () =>
    /classes: string = "(.*)"/.exec(transform(BUTTON, { filename: app.path("button.tsx") }).code)[1]
  const run = async (args = [], options) =>
    (await app.run("jest", ["--runInBand", "--no-watchman", ...args], options)).output
  return { app, classes, run }
}

test("runs TSX with the classes of the build, and follows package.json with a warm cache", async () => {
  const { app, classes, run } = await createJestApp({
    "show.test.tsx": `${SHOW}jest.mock("./label", () => ({ label: "Mocked" }))`,
    "lazy.test.js":
      'test("loads", async () => expect((await import("./label")).label).toBe("Save"))',
  })
  const seen = new Set()
  for (const [name, keep] of [["app"], ["other"], ["other", ["card"]]]) {
    app.write({ "package.json": { name, tailfold: { aliases: CASES_ALIASES, keep } } })
    const output = await run()
    expect(output).toContain(`classes=${classes()};`)
    expect(output).toMatch(/<button class="tf[\w ]+">Mocked<\/button>/)
    seen.add(classes())
  }
  expect(seen.size).toBe(3)
})

test("runs ES modules", async () => {
  const { classes, run } = await createJestApp(
    {
      "package.json": { name: "app", type: "module", tailfold: { aliases: CASES_ALIASES } },
      "show.test.tsx": `${SHOW}import json from "./package.json" with { type: "json" }
await Promise.resolve([import.meta.url, json.name])`,
    },
    { extensionsToTreatAsEsm: [".tsx"] },
  )
  const env = { NODE_OPTIONS: "--experimental-vm-modules" }
  expect(await run([], { env })).toContain(`classes=${classes()};`)
})

test("cva's `compose` takes compiled definitions", async () => {
  const { run } = await createJestApp({
    "package.json": { name: "app", tailfold: { aliases: { cva: { cva: "variants" } } } },
    "compose.test.js": `import { compose, cva } from "cva"
const box = cva({ base: "p-4", variants: { wide: { true: "w-8" } } }), card = cva({ base: "p-2" })
test("composes", () => {
  globalThis.element = {}
  element.className = compose(box, card)({ wide: true, class: "own" })
  process.stdout.write(\`classes=\${element.className};\n\`)
})`,
  })
  expect(await run()).toMatch(/classes=(?:tf\w+ ){3}own;/)
})

test("maps failures and coverage to the written lines, and places its own errors", async () => {
  const { app, run } = await createJestApp({
    "fail.test.ts": 'import { fail } from "./button"\ntest("fails", () => { fail(null!) })',
    "wrong.test.js": `${IMPORT}test("wrong", () => [cx])`,
  })
  const output = await run(["--coverage", "--coverageReporters=json"], { mayFail: true })
  expect(output).toContain("button.tsx:9:19")
  expect(output).toMatch(/wrong\.test\.js:2:22 {2}`cx` cannot be used as a value/)
  expect(output.match(/Import it from/g)).toHaveLength(1)
  const { fnMap, f } = JSON.parse(app.read("coverage/coverage-final.json"))[app.path("button.tsx")]
  const calls = Object.entries(fnMap).map(([id, { loc }]) => [loc.start.line, f[id]])
  expect(calls.filter(([line]) => line > 4)).toEqual([
    [5, 0],
    [8, 1],
  ])
  expect(calls.filter(([line]) => line < 3)).toEqual([])
})

test("takes SWC's options from .swcrc and from Jest's config", async () => {
  const swcrc = (pragma) => ({
    jsc: { parser: { syntax: "typescript", tsx: true }, transform: { react: { pragma } } },
  })
  const { app, run } = await createJestApp({
    ".swcrc": swcrc("one"),
    "pragma.test.tsx": `${IMPORT}const [one, two, three] = [1, 2, 3].map((n) => (_, props) => n + props.id)
test("shows", () => { process.stdout.write(\`made=\${<a id={tw\`p-1\`} />}\\n\`) })`,
  })
  expect(await run()).toMatch(/made=1tf/)
  app.write({ ".swcrc": swcrc("two") })
  expect(await run()).toMatch(/made=2tf/)
  const transformer = { "\\.tsx$": ["tailfold/jest", swcrc("three")] }
  expect(await run(["--transform", JSON.stringify(transformer)])).toMatch(/made=3tf/)
})
