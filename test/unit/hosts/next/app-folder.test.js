import { execFileSync } from "node:child_process"
import { expect, test } from "vitest"
import loader from "../../../../dist/src/hosts/next/css-loader.js"
import { plainCss } from "../../../support/compile.js"
import { project } from "../../../support/fixtures.js"

const ALIASES = { aliases: { clsx: { clsx: "cx" } } }
const PAGE = 'import { clsx } from "clsx"\nexport default () => <p className={clsx("p-4")} />'
const IMPORT_NEXT = 'import { withTailfold } from "tailfold/next"\n'

/** The condition of the rewrite's rule, for an app in apps/web whose config is loaded from `cwd`. */
function conditionFor(name, config, cwd = ".") {
  const repo = project({
    "apps/web/package.json": { name: "web", tailfold: ALIASES },
    "apps/web/app/page.jsx": PAGE,
    [`apps/web/${name}`]: config,
    "shared.mjs": `${IMPORT_NEXT}export default withTailfold({})`,
    "wrap.mjs": `${IMPORT_NEXT}export const wrap = (config) => withTailfold(config)`,
    "load.mjs": `import given from "./apps/web/${name}"
      const { turbopack } = await (typeof given === "function" ? given() : given)
      const [{ condition }] = Object.values(turbopack.rules)[0]
      console.log(JSON.stringify(condition, (_, value) => value.source ?? value))`,
  })
  return JSON.parse(
    execFileSync(process.execPath, [repo.path("load.mjs")], { cwd: repo.path(cwd) }),
  )
}

test.each([
  ["next.config.mjs", `${IMPORT_NEXT}export default withTailfold(async () => ({}))`],
  ["next.config.mjs", 'import { wrap } from "../../wrap.mjs"\nexport default () => wrap({})'],
  ["next.config.mjs", 'export { default } from "../../shared.mjs"', "apps/web"],
  ["next.config.cjs", 'module.exports = require("tailfold/next").withTailfold({})'],
])("Turbopack is told the app's aliases, wherever Next starts: %s, %s", (...given) => {
  const { content } = conditionFor(...given)
  expect(PAGE).toMatch(new RegExp(content))
  expect(content).toContain("clsx")
})

test("where the app cannot be found, Turbopack hands over all of its files", () => {
  const { any } = conditionFor("next.config.mjs", 'export { default } from "../../shared.mjs"')
  expect(any).toContainEqual({ not: "foreign" })
})

test("an aliased call that Turbopack would not hand over is an error", async () => {
  const app = project({ "package.json": { name: "app", tailfold: ALIASES }, "index.jsx": PAGE })
  const css = await plainCss(app)
  const errorsWith = (filter) =>
    new Promise((resolve, reject) => {
      const errors = []
      const context = {
        resourcePath: app.path("app.css"),
        rootContext: app.root,
        getOptions: () => ({ bundler: "turbopack", distDir: ".next", base: app.root, filter }),
        async: () => (error) => (error ? reject(error) : resolve(errors.join())),
        addDependency() {},
        addContextDependency() {},
        emitError: ({ message }) => errors.push(message),
      }
      loader.call(context, css)
    })
  expect(await errorsWith({ pattern: "tailfold/macro" })).toMatch(
    /index\.jsx:2:\d+ +`clsx` was not an alias when Next.js started[\s\S]*Restart Next\.js/,
  )
  expect(await errorsWith({ pattern: "tailfold/macro|clsx" })).toBe("")
  expect(await errorsWith({ pattern: "tailfold/macro", takesOwnFiles: true })).toBe("")
})
