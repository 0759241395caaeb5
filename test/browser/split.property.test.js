import fc from "fast-check"
import { createElement } from "react"
import { renderToStaticMarkup } from "react-dom/server"
import { afterAll, beforeAll, expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { load } from "../support/compile.js"
import { project } from "../support/fixtures.js"
import { buildLibrary, libraryFiles } from "../support/libraries.js"
import { PAGES } from "../support/pages.js"
import { PLUGIN_PAGES } from "../support/plugin-pages.js"
import { IMPORT } from "../support/project.js"
import { settings, TIMEOUT } from "../support/property.js"
import { buildPages, htmlOf } from "../support/split.js"
import { compareReadings, createStateForcer, readStyles } from "../support/styles.js"

const { open } = useBrowser()

const CSS = `@import "tailwindcss";
@layer utilities { .early { padding: 5px; line-height: 3 } main .deep { margin: 7px } }
@plugin "daisyui";
@plugin "@tailwindcss/typography";
@utility card { color: red; padding: 3px; @media (width > 1px) { color: green } }
@utility bare { all: unset }
@layer utilities {
  .late { padding-left: 6px; font: 9px/2 serif } .firm { margin-top: 2px !important }
  .flex > .late { color: blue } .undone { margin: revert-layer }
  @scope (p) { .late { padding-top: 1px } } @scope (main) { .late { padding-top: 2px; gap: 1px } }
}`

/** Few properties with many values, so that rules of different sheets meet on an element. */
const UTILITIES =
  `p-1 p-2 p-3 px-4 px-1 ps-5 pl-6 pt-7 m-1 m-3 mt-2 -mt-1 mx-5 size-9 size-20 w-10 w-32 h-8 h-12
  text-sm text-lg text-2xl text-[13px] text-[21px] text-xs/9 leading-3 leading-8 font-bold font-light flex grid block
  gap-1 gap-x-4 inset-1 top-3 start-2 relative rounded rounded-t-xl border border-4 border-s-8 border-red-500
  bg-red-500 bg-sky-500/50 bg-white text-red-500 text-sky-500 shadow-sm shadow-lg/25 ring-2 space-y-2 truncate
  whitespace-pre text-wrap place-items-end items-center card bare btn btn-sm badge`.split(/\s+/)
const VARIANTS = [
  "",
  "",
  "",
  "",
  "",
  "hover:",
  "md:",
  "max-md:",
  "data-on:",
  "*:",
  "[&_i]:",
  "group-hover:",
]
const OWN = ["early", "deep", "late", "firm", "undone", "group"]

const TOKEN = fc
  .tuple(fc.constantFrom(...VARIANTS), fc.constantFrom(...UTILITIES), fc.nat(9), fc.nat(60))
  .map(([variant, name, chance, size]) => {
    // Values that few pages share keep the rules out of the entry.
    const rare = chance > 5 && /^(?:p[xslt]?|m[tx]?|size|w|h|leading)-\d/.test(name)
    return `${variant}${rare ? name.replace(/\d+$/, size) : name}${chance === 0 ? "!" : ""}`
  })
const LIST = fc.array(TOKEN, { minLength: 1, maxLength: 4 }).map((tokens) => tokens.join(" "))

const WAYS = [
  (a, b) => `<p data-on className="${a} ${b}"><i>a</i></p>`,
  (a, b) => `<p data-on className={cx("${a}", String(true) && "${b}")}><i>a</i></p>`,
  (a, b, own) => `<p className={\`\${tw\`${a}\`} ${b} ${own}\`}><i className="late">a</i></p>`,
  (a, b) => `<p className={cx(tw.level(1)\`${a}\`, tw.level(-1)\`${b}\`)}><i>a</i></p>`,
  (a, b, own, at) => `<Part${at} className="${a} ${b} ${own}" />`,
  (a, _, __, at) => `<Part${at} className={tw\`${a}\`} size={{ base: "sm", md: "lg" }} />`,
  (a, b) => `<p className={\`\${cx(kit.box, "${a}")} ${b}\`}><i>a</i></p>`,
]
const [PARTS, ROUTES] = [6, 8]
const ELEMENT = fc
  .tuple(fc.constantFrom(...WAYS), LIST, LIST, fc.constantFrom(...OWN), fc.nat(PARTS - 1))
  .map(([way, ...rest]) => way(...rest))
const exactly = (count, item) => fc.array(item, { minLength: count, maxLength: count })
const APP = fc.record({
  parts: exactly(PARTS, exactly(3, LIST)),
  pages: exactly(ROUTES, exactly(22, ELEMENT)),
  orders: exactly(ROUTES, fc.shuffledSubarray([...Array(ROUTES).keys()], { minLength: 2 })),
})

const asJsx = (html) =>
  html.replaceAll("class=", "className=").replace(/<(input|hr)([^>]*)>/g, "<$1$2 />")
const MARKUP = [PLUGIN_PAGES.daisyUI.markup, PLUGIN_PAGES.typography.markup, PAGES.prose].map(
  (html) => asJsx(html).replace(/ (?:checked|tabindex="0")/g, ""),
)

function filesOf({ parts, pages }, layer) {
  const partOf = ([base, sm, lg], at) => `${IMPORT}
    const look = variants({ base: "${base}", variants: { size: { sm: "${sm}", lg: "${lg}" } }, responsive: { size: ["md"] } })
    export const Part${at} = (props) => <p data-on className={look(props)}><i>a</i></p>`
  const pageOf = (elements, at) => `${IMPORT}import * as kit from "kit"
    ${parts.map((_, each) => `import { Part${each} } from "./part${each}.jsx"`).join("\n")}
    export default () => <main className="group">${elements.join("\n")}${MARKUP[at] ?? ""}</main>`
  return {
    "package.json": { name: "app", type: "module", tailfold: { layer, libraries: ["kit"] } },
    ".gitignore": "dist\nnode_modules",
    "app.css": CSS,
    "index.html": htmlOf("main.js"),
    "main.js": `import "./app.css"\nwindow.pages = [${pages.map((_, at) => `() => import("./page${at}.jsx")`)}]`,
    ...Object.fromEntries(parts.map((each, at) => [`part${at}.jsx`, partOf(each, at)])),
    ...Object.fromEntries(pages.map((each, at) => [`page${at}.jsx`, pageOf(each, at)])),
  }
}

/** Passes for an app of TanStack Start that links the entry itself, where a sheet may come before the entry. */
const ROUTE = "?tsr-split=component"
const LINKED = {
  "node_modules/@tanstack/react-router/dist/Asset.js": 'window.precedence = "default"',
  "main.js": `import href from "./app.css?url"
    import "./node_modules/@tanstack/react-router/dist/Asset.js"
    window.pages = [href, ${[...Array(ROUTES).keys()].map((at) => `() => import("./page${at}.jsx${ROUTE}")`)}]`,
}

async function buildLinked(app) {
  app.write(LINKED)
  const built = await buildPages(app, { plugins: [{ name: "tanstack-start-core:mock" }] })
  const [file] = /assets\/app-[\w-]+\.css/.exec(app.read("dist/.vite/manifest.json"))
  const sheetsOf = (page) => built.sheetsOf(page + ROUTE)
  return { ...built, entry: app.read(`dist/${file}`), sheetsOf }
}

/** A short animation may or may not have ended when the styles are read. */
const PAUSED = "*, ::before, ::after { animation-play-state: paused }"

let library
beforeAll(async () => {
  library = await buildLibrary(
    libraryFiles({ name: "kit" }, "export const box = tw`p-11 mt-9! text-xl`"),
  )
})
afterAll(() => library?.remove())

const { seed, numRuns } = settings(1)
const runs = Array.from({ length: numRuns }, (_, run) => [
  ["components", run % 2 ? ["first", "last"] : ["first"], seed + run],
  ["utilities", run % 2 ? ["first"] : ["first", "last"], seed + run],
])

test.each(runs.flat())(
  "a page's sheets, with any others and in any order, render as the one file (%s, entry %j, seed %i)",
  async (layer, places, seed) => {
    const [random] = fc.sample(APP, { seed, numRuns: 1, unbiased: true })
    const app = project(filesOf(random, layer))
    app.link("node_modules/kit", library.root)
    const whole = await buildPages(app, { split: false })
    expect(whole.count).toBe(1)

    const page = await open("", "")
    const look = async (sheets, body) => {
      await page.setContent(
        `<!doctype html><style>${[...sheets, PAUSED].join("</style><style>")}</style>${body}`,
      )
      const force = await createStateForcer(page, "main, p")
      await page.resize(1280)
      const wide = await readStyles(page)
      await page.resize(500)
      await force(["hover"])
      return [wide, await readStyles(page)]
    }
    const references = []
    for (const at of random.orders.keys()) {
      const body = renderToStaticMarkup(createElement((await load(app, `page${at}.jsx`)).default))
      references.push({ body, expected: await look([whole.entry], body) })
    }

    for (const place of places) {
      const split = await (place === "last" ? buildLinked(app) : buildPages(app))
      expect(split.count, split.log).toBeGreaterThan(ROUTES)
      const withEntry = (sheets) =>
        place === "last" ? [...sheets, split.entry] : [split.entry, ...sheets]
      const sheetsOf = (each) => split.sheetsOf(`page${each}.jsx`)
      for (const [at, order] of random.orders.entries()) {
        const { body, expected } = references[at]
        const differences = async (sheets) =>
          (await look(withEntry(sheets), body)).flatMap(
            (reading, state) => compareReadings(expected[state], reading).differences,
          )
        const others = order.filter((each) => each !== at).flatMap(sheetsOf)
        const half = others.length >> 1
        const shuffled = [
          ...others.slice(0, half),
          ...sheetsOf(at).toReversed(),
          ...others.slice(half),
        ]
        expect(await differences(sheetsOf(at)), `entry ${place}`).toEqual([])
        expect(await differences(shuffled), `entry ${place}`).toEqual([])
        if (at === ROUTES - 1) expect((await differences([])).length).toBeGreaterThan(10)
      }
    }
  },
  TIMEOUT,
)
