import fc from "fast-check"
import { describe, expect, test, vi } from "vitest"
import { useBrowser } from "../support/browser.js"
import { compileProject } from "../support/compile.js"
import { errorsOf, project } from "../support/fixtures.js"
import { daisyClassNames, PLUGIN_PAGES } from "../support/plugin-pages.js"
import { IMPORT } from "../support/project.js"
import { settings } from "../support/property.js"
import { checkStyles, LAYERS, packageJson, TAILWIND } from "../support/style-cases.js"
import { compareReadings, createStateForcer, readStyles } from "../support/styles.js"
import { buildWithVite } from "../support/vite-build.js"

vi.setConfig({ testTimeout: 180_000 })
const { open } = useBrowser()

const DAISY_CSS = TAILWIND + PLUGIN_PAGES.daisyUI.css
const CLASS_ATTRIBUTE = /(?<= class=")[^"]*/g
const listsIn = (markup) => markup.match(CLASS_ATTRIBUTE)
const sourceOf = (lists) => `${IMPORT}export default [${lists.map((list) => `tw\`${list}\``)}]`

/** The markup, with `compiled[n]` as the nth class attribute wherever `isCompiled(n)`. */
function mix(markup, compiled, isCompiled = () => true) {
  let index = -1
  return markup.replace(CLASS_ATTRIBUTE, (plain) => (isCompiled(++index) ? compiled[index] : plain))
}

/** Runs in the page. A short animation may have ended already, so each is started again and held. */
function holdAnimations() {
  for (const display of ["none", ""]) {
    document.body.style.display = display
    document.body.getBoundingClientRect()
  }
  // One that follows scrolling has no time to be held at.
  for (const animation of document.getAnimations())
    if (animation.timeline === document.timeline) animation.pause()
    else animation.cancel()
}

/** Every element's styles: at rest, hovered and focused, and on a narrow screen. */
async function readPage(css, markup) {
  const page = await open(css, markup)
  const force = await createStateForcer(page, "body *")
  const read = () => page.evaluate(holdAnimations).then(() => readStyles(page))
  const rest = await read()
  await force(["hover", "focus", "focus-visible"])
  const active = await read()
  await force([])
  await page.resize(500)
  return { rest, active, narrow: await read() }
}

async function expectSame(expected, css, markup, message) {
  const actual = await readPage(css, markup)
  for (const state of Object.keys(expected)) {
    const { differences } = compareReadings(expected[state], actual[state])
    expect(differences, `${message}, ${state}`).toEqual([])
  }
}

describe.each(Object.keys(PLUGIN_PAGES))("%s renders as in plain Tailwind", (name) => {
  const { css, markup } = PLUGIN_PAGES[name]
  const lists = listsIn(markup)
  const build = (layer, files, options) =>
    buildWithVite(
      project({
        "package.json": packageJson(layer),
        "app.css": TAILWIND + css,
        "index.jsx": sourceOf(lists),
        ...files,
      }),
      options,
    )
  let reference
  const readReference = () => {
    const files = { "index.jsx": "export default []", "page.html": markup }
    reference ??= build("components", files, { withTailfold: false }).then((built) =>
      readPage(built.css, markup),
    )
    return reference
  }

  // No file has the plain classes, so no plain utility can stand in for a compiled one.
  test.each(LAYERS)("all compiled, in the %s layer", async (layer) => {
    const expected = await readReference()
    const { css, exports, warnings } = await build(layer)
    await expectSame(expected, css, mix(markup, exports.default), "compiled")
    expect(warnings.filter((warning) => warning.includes("tailfold"))).toEqual([])
  })

  test("all plain and mixed, in the utilities layer", async () => {
    const expected = await readReference()
    const { css, exports } = await build("utilities", { "page.html": markup })
    await expectSame(expected, css, markup, "plain")
    const draws = fc.array(fc.boolean(), { minLength: lists.length, maxLength: lists.length })
    for (const drawn of fc.sample(draws, { ...settings(1), unbiased: true }))
      for (const side of [true, false]) {
        const mixed = mix(markup, exports.default, (index) => drawn[index] === side)
        await expectSame(expected, css, mixed, `the ${side ? "drawn" : "other"} half compiled`)
      }
  })
})

describe.each(LAYERS)("daisyUI in the %s layer", (layer) => {
  const appWith = (lists) =>
    project({
      "package.json": packageJson(layer),
      "app.css": DAISY_CSS,
      "index.jsx": sourceOf(lists),
    })

  test("every class name compiles", async () => {
    const names = daisyClassNames()
    expect(names.length).toBeGreaterThan(500)
    expect(names).toEqual(expect.arrayContaining(["btn", "tab-active", "dropdown-content", "join"]))
    const { exports } = await compileProject(appWith(names))
    expect(exports.default.filter((classes) => /^tf\w+/.test(classes))).toHaveLength(names.length)
  })

  test("a name that no selector reads is still refused", async () => {
    expect(await errorsOf(appWith(["tab tab-actve"]))).toMatchObject([
      { line: 2, message: expect.stringContaining("`tab-actve`") },
    ])
  })

  test("a name that only another utility's selector reads is seen", async () => {
    const bothWays = [
      ["tw", "tw"],
      ["tw", "class"],
      ["class", "tw"],
    ]
    const cases = bothWays.flatMap(([outer, inner]) => {
      const tab = (classes) =>
        `<div ${outer}="tabs"><a ${inner}="${classes}">a</a><div data-subject ${outer}="tab-content">b</div></div>`
      const dropdown = (classes) =>
        `<div ${outer}="${classes}"><ul data-subject ${inner}="dropdown-content"></ul></div>`
      const button = `<button ${inner}="btn join-item">a</button>`
      return [
        [tab("tab"), { display: "none" }],
        // In the components layer, a plain `tab-content` beats what a compiled `tab` has for it.
        ...(layer === "components" && outer === "class"
          ? []
          : [[tab("tab tab-active"), { display: "block" }]]),
        [dropdown("dropdown"), { position: "absolute", display: "none" }],
        [dropdown("dropdown dropdown-open"), { position: "absolute", display: "block" }],
        [
          `<div ${outer}="join">${button.replace(" ", " data-subject ")}${button}</div>`,
          { "border-top-left-radius": "4px", "border-top-right-radius": "0px" },
        ],
      ]
    })
    await checkStyles(open, cases, { layer, css: DAISY_CSS })
  })
})

test("a compiled utility overrides a plain daisyUI component in the utilities layer", async () => {
  await checkStyles(
    open,
    [
      ['<button tw="px-9" class="btn"></button>', { "padding-left": "36px" }],
      ['<button tw="px-1" class="btn"></button>', { "padding-left": "4px" }],
      ['<button cx="px-9 | btn"></button>', { "padding-left": "36px" }],
      ['<button cx="btn" class="px-1"></button>', { "padding-left": "4px" }],
      ['<button cx="btn-lg" class="btn"></button>', { height: "48px" }],
      ['<button cx="btn" class="btn-xs"></button>', { height: "24px" }],
    ],
    { layer: "utilities", css: DAISY_CSS },
  )
})
