import tailwind from "@tailwindcss/postcss"
import postcss from "postcss"
import { buildCss } from "tailfold"
import tailfold from "tailfold/postcss"
import { afterAll, beforeAll, describe, expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { load, plainCss } from "../support/compile.js"
import { buildLibrary, installPacked, libraryFiles, permutations } from "../support/libraries.js"
import { createProject, ENTRY, IMPORT, projectAt, REPOSITORY } from "../support/project.js"
import { compareStyles } from "../support/styles.js"

const { open } = useBrowser()
const rgb = (n) => `rgb(${n}, 0, 0)`

const LISTS = {
  brand: "bg-brand p-4 rounded-lg animate-pop",
  alias: "bg-accent text-brand/50",
  surface: "bg-surface text-ink",
  margin: "m-2 md:m-4",
  dark: "bg-[rgb(1,0,0)] dark:bg-[rgb(2,0,0)]",
  effects: "border-2 shadow-lg ring-2 translate-x-2 rotate-x-12 before:block",
  arbitrary: "animate-[own_1s_paused]",
  indirect: "[--motion:own_2s] animate-(--motion)",
  enter: "animate-in fade-in zoom-in-50 duration-300",
  panel: "panel tab-wide busy:opacity-50 huge:p-9",
  prose: "prose prose-sm prose-h1:underline",
  icons: "[&_i:not([class*='basis-'])]:size-8",
  child: "group-data-open:p-3",
  local: "[--spacing:1px] p-7",
}

const uiCode = `
export const lists = { ${Object.entries(LISTS).map(([name, list]) => `${name}: tw\`${list}\``)} }
export const group = tw\`group\`
export const sizes = tw\`[&_i:not([class*='size-'])]:size-8\`
export const small = tw\`block size-3 basis-0\`
export const high = tw.level(10)\`p-10 hover:p-11\`
export const forced = tw.level(10)\`p-10!\`
export const forcedLow = tw\`p-9!\`
export const button = variants({
  base: "p-2",
  variants: { size: { sm: "p-1", lg: "p-6" }, tone: { a: "m-1", b: "m-5" } },
  responsive: { size: ["md"] },
})`
const uiCss = (n) => `
@import "tw-animate-css";
@plugin "@tailwindcss/typography";
@theme {
  --spacing: ${n}px;
  --color-brand: ${rgb(n)};
  --color-accent: var(--color-brand);
  --breakpoint-huge: 75rem;
  --tab-size-wide: 12;
  --animate-pop: pop 1s paused;
  @keyframes pop { from { width: ${n}0px; color: var(--color-brand); } }
}
@theme inline {
  --color-surface: var(--surface);
  --color-ink: var(--ink);
  --radius-lg: calc(var(--radius) + 1px);
}
:root { --surface: ${rgb(n + 100)}; --ink: var(--color-brand); --radius: ${n}px; }
@media (prefers-color-scheme: dark) { :root { --surface: ${rgb(n + 200)}; } }
@keyframes own { from { height: ${n}0px; } }
@utility panel { @apply bg-brand dark:bg-[rgb(3,0,0)]; }
@utility tab-* { tab-size: --value(--tab-size-*); }
@custom-variant busy (&[data-busy]);
`

const APP_CSS = `${ENTRY}
@custom-variant dark (&:where(.dark, .dark *));
@theme { --spacing: 10px; --color-brand: ${rgb(50)}; @keyframes pop { from { width: 1px; } } }
@keyframes own { from { height: 1px; } }
`
const APP_CODE = `${IMPORT}
import { button } from "@acme/ui"
export * as ui from "@acme/ui"
export * as old from "ui-old"
export * as other from "other-ui"
export * as kit from "@acme/kit"
export const low = tw.level(-10)\`p-[1px]\`
export const forced = tw.level(-10)\`p-[1px]!\`
export const small = tw\`block size-[3px]\`
export const icons = tw\`[&_i:not([class*='basis-'])]:size-[77px]\`
export const child = variants({ extend: button, variants: { size: { sm: "w-[11px]", lg: "w-[44px]" } } })
`
const PLAIN = ["m-0", "p-0", "p-0!", "bg-brand", "shadow-red-500", "animate-pop"]

let libraries
let installed
let code
let appCss
const cssOf = (name) => installed.read(`node_modules/${name}/dist/tailfold.css`)
const div = (id, classes, inner = "") => `<div id="${id}" class="${classes}">${inner}</div>`
const join = (sheets) => sheets.join("</style><style>")

/** An app inside the project that has the packed libraries installed. */
let apps = 0
function createApp(config, files = {}) {
  const app = projectAt(installed.path(`apps/${apps++}`))
  app.write({
    "package.json": { name: "app", type: "module", tailfold: config },
    "app.css": APP_CSS,
    "index.jsx": APP_CODE,
    ...files,
  })
  return app
}
const sheetsOf = async (app, plain = PLAIN) =>
  (await plainCss(app, plain)) + (await buildCss({ root: app.root })).css

beforeAll(async () => {
  const [ui, old, other] = await Promise.all([
    buildLibrary(libraryFiles({ name: "@acme/ui", version: "2.0.0" }, uiCode, uiCss(2))),
    buildLibrary(libraryFiles({ name: "@acme/ui", version: "1.0.0" }, uiCode, uiCss(1))),
    buildLibrary(
      libraryFiles(
        { name: "other-ui", tailfold: { shadowRoot: true, libraryPrefix: "o" } },
        uiCode,
        uiCss(3),
      ),
    ),
  ])
  const kit = await buildLibrary(
    libraryFiles(
      { name: "@acme/kit", peerDependencies: { "@acme/ui": "^2.0.0" } },
      "export const low = tw.level(-10)`p-[5px]`\nexport const forced = tw.level(-10)`p-[5px]!`",
    ),
    { "@acme/ui": ui },
  )
  libraries = { "@acme/ui": ui, "ui-old": old, "other-ui": other, "@acme/kit": kit }
  installed = createProject({ "app.css": null })
  await installPacked(installed, libraries)
  installed.link("node_modules/tailfold", REPOSITORY)
  // From here on, nothing but the installed files can be used.
  for (const library of Object.values(libraries)) library.remove()
  const app = createApp({})
  code = await load(app)
  appCss = await sheetsOf(app)
}, 300_000)
afterAll(() => installed?.remove())

describe("a library's own stylesheet", () => {
  test("is built without warnings, has no preflight, and sets no token on the root", () => {
    expect(Object.values(libraries).map(({ stderr }) => stderr)).toEqual(["", "", "", ""])
    const css = cssOf("@acme/ui")
    expect(css).toContain(`var(--acme-ui-color-brand, ${rgb(2)})`)
    expect(css).not.toMatch(
      /box-sizing|^\s*--(?:color|surface|radius|spacing)|var\(--(?:color|spacing)/m,
    )
    expect(installed.read("node_modules/@acme/ui/dist/index.js")).not.toContain("tailfold/")
  })

  test.each(["light", "dark"])(
    "renders as plain Tailwind does, with no Tailwind, in %s mode",
    async (colorScheme) => {
      const source = createApp(
        {},
        { "app.css": `@import "tailwindcss/theme";\n@tailwind utilities source(none);${uiCss(2)}` },
      )
      const body = (lists) =>
        `<div class="group" data-open>${Object.keys(LISTS)
          .map(
            (name) =>
              `<div data-busy data-label="${name}" class="${lists[name]}"><h1>a</h1><i></i></div>`,
          )
          .join("")}</div>`
      const expected = await open(
        await plainCss(source, Object.values(LISTS).join(" ").split(" ")),
        body(LISTS),
      )
      const actual = await open(cssOf("@acme/ui"), body(code.ui.lists))
      const setScheme = (value) =>
        Promise.all([expected, actual].map((page) => page.emulateMedia({ colorScheme: value })))
      await setScheme(colorScheme)
      for (const page of [expected, actual])
        await page.addStyleTag({ content: "* { animation-play-state: paused !important }" })
      await Promise.all(
        [expected, actual].map((page) =>
          page.evaluate(() => {
            document.body.replaceWith(document.body.cloneNode(true))
          }),
        ),
      )
      const { compared, differences } = await compareStyles(expected, actual)
      await setScheme(null)
      expect(compared).toBeGreaterThan(40)
      const changes = differences.flatMap(({ label, changes }) =>
        changes.map((each) => `${label} ${each}`),
      )
      expect(changes.map((each) => each.replace(/-tf\w+$/, ""))).toEqual([
        "brand animation-name: pop ≠ acme-ui-pop",
        "arbitrary animation-name: own ≠ acme-ui-own",
        "indirect animation-name: own ≠ acme-ui-own",
        "enter animation-name: enter ≠ acme-ui-enter",
      ])
    },
  )

  test("two libraries, two versions and an app keep their own looks in every load order", async () => {
    const kinds = { ui: 2, old: 1, other: 3 }
    const body = Object.keys(kinds)
      .flatMap((kind) =>
        ["brand", "surface", "arbitrary"].map((name) =>
          div(`${kind}-${name}`, code[kind].lists[name]),
        ),
      )
      .join("")
    const page = await open("", body + div("app", "bg-brand"))
    await page.emulateMedia({ colorScheme: "dark" })
    const withApp = `${appCss} :root { --surface: blue; --radius: 99px; }`
    const orders = permutations([withApp, cssOf("@acme/ui"), cssOf("ui-old"), cssOf("other-ui")])
    const results = await readInOrders(page, orders, [
      ...Object.keys(kinds).flatMap((kind) => [
        [`${kind}-brand`, "background-color"],
        [`${kind}-brand`, "padding-top"],
        [`${kind}-brand`, "border-top-left-radius"],
        [`${kind}-brand`, "color"],
        [`${kind}-surface`, "background-color"],
        [`${kind}-arbitrary`, "height"],
      ]),
      ["app", "background-color"],
    ])
    await page.emulateMedia({ colorScheme: null })
    const looks = Object.values(kinds).flatMap((n) => [
      rgb(n),
      `${4 * n}px`,
      `${n + 1}px`,
      rgb(n),
      rgb(n + 200),
      `${n}0px`,
    ])
    expect(results).toEqual(orders.map(() => [...looks, rgb(50)]))
  })

  test("an app restyles it through the prefixed variables, and tints its shadows", async () => {
    const { lists } = code.ui
    const page = await open(
      join([
        appCss,
        cssOf("@acme/ui"),
        cssOf("other-ui"),
        `:root { --acme-ui-color-brand: ${rgb(9)}; --acme-ui-surface: ${rgb(8)}; --o-spacing: 5px }`,
      ]),
      div("alias", lists.alias) +
        div("surface", lists.surface) +
        div("other", code.other.lists.brand) +
        div("shadow", `${lists.effects} shadow-red-500`),
    )
    expect(await page.style("#alias", "background-color")).toBe(rgb(9))
    expect(await page.style("#surface", "background-color")).toBe(rgb(8))
    expect(await page.style("#surface", "color")).toBe(rgb(9))
    expect(await page.style("#other", "background-color")).toBe(rgb(3))
    expect(await page.style("#other", "padding-top")).toBe("20px")
    expect(await page.style("#shadow", "box-shadow")).toMatch(/oklab\(0\.637 [^)]*\) 0px 10px 15px/)
  })

  test("with `shadowRoot`, borders, shadows and transforms work inside a root", async () => {
    const page = await open("", '<div id="ui"></div><div id="other"></div>')
    const read = (id, css, classes) =>
      page.$eval(
        `#${id}`,
        (host, html) => {
          host.attachShadow({ mode: "open" }).innerHTML = html
          const { borderTopWidth, boxShadow, translate, backgroundColor } = getComputedStyle(
            host.shadowRoot.lastChild,
          )
          return [borderTopWidth, boxShadow.includes("10px 15px"), translate, backgroundColor]
        },
        `<style>${css}</style><div class="${classes.effects} ${classes.surface}"></div>`,
      )
    await page.emulateMedia({ colorScheme: "dark" })
    expect(await read("other", cssOf("other-ui"), code.other.lists)).toEqual([
      "2px",
      true,
      "6px",
      rgb(203),
    ])
    expect(await read("ui", cssOf("@acme/ui"), code.ui.lists)).toEqual([
      "0px",
      false,
      "none",
      rgb(202),
    ])
    await page.emulateMedia({ colorScheme: null })
  })

  test("its test for `size-` sees the app's compiled classes", async () => {
    const icons = `<i id="sized" class="${code.small}"></i><i id="bare" style="display:block"></i>`
    const page = await open(join([appCss, cssOf("@acme/ui")]), div("a", code.ui.sizes, icons))
    expect(await page.style("#sized", "width")).toBe("3px")
    expect(await page.style("#bare", "width")).toBe("16px")
  })

  test("an app's definition follows the width when its parent in the library does", async () => {
    const page = await open(
      join([appCss, cssOf("@acme/ui")]),
      div("a", code.child({ size: { base: "sm", md: "lg" } })),
    )
    const read = async () => [
      await page.style("#a", "padding-top"),
      await page.style("#a", "width"),
    ]
    expect(await read()).toEqual(["12px", "44px"])
    await page.resize(400)
    expect(await read()).toEqual(["2px", "11px"])
  })
})

/** Adds stylesheets to a live page one by one, in each order, and reads `[id, property]` pairs. */
function readInOrders(page, orders, probes) {
  const sheets = orders[0]
  return page.evaluate(
    ([sheets, orders, probes]) =>
      orders.map((order) => {
        document.head.replaceChildren()
        for (const index of order) {
          document.body.getBoundingClientRect()
          document.head.append(
            Object.assign(document.createElement("style"), { textContent: sheets[index] }),
          )
        }
        return probes.map(([id, name]) =>
          getComputedStyle(document.getElementById(id)).getPropertyValue(name),
        )
      }),
    [sheets, orders.map((order) => order.map((sheet) => sheets.indexOf(sheet))), probes],
  )
}

test.each([[[]], [["@acme/ui"]], [["@acme/kit"]], [["@acme/ui", "@acme/kit"]]])(
  "the app beats a library, which beats the one that it is built on, with %j adopted",
  async (adopted) => {
    const { ui, kit } = code
    const cases = {
      plain: [`${ui.high} ${kit.low} p-0`, "0px"],
      compiled: [`${ui.high} ${kit.low} ${code.low}`, "1px"],
      library: [`${ui.high} ${kit.low}`, "5px"],
      plainImportant: [`${ui.forced} ${kit.forced} p-0!`, "0px"],
      compiledImportant: [`${ui.forced} ${kit.forced} ${code.forced}`, "1px"],
      libraryImportant: [`${ui.forced} ${kit.forced}`, "5px"],
      levelImportant: [
        `${ui.forced} ${ui.forcedLow}`,
        adopted.includes("@acme/ui") ? "100px" : "20px",
      ],
    }
    const app = createApp({ libraries: adopted })
    const { css } = await buildCss({ root: app.root })
    const shipped = ["@acme/ui", "@acme/kit"].filter((name) => !adopted.includes(name)).map(cssOf)
    const orders = permutations([await plainCss(app, PLAIN), css, ...shipped])
    const body = Object.entries(cases).map(([id, [classes]]) => div(id, classes))
    const page = await open("", body.join("") + div("margin", ui.lists.margin) + div("m", "m-0"))
    const results = await readInOrders(page, orders, [
      ...Object.keys(cases).map((id) => [id, "padding-top"]),
      ["margin", "margin-top"],
    ])
    const expected = [
      ...Object.values(cases).map(([, value]) => value),
      adopted.includes("@acme/ui") ? "40px" : "8px",
    ]
    expect(results).toEqual(orders.map(() => expected))
  },
)

describe("adoption", () => {
  const throughPostcss = async (app, optimize) =>
    (
      await postcss([tailwind({ base: app.root, optimize }), tailfold({ root: app.root })]).process(
        app.read("app.css"),
        { from: app.path("app.css") },
      )
    ).css
  const prefixed = {
    "app.css": APP_CSS.replace("source(none)", "source(none) prefix(tw)"),
    "index.jsx": APP_CODE.replace(
      /(?<=tw(?:\.level\(-10\))?`|block |3px\] |: ")(?=[pbsw[])/g,
      "tw:",
    ),
  }

  test.each([
    ["the Node API", {}, sheetsOf],
    ["PostCSS, minified", {}, (app) => throughPostcss(app, { minify: true })],
    ["PostCSS, in an app with a prefix", prefixed, (app) => throughPostcss(app, false)],
  ])(
    "follows the app's theme and dark mode, and keeps what only the library has: %s",
    async (_, files, build) => {
      const app = createApp({ libraries: ["@acme/ui"] }, files)
      const own = await load(app)
      const { lists, group, small, button } = own.ui
      const page = await open(
        await build(app),
        `<div class="${group}" data-open>${Object.keys(LISTS)
          .map((name) => `<div id="${name}" data-busy class="${lists[name]}"><h1>a</h1></div>`)
          .join("")}</div>
      <div class="${lists.icons}"><i id="sized" class="${own.small}"></i><i id="bare" style="display:block"></i></div>
      <div class="${own.icons}"><i id="theirs" class="${small}"></i></div>
      ${div("responsive", button({ size: { base: "sm", md: "lg" } }))}`,
      )
      const read = (probes) => Promise.all(probes.map((probe) => page.style(...probe.split("/"))))
      const expected = {
        "#brand/background-color": rgb(50),
        "#brand/padding-top": "40px",
        "#brand/color": "rgb(0, 0, 0)",
        "#alias/background-color": rgb(50),
        "#surface/color": rgb(50),
        "#panel/tab-size": "12",
        "#panel/opacity": "0.5",
        "#panel/padding-top": "90px",
        "#prose/font-size": "14px",
        "#prose h1/text-decoration-line": "underline",
        "#prose h1/font-size": "30px",
        "#child/padding-top": "30px",
        "#local/padding-top": "7px",
        "#effects/border-top-width": "2px",
        "#effects/translate": "20px",
        "#sized/width": "3px",
        "#bare/width": "80px",
        "#theirs/width": "30px",
        "#responsive/padding-top": "60px",
      }
      expect(
        Object.fromEntries(
          (await read(Object.keys(expected))).map((value, index) => [
            Object.keys(expected)[index],
            value,
          ]),
        ),
      ).toEqual(expected)
      const animated = await page.evaluate(() =>
        ["brand", "arbitrary", "indirect", "enter"].map((id) => {
          const element = document.getElementById(id)
          const fresh = element.cloneNode()
          element.after(fresh)
          return fresh.getAnimations().length
        }),
      )
      expect(animated).toEqual([1, 1, 1, 1])

      const colours = () =>
        read(["#dark", "#panel", "#surface"].map((id) => `${id}/background-color`))
      await page.emulateMedia({ colorScheme: "dark" })
      expect(await colours()).toEqual([rgb(1), rgb(50), rgb(102)])
      await page.emulateMedia({ colorScheme: null })
      await page.evaluate(() => document.documentElement.classList.add("dark"))
      expect(await colours()).toEqual([rgb(2), rgb(3), rgb(202)])
      await page.resize(400)
      expect(await read(["#panel/padding-top", "#responsive/padding-top"])).toEqual(["0px", "10px"])
    },
  )

  test("works in an app that has cleared Tailwind's theme", async () => {
    const app = createApp(
      { libraries: ["ui-old"] },
      { "app.css": `${ENTRY}@theme { --*: initial; }`, "index.jsx": "" },
    )
    const { lists } = code.old
    const page = await open(
      await sheetsOf(app),
      div("a", `${lists.margin} ${lists.effects} ${lists.alias}`),
    )
    expect(await page.style("#a", "margin-top")).toBe("4px")
    expect(await page.style("#a", "box-shadow")).toContain("10px 15px")
    expect(await page.style("#a", "background-color")).toBe(rgb(1))
  })

  test("lets an app's definition make a library's variant responsive", async () => {
    const app = createApp(
      { libraries: ["@acme/ui"] },
      {
        "index.jsx": `${IMPORT}import { button } from "@acme/ui"\nexport const wide = variants({ extend: button, responsive: { tone: ["lg"] } })`,
      },
    )
    const { wide } = await load(app)
    const page = await open(await sheetsOf(app), div("a", wide({ tone: { base: "a", lg: "b" } })))
    expect(await page.style("#a", "margin-top")).toBe("50px")
    await page.resize(800)
    expect(await page.style("#a", "margin-top")).toBe("10px")
  })
})
