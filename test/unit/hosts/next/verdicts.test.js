import fs from "node:fs"
import path from "node:path"
import { expect, test } from "vitest"
import cssLoader from "../../../../dist/src/hosts/next/css-loader.js"
import macroLoader from "../../../../dist/src/hosts/next/macro-loader.js"
import { plainCss } from "../../../support/compile.js"
import { project } from "../../../support/fixtures.js"

const CN = 'import { twMerge as cn } from "tailwind-merge"\n'
const FILES = {
  "package.json": {
    name: "app",
    tailfold: { layer: "utilities", aliases: { "tailwind-merge": { twMerge: "cx" } } },
  },
  "index.jsx": `${CN}export default ({ className }) =>
    <><p className={cn("order-1", className)} /><i tw={cn("order-2")} /></>`,
}

function load(loader, app, name, input, mode) {
  const watched = []
  return new Promise((resolve, reject) => {
    const context = {
      resourcePath: app.path(name),
      rootContext: app.root,
      mode,
      getOptions: () => ({ bundler: "turbopack", distDir: ".next", base: app.root, root: "/" }),
      async: () => (error, content) => (error ? reject(error) : resolve({ content, watched })),
      addDependency: (file) => watched.push(file),
      addContextDependency: (folder) => watched.push(folder),
      emitError: reject,
      emitWarning: reject,
    }
    loader.call(context, input)
  })
}

const compile = (app, mode) => load(macroLoader, app, "index.jsx", app.read("index.jsx"), mode)
const style = async (app, mode) =>
  (await load(cssLoader, app, "app.css", await plainCss(app, ["order-1", "order-2"]), mode)).content

/** Which kind of class gives each value of `order`. */
const rulesIn = (css) =>
  [...css.matchAll(/\.(tf|order)[^{}]*\{\s*order: (\d)/g)].map(([, kind, n]) => kind + n).sort()

test("a worker on its own follows the verdict, and depends on every source", async () => {
  const app = project({ ...FILES, "parts/other.jsx": "" })
  const { content, watched } = await compile(app, "development")
  expect(content).toMatch(/className=\{.*"tf\w+.*tw=\{cn\("order-2"\)\}/)
  expect(content, "for tailfold/babel").toContain("// tailfold-ignore-file")
  expect(watched).toEqual(expect.arrayContaining([app.path("parts/other.jsx"), app.path("parts")]))
})

test("helpers are imported by a path, which needs no dependency on tailfold", async () => {
  const app = project(FILES)
  const [, specifier] = /from "(\.[^"]+\/join\.js)"/.exec(
    (await compile(app, "production")).content,
  )
  expect(fs.readFileSync(path.resolve(app.root, specifier), "utf8")).toContain("export function")
})

test("the stylesheet serves both verdicts in dev, and only the present one in a build", async () => {
  const app = project(FILES)
  expect(rulesIn(await style(app, "development"))).toEqual(["order1", "order2", "tf1", "tf2"])
  expect(rulesIn(await style(app, "production"))).toEqual(["order2", "tf1"])
})

test("a verdict that changes in the middle of a build is an error", async () => {
  const app = project(FILES)
  await compile(app, "production")
  app.write({ "index.jsx": app.read("index.jsx").replace("tw=", "className=") })
  await expect(style(app, "production")).rejects.toThrow(/index\.jsx +The sources changed during/)
})

test("in dev, a name that a script removes is not also a part of the compiled class", async () => {
  const app = project({
    ...FILES,
    "index.jsx": `${CN}export default () => <p className={cn("order-1 flex")} />`,
    "show.js": 'export const show = (element) => element.classList.remove("order-1")',
  })
  expect((await compile(app, "development")).content).toMatch(/"tf\w+ [^"]*order-1/)
  expect(rulesIn(await style(app, "development")).filter((rule) => rule.endsWith("1"))).toEqual([
    "order1",
  ])
})
