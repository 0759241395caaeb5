import fs from "node:fs"
import postcss from "postcss"
import { buildCss } from "tailfold"
import tailfold from "tailfold/postcss"
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest"
import { Project } from "../../../../dist/src/compiler/project.js"
import { errorsOf, project } from "../../../support/fixtures.js"
import { buildLibrary, libraryFiles } from "../../../support/libraries.js"
import { ENTRY, IMPORT } from "../../../support/project.js"

const MANIFEST = "dist/tailfold.manifest.json"
const manifestOf = (library) => JSON.parse(library.read(MANIFEST))
const messagesOf = (diagnostics) => diagnostics.map(({ message }) => message)

async function build(json, code, css, links) {
  const library = await buildLibrary(libraryFiles(json, code, css), links)
  onTestFinished(() => library.remove())
  return library
}

const FILES = {
  ...libraryFiles(
    { name: "@acme/ui" },
    `import "./tailfold.css"
export { button as action } from "./button.js"
export const card = tw\`bg-brand bg-[url(./sky.png)] hocus:underline fancy\``,
    `@theme { --color-brand: red; }
@plugin "./plugin.cjs";
@utility fancy { @apply glow p-2; }`,
  ),
  "plugin.cjs": `module.exports = ({ addUtilities, addVariant }) => {
  addUtilities({ ".glow": { "text-shadow": "0 0 7px gold" } })
  addVariant("hocus", ["&:hover", "&:focus"])
}`,
  "src/button.js": `${IMPORT}export const button = variants({
  variants: { size: { sm: "p-1", lg: "p-6" }, tone: { a: "m-1" } },
  responsive: { size: ["md"] },
})
export const kit = { button }`,
}

let ui
beforeAll(async () => {
  ui = await buildLibrary(FILES)
})
afterAll(() => ui?.remove())

/** An app that has the published files of the library. `changes` are made to those. */
function appWith(config, files = {}, changes = {}) {
  const app = project({ "package.json": { name: "app", tailfold: config }, ...files })
  for (const name of ["package.json", "dist"])
    fs.cpSync(ui.path(name), app.path(`node_modules/@acme/ui/${name}`), { recursive: true })
  for (const [name, content] of Object.entries(changes))
    app.write({ [`node_modules/@acme/ui/${name}`]: content })
  return app
}
const ADOPT = { libraries: ["@acme/ui"] }

describe("building a library", () => {
  test("gives the same files in another folder, and names no path of the machine", async () => {
    const copy = await buildLibrary(FILES)
    onTestFinished(() => copy.remove())
    for (const name of [MANIFEST, "dist/tailfold.css", "dist/index.js"]) {
      expect(copy.read(name)).toBe(ui.read(name))
      expect(ui.read(name)).not.toMatch(/node_modules|tailfold-\w{6}\//)
    }
  })

  test("needs a name and a version", () => {
    const library = project(libraryFiles({ name: "ui", version: undefined }, "tw`p-1`"))
    const { status, output } = library.cli(["build", "src", "--library"])
    expect([status, library.exists("dist")]).toEqual([1, false])
    expect(output).toContain('this package.json has no "version"')
  })

  test("warns of classes and variables that the stylesheet does not serve", async () => {
    const { stderr } = await build(
      { name: "ui" },
      `export const a = tw\`.card .js-hook group w-(--width)\`
export const b = <p className="own flex" style={{ "--width": 1, "--other": 2 }} />`,
      ":root { --width: 1px }\n.card { color: red }",
    )
    expect(stderr.match(/(?<=Warning: ).*/g)).toEqual([
      "`card` is not compiled, so the library's stylesheet has no CSS for it.",
      "`flex` is not compiled, so the library's stylesheet has no CSS for it.",
      "The library's stylesheet neither sets nor reads `--width`, since the Tailwind entry defines it.",
    ])
    expect(stderr).toContain("src/index.js:3:52")
  })

  test("reads tokens through cycles, escapes and strings, and under Tailwind's prefix", async () => {
    const library = await buildLibrary({
      ...libraryFiles(
        { name: "tw-kit" },
        "export const a = tw`tw:font-sans tw:p-1.5 tw:shadow-lg tw:group-hover:flex tw:content-['var(--spacing)']`",
      ),
      "app.css": `@import "tailwindcss" source(none) prefix(tw);
@theme inline { --font-sans: var(--font-sans); }
@theme { --spacing-1\\.5: 7px; }`,
    })
    onTestFinished(() => library.remove())
    const app = project({ "package.json": { tailfold: { libraries: ["tw-kit"] } } })
    app.link("node_modules/tw-kit", library.root)
    const [own, adopted] = [library.read("dist/tailfold.css"), (await buildCss(app)).css]
    expect(own).toContain("font-family: var(--lib-tw-kit-font-sans, var(--font-sans));")
    for (const css of [own, adopted]) {
      expect(css).toContain("padding: var(--lib-tw-kit-spacing-1\\.5, 7px);")
      expect(css).toContain("'var(--spacing)'")
      expect(css).toContain("--tw-shadow: 0 10px")
      expect(css).toContain(".tw\\:group")
    }
  })

  test("counts its depth through other packages, but not through its own demos", async () => {
    const kit = await build({ name: "kit", dependencies: { "@acme/ui": "1" } }, "", "", {
      "@acme/ui": ui,
    })
    const wrapper = project({ "package.json": { name: "wrapper", dependencies: { kit: "1" } } })
    wrapper.link("node_modules/kit", kit.root)
    const [top, again] = await Promise.all([
      build({ name: "top", dependencies: { wrapper: "1" } }, "", "", { wrapper }),
      build({ name: "@acme/ui", devDependencies: { kit: "1" } }, "", "", { kit }),
    ])
    expect(manifestOf(top)).toMatchObject({ depth: 2, builtOn: ["@acme/ui", "kit"] })
    expect(manifestOf(again)).toMatchObject({ depth: 0, builtOn: [] })
  })
})

describe("adopting a library", () => {
  test("needs none of its plugins, and finds its files from the app's entry", async () => {
    const { css } = await buildCss(appWith(ADOPT))
    expect(css).toContain("text-shadow: 0 0 7px gold")
    expect(css).toMatch(/\):focus \{\s+text-decoration-line: underline/)
    expect(css).toContain('url("./node_modules/@acme/ui/dist/sky.png")')
  })

  test("finds the manifest in any folder", async () => {
    const app = appWith(
      ADOPT,
      {},
      { [MANIFEST]: null, "a/b/tailfold.manifest.json": ui.read(MANIFEST) },
    )
    expect((await buildCss(app)).css).toContain("var(--acme-ui-color-brand, red)")
  })

  test.each([
    ["a missing manifest", () => null, /`@acme\/ui` has no tailfold.manifest.json/],
    [
      "a newer format",
      () => ({ format: 2 }),
      /has format 2, and this release of tailfold reads up to format 1/,
    ],
    [
      "text that is cut short",
      (json) => JSON.stringify(json).slice(0, 99),
      /damaged: it is not valid JSON/,
    ],
    [
      "a wrong field",
      (json) => ({ ...json, classes: { a: { utilities: [], level: 11 } } }),
      /`classes.a.level` is missing or wrong/,
    ],
    ["broken CSS", (json) => ({ ...json, theme: { "--a": "}" } }), /manifest is damaged/],
    [
      "a utility that nothing defines",
      (json) => ({ ...json, utilities: [] }),
      /@acme\/ui uses `fancy`, which cannot be compiled/,
    ],
  ])("explains %s", async (_, change, message) => {
    const errors = await errorsOf(appWith(ADOPT, {}, { [MANIFEST]: change(manifestOf(ui)) }))
    expect(messagesOf(errors)).toEqual([expect.stringMatching(message)])
    expect(errors[0].hint).toBeTruthy()
  })

  test("points at a name that is not installed", async () => {
    const json = { dependencies: { "@acme/ui": "1" }, tailfold: { libraries: ["@acme/iu"] } }
    const [error] = await errorsOf(appWith({}, { "package.json": json }))
    expect(error).toMatchObject({
      message: "The library `@acme/iu` is not installed. Did you mean `@acme/ui`?",
      line: 7,
    })
  })

  test("takes in the version that a dependency has for itself", async () => {
    const older = { ...manifestOf(ui), version: "0.9.0", responsive: [] }
    older.classes = { tfolder: { utilities: ["p-1"], level: 0, order: 0 } }
    const app = appWith(ADOPT, {
      "package.json": { dependencies: { kit: "1" }, tailfold: ADOPT },
      "node_modules/kit/package.json": { name: "kit" },
      "node_modules/kit/node_modules/@acme/ui/package.json": { name: "@acme/ui" },
      [`node_modules/kit/node_modules/@acme/ui/${MANIFEST}`]: older,
    })
    const { css } = await buildCss(app)
    for (const name of ["tfolder", ...Object.keys(manifestOf(ui).classes)])
      expect(css).toContain(`.${name})`)
  })

  test("keeps its own stylesheet off the page", async () => {
    const app = appWith(ADOPT, { "src/index.js": "" })
    const from = app.path("node_modules/@acme/ui/dist/tailfold.css")
    const run = async () =>
      (await postcss([tailfold({ root: app.root })]).process(fs.readFileSync(from), { from })).css
    expect((await run()).trim()).toBe("")
    expect(app.cli(["build", "src"]).stderr).toContain("its code imports this stylesheet")

    app.write({ "app.css": `${ENTRY}@import "./node_modules/@acme/ui/dist/tailfold.css";` })
    expect(messagesOf(await errorsOf(app))).toEqual([expect.stringContaining("also imports")])
    app.write({ "package.json": { name: "app" } })
    expect(await run()).toBe(ui.read("dist/tailfold.css"))
  })

  test("follows a manifest that goes, comes back and changes", async () => {
    const app = appWith(ADOPT)
    const file = `node_modules/@acme/ui/${MANIFEST}`
    const pass = new Project({ root: app.root })
    const first = await pass.build()
    expect(first.files).toContain(app.path(file))
    expect(await pass.build()).toBe(first)

    app.write({ [file]: null })
    const failed = await pass.build([app.path(file)])
    expect([failed.diagnostics.length, failed.files.includes(app.path(file))]).toEqual([1, true])
    app.write({ [file]: { ...manifestOf(ui), depth: 3 } })
    const { diagnostics, compiled } = await pass.build([])
    expect([diagnostics, compiled.sheet.libraries[0].depth]).toEqual([[], 3])
  })
})

describe("a linked workspace package", () => {
  function workspace(config, exports) {
    const app = project({ "package.json": { dependencies: { "@acme/ui": "*" }, tailfold: config } })
    for (const name of ["package.json", "dist", "src"])
      fs.cpSync(ui.path(name), app.path(`packages/ui/${name}`), { recursive: true })
    if (exports) app.write({ "packages/ui/package.json": { name: "@acme/ui", exports } })
    app.link("node_modules/@acme/ui", "packages/ui")
    return app
  }

  test.each([[{}], [ADOPT]])("is not scanned when it is precompiled: %j", async (config) => {
    const { css, dependencies } = await buildCss(workspace(config))
    expect(dependencies.filter((file) => file.includes("/src/"))).toEqual([])
    expect(css.includes("--acme-ui-color-brand")).toBe(config === ADOPT)
  })

  test.each([
    [{ include: ["@acme/ui"] }, undefined],
    [{}, "./src/index.js"],
  ])("is scanned when the app uses its sources: %j, %s", async (config, exports) => {
    const errors = await errorsOf(workspace(config, exports))
    expect(messagesOf(errors).join()).toContain("no utility `bg-brand`")
  })
})

describe("extending a library's definition", () => {
  const appThat = (names, config, changes) =>
    appWith(
      {},
      {
        "index.js": `${IMPORT}import ${names} from "@acme/ui"\nexport const own = variants({ ${config} })`,
      },
      changes,
    )
  const OWN = 'variants: { size: { sm: "w-[11px]" } }'

  test("follows an export that was renamed", async () => {
    const { css, warnings } = await buildCss(appThat("{ action }", `extend: action, ${OWN}`))
    expect(warnings).toEqual([])
    expect(css).toMatch(/@media \(width >= 48rem\) \{[^}]*width: 11px/)
  })

  test("checks the names that the child mentions", async () => {
    const errors = await errorsOf(
      appThat("{ action }", 'extend: action, defaultVariants: { size: "xl" }'),
    )
    expect(messagesOf(errors)).toEqual([expect.stringContaining("has no option `xl`")])
  })

  test.each([
    ["a parent that is not exported by name", "kit.button", {}, /does not tell which definition/],
    ["a manifest that is too new", "action", { [MANIFEST]: { format: 2 } }, /has format 2/],
  ])("warns of %s", async (_, parent, changes, message) => {
    const { warnings } = await buildCss(
      appThat("{ action, kit }", `extend: ${parent}, ${OWN}`, changes),
    )
    expect(warnings).toMatchObject([{ message: expect.stringMatching(message), line: 3 }])
  })

  test("refuses breakpoints that the library's stylesheet does not have", async () => {
    const errors = await errorsOf(
      appThat("{ action }", 'extend: action, responsive: { tone: ["lg"] }'),
    )
    expect(errors).toMatchObject([
      { message: expect.stringContaining("its parent from @acme/ui lacks"), line: 3 },
    ])
  })
})
