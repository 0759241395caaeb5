import { execFileSync } from "node:child_process"
import tailwind from "@tailwindcss/postcss"
import postcss from "postcss"
import { withTailfold } from "tailfold/next"
import tailfold from "tailfold/postcss"
import { expect, onTestFinished, test, vi } from "vitest"
import { project } from "../../../support/fixtures.js"
import { buildLibrary, libraryFiles } from "../../../support/libraries.js"
import { ENTRY, IMPORT, REPOSITORY } from "../../../support/project.js"

const MACRO = `${IMPORT}export default tw\`p-3\``
const POSTCSS = { "postcss.config.json": { plugins: ["@tailwindcss/postcss"] } }

const loadersOf = (config) =>
  Object.values(config.turbopack.rules)
    .flat()
    .flatMap(({ loaders }) => loaders)

/** Runs one of the loaders of a config on a file, as Turbopack does. */
async function load(app, name, options, mode = "development") {
  const item = loadersOf(withTailfold({}, options)).at(name.endsWith("css") ? -1 : 0)
  const { default: loader } = await import(item.loader)
  const [watched, errors] = [[], []]
  const content = await new Promise((resolve) => {
    const context = {
      resourcePath: app.path(name),
      rootContext: app.root,
      mode,
      getOptions: () => item.options,
      async: () => (error, text) => resolve(error ? void errors.push(error.message) : text),
      addDependency: (file) => watched.push(file),
      addContextDependency: (folder) => watched.push(folder),
      emitError: ({ message }) => errors.push(message),
    }
    loader.call(context, app.read(name))
  })
  return { content, watched, error: errors.join("\n") }
}

test("labels classes in development only", async () => {
  const app = project({
    "a.jsx": `${IMPORT}import "./app.css"\nexport const Card = () => <p className={tw\`p-3\`} />`,
  })
  expect((await load(app, "a.jsx")).content).toMatch(/"tf\w+ Card\.p tf000\w+"/)
  for (const mode of ["production", "test"])
    expect((await load(app, "a.jsx", {}, mode)).content).toMatch(/"tf\w+"/)
})

test("keeps the form of a config, and the user's rules between its own", async () => {
  const own = { loaders: ["own"] }
  const config = { basePath: "/a", turbopack: { root: "/b", rules: { "*.css": own, "*": [own] } } }
  const forms = [
    withTailfold(config),
    withTailfold(withTailfold(config)),
    await withTailfold(Promise.resolve(config)),
    withTailfold((phase) => ({ ...config, basePath: phase }))("/a"),
    await withTailfold(async () => config)(),
  ]
  for (const result of forms) {
    expect(result).toMatchObject(config)
    expect(loadersOf(result).map((item) => item.loader?.match(/\w+-loader/)[0] ?? item)).toEqual([
      "macro-loader",
      "own",
      "own",
      "css-loader",
    ])
  }
  expect(Object.keys(config.turbopack.rules)).toEqual(["*.css", "*"])
})

test("refuses options that it does not have", () => {
  expect(() => withTailfold({}, { prunes: false })).toThrow("Did you mean `prune`?")
  expect(() => withTailfold({}, { hashLength: 6 })).toThrow("package.json")
  expect(() => withTailfold({}, { css: ["a.css"] })).toThrow("must be a string")
})

test("the config and the loaders start without Tailwind, PostCSS or the resolver", () => {
  const files = loadersOf(withTailfold()).map(({ loader }) => loader)
  const hook = `export function resolve(id, context, next) {
    if (/^(@tailwindcss|tailwindcss|postcss|oxc-resolver)/.test(id)) throw new Error("loaded " + id)
    return next(id, context)
  }`
  const start = (...modules) => {
    const script = `import { register } from "node:module"
      register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)})
      for (const name of ${JSON.stringify(modules)}) await import(name)`
    const args = ["--input-type=module", "-e", script]
    execFileSync(process.execPath, args, { cwd: REPOSITORY, stdio: "pipe" })
  }
  start("tailfold/next", ...files)
  expect(() => start("tailfold/postcss")).toThrow("loaded")
})

test("says so when there are macros but no entry, and watches for one", async () => {
  const app = project({ "app.css": "p { color: red }", "src/a.js": MACRO })
  const { error, watched } = await load(app, "src/a.js")
  expect(error).toContain("No Tailwind entry was found")
  expect(watched).toEqual(expect.arrayContaining([app.path("app.css"), app.path("src")]))
  expect((await load(app, "src/a.js", { css: "gone.css" })).error).toContain("does not exist")
  app.write({ "app.css": '@import "tailwindcss/utilities.css";' })
  expect((await load(app, "src/a.js")).content).toMatch(/export default "tf\w+"/)
})

test("refuses a compiled file that the CSS pass does not scan", async () => {
  const app = project({ "../shared/a.js": MACRO })
  expect((await load(app, "../shared/a.js")).error).toContain('"include": ["../shared"]')
})

test("says so when nothing runs Tailwind", async () => {
  const app = project({ "a.js": MACRO })
  expect((await load(app, "app.css")).error).toContain("Nothing runs Tailwind")
})

test("gives the place of a fault in a JSON config of PostCSS", async () => {
  const app = project({ "a.js": MACRO, "postcss.config.json": '{\n  "plugins": {},\n}' })
  expect((await load(app, "app.css")).error).toMatch(/postcss\.config\.json:3:1 .*not valid JSON/)
})

test.each([
  ["package.json", { name: "app", postcss: { plugins: { "@tailwindcss/postcss": {} } } }],
  ["postcss.config.cjs", 'module.exports = { plugins: [false, ["@tailwindcss/postcss", true]] }'],
  [
    "postcss.config.ts",
    'import t from "@tailwindcss/postcss"\nexport default { plugins: [t()] } as object',
  ],
])("runs the Tailwind of %s", async (name, config) => {
  const css = `${ENTRY}@source inline("m-1");`
  const app = project({ "a.js": MACRO, "app.css": css, [name]: config })
  expect((await load(app, "app.css")).content).toMatch(/\.m-1 [\s\S]*:where\(\.tf/)
})

test("only the chosen entry gets the classes, also through an import", async () => {
  const app = project({
    ...POSTCSS,
    "a.js": MACRO,
    "outer.css": '@import "./app.css";',
    "other.css": ENTRY,
    "a.module.css": ENTRY,
  })
  const hasClasses = async (name, options) =>
    (await load(app, name, options)).content.includes(":where(.tf")
  expect(await hasClasses("other.css")).toBe(true)
  expect(await hasClasses("other.css", { css: "app.css" })).toBe(false)
  expect(await hasClasses("outer.css", { css: "app.css" })).toBe(true)
  expect(await hasClasses("a.module.css")).toBe(false)
})

test("a file that is saved while the loader runs is not missed", async () => {
  const app = project({
    "a.js": MACRO,
    "postcss.config.mjs": `import fs from "node:fs"
      const file = new URL("a.js", import.meta.url)
      const text = ${JSON.stringify(MACRO.replace("p-3", "p-[77px]"))}
      const Once = () => { if (fs.readFileSync(file, "utf8") !== text) fs.writeFileSync(file, text) }
      export default { plugins: [{ postcssPlugin: "editor", Once }, "@tailwindcss/postcss"] }`,
  })
  expect((await load(app, "app.css")).content).toContain("77px")
})

test.each([
  ["./value.mjs", "value.mjs", "export default "],
  ["./value.cjs", "value.cjs", "module.exports = "],
  ["shared", "../shared/index.js", "module.exports = "],
])("an edit to %s, which the PostCSS config imports, shows", async (specifier, file, head) => {
  const app = project({
    [file]: `${head}1`,
    "../shared/package.json": { name: "shared" },
    "postcss.config.mjs": `import value from "${specifier}"
      const Once = (root) => root.append("p { --value: " + value + " }")
      export default { plugins: [{ postcssPlugin: "own", Once }, "@tailwindcss/postcss"] }`,
  })
  app.link("node_modules/shared", "../shared")
  const { content, watched } = await load(app, "app.css")
  expect(content).toContain("--value: 1")
  expect(watched).toContain(app.path(file))
  app.write({ [file]: `${head}22` })
  expect((await load(app, "app.css")).content).toContain("--value: 22")
})

test("Tailwind leaves the loader's output alone, also with a remote import", async () => {
  const css = `@import "https://fonts.invalid/a.css";\n${ENTRY}`
  const app = project({ ...POSTCSS, "a.js": MACRO, "app.css": css })
  const { content } = await load(app, "app.css")
  expect(content).toMatch(/@import "https:/i)
  const again = await postcss([tailwind({ optimize: true }), tailfold({ root: app.root })]).process(
    content,
    {
      from: app.path("app.css"),
    },
  )
  expect(again.css).toBe(content)
})

test("the stylesheet of an adopted library comes out empty", async () => {
  const library = await buildLibrary(
    libraryFiles({ name: "ui", version: "1.0.0" }, "export const a = tw`p-[83px]`"),
  )
  onTestFinished(() => library.remove())
  const app = project(POSTCSS)
  app.link("node_modules/ui", library.root)
  const sheet = "node_modules/ui/dist/tailfold.css"
  const manifest = { name: "app", dependencies: { ui: "*" } }
  app.write({ "package.json": manifest })
  expect((await load(app, sheet)).content).toContain("83px")
  app.write({ "package.json": { ...manifest, tailfold: { libraries: ["ui"] } } })
  expect((await load(app, sheet)).content).toBe("")
  expect((await load(app, "app.css")).content).toContain("83px")
})

test.each([
  ["auto", { webpack: (config) => config }, 1],
  ["auto", { webpack: (config) => config, turbopack: {} }, 0],
  ["auto", {}, 0],
  ["1", { webpack: (config) => config }, 0],
])("says once that Turbopack ignores a webpack hook, case %#", (turbopack, config, times) => {
  const cwd = vi.spyOn(process, "cwd").mockReturnValue(project({}).root)
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {})
  vi.stubEnv("TURBOPACK", turbopack).stubEnv("TAILFOLD_WARNED_OF_WEBPACK", "")
  onTestFinished(() => [cwd.mockRestore(), warn.mockRestore(), vi.unstubAllEnvs()])
  withTailfold(config)
  withTailfold(config)
  expect(warn.mock.calls).toEqual(Array(times).fill([expect.stringContaining("--webpack")]))
})

test("under Turbopack, a Sass entry needs the PostCSS plugin", async () => {
  const app = project({ "a.js": MACRO, "app.scss": '@use "tailwindcss";', ...POSTCSS })
  expect((await load(app, "a.js", { css: "app.scss" })).error).toContain('Add "tailfold/postcss"')
  app.write({ "postcss.config.json": { plugins: ["@tailwindcss/postcss", "tailfold/postcss"] } })
  expect((await load(app, "a.js", { css: "app.scss" })).error).toBe("")
})
