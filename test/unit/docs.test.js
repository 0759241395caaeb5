import fs from "node:fs"
import path from "node:path"
import { buildCss, transform } from "tailfold"
import { expect, test } from "vitest"
import { drawChart, record } from "../../bench/chart.js"
import { project } from "../support/fixtures.js"
import { REPOSITORY } from "../support/project.js"

const read = (name) => fs.readFileSync(path.resolve(REPOSITORY, name), "utf8")
const namesIn = (folder) =>
  fs.readdirSync(path.join(REPOSITORY, folder)).map((name) => `${folder}/${name}`)
const oneLine = (text) => text.replace(/\s+/g, " ").trim()

test("the README's button compiles to the JS and CSS that it shows", async () => {
  // Each block opens with a comment that says what it is.
  const blocks = read("README.md").matchAll(/^```(?:jsx|css)\n.*\n([^`]*)```/gm)
  const [source, js, css] = [...blocks].map(([, code]) => code)
  const app = project({
    "package.json": {
      name: "app",
      tailfold: { layer: "utilities", aliases: { "./lib/utils": { cn: "cx" } } },
    },
    "app.css": '@import "tailwindcss";',
    "lib/utils.ts": read("examples/drop-in/src/lib/utils.ts"),
    "button.jsx": source,
  })
  const { code } = transform(source, { filename: app.path("button.jsx") })
  expect(code.slice(code.indexOf("const Button"))).toBe(js)
  const built = await buildCss({ root: app.root })
  expect(oneLine(/^@layer utilities \{(.*?)^\}/ms.exec(built.css)[1])).toBe(oneLine(css))
})

test("every link between the pages leads to a file and a heading", () => {
  const proseOf = (page) => read(page).replace(/^```.*?^```/gms, "")
  const anchorsOf = (page) =>
    [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    )
  const pages = [
    "README.md",
    "CONTRIBUTING.md",
    ...namesIn("docs").filter((name) => name.endsWith(".md")),
    ...namesIn("examples").map((folder) => `${folder}/README.md`),
  ]
  const links = pages.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!https:)([^)\s]+)\)/g)].map(([, link]) => ({ page, link })),
  )
  const broken = links.filter(({ page, link }) => {
    const [name, anchor] = link.split("#")
    const target = path.join(REPOSITORY, name ? path.join(path.dirname(page), name) : page)
    return !fs.existsSync(target) || (anchor && !anchorsOf(target).includes(anchor))
  })
  expect(links.length).toBeGreaterThan(100)
  expect(broken).toEqual([])
})

test("the README's chart is drawn from the recorded figures", () => {
  expect(read("docs/whole-app.svg")).toBe(drawChart(JSON.parse(read("docs/whole-app.json"))))
})

test("recording a run replaces only the ratios that it measured", () => {
  const before = { "Render-blocking CSS": 0.9, "Cold build": 2 }
  const docs = project({ "whole-app.json": { "R&D": before, other: before } })
  const rows = [
    { title: "Blocking CSS, gzip", values: { tailfold: 10, "without tailfold": 30 } },
    { title: "Style recalculation: /", values: { tailfold: 1, "without tailfold": 1 } },
  ]
  expect(record("R&D", rows, docs.root)).toEqual(["Render-blocking CSS"])
  expect(JSON.parse(docs.read("whole-app.json"))).toEqual({
    "R&D": { ...before, "Render-blocking CSS": 0.33 },
    other: before,
  })
  expect(docs.read("whole-app.svg")).toMatch(/>R&amp;D<.*>0\.33×</s)
})
