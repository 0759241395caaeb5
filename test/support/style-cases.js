import { twMerge } from "tailwind-merge"
import { expect } from "vitest"
import { plainCss } from "./compile.js"
import { project } from "./fixtures.js"
import { IMPORT } from "./project.js"
import { createStateForcer } from "./styles.js"
import { buildWithVite } from "./vite-build.js"

// A case is `[markup, styles]`. An element of the markup gets its classes from adjacent attributes:
//
//   class="p-1"      plain classes, which follow the compiled ones at run time
//   tw="p-2 m-2"     a `tw` list
//   cx="p-2 | p-3"   the lists of one `cx` call
//   code="…"         any expression with macros
//   as="p-1"         the plain classes that it must look like, where tailwind-merge cannot tell
//
// `styles` are computed values of the element marked `data-subject`, or else of the outermost one.
// A property may start with `hover:`, `focus:` or `narrow:`.

export const LAYERS = ["components", "utilities"]
export const TAILWIND = '@import "tailwindcss";\n'
export const [RED, GREEN, BLUE] = ["rgb(255, 0, 0)", "rgb(0, 128, 0)", "rgb(0, 0, 255)"]

const CLASS_ATTRIBUTES = /(?:\s+(?:class|tw|cx|code|as)="[^"]*")+/g
const NARROW = 500
const joined = (...lists) => lists.filter(Boolean).join(" ")

/** The default layer is left unnamed, as it is in most projects. */
export const packageJson = (layer, config) => ({
  name: "app",
  type: "module",
  tailfold: { ...(layer !== "components" && { layer }), ...config },
})

/** An element's plain classes, the function that gives its class string, and its plain equivalent. */
function readElement(attributes) {
  const pairs = [...attributes.matchAll(/(\w+)="([^"]*)"/g)].map((match) => match.slice(1))
  const { class: plain = "", tw, cx, code, as } = Object.fromEntries(pairs)
  if (cx) {
    const lists = cx.split(" | ")
    const source = `(className) => cx(${lists.map((list) => JSON.stringify(list))}, className)`
    return { plain, source, equivalent: as ?? twMerge(...lists, plain) }
  }
  const compiled = tw ? `tw\`${tw}\`` : (code ?? '""')
  const source = `(className) => [${compiled}, className].join(" ")`
  return { plain, source, equivalent: as ?? joined(tw, plain) }
}

const section = ([markup]) => `<section data-case>${markup}</section>`

/** Runs in the page. */
function readSubjects(propertiesByCase) {
  return [...document.querySelectorAll("[data-case]")].map((section, index) => {
    const subject = section.querySelector("[data-subject]") ?? section.firstElementChild
    const style = getComputedStyle(subject)
    return propertiesByCase[index].map((property) => style.getPropertyValue(property))
  })
}

/** The cases, with the values that a page shows in place of the expected ones. */
async function readCases(page, cases) {
  const found = cases.map(([markup]) => [markup, {}])
  const force = await createStateForcer(page, "[data-case] *")
  for (const state of ["", "hover:", "focus:", "narrow:"]) {
    const properties = cases.map(([, styles]) =>
      Object.keys(styles)
        .filter((key) => key.replace(/[^:]*$/, "") === state)
        .map((key) => key.slice(state.length)),
    )
    if (properties.flat().length === 0) continue
    const isPseudoClass = state === "hover:" || state === "focus:"
    if (isPseudoClass) await force([state.slice(0, -1)])
    if (state === "narrow:") await page.resize(NARROW)
    const values = await page.evaluate(readSubjects, properties)
    if (isPseudoClass) await force([])
    for (const [index, names] of properties.entries())
      for (const [at, name] of names.entries()) found[index][1][state + name] = values[index][at]
  }
  return found
}

/**
 * Checks cases in plain Tailwind, which proves the expected values, and then in one build of them
 * all, which it returns. `open` is from `useBrowser`. The plain classes are in page.html, and
 * `prelude` is code for the top of index.jsx. `build(app)` gives `{ css, exports }`.
 */
export async function checkStyles(open, cases, options) {
  const { layer, css = TAILWIND, config, files, prelude = "", build = buildWithVite } = options
  const markup = cases.map(section).join("")
  const elements = markup.match(CLASS_ATTRIBUTES).map(readElement)
  const withClasses = (classesOf) => {
    let next = 0
    return markup.replace(CLASS_ATTRIBUTES, () => ` class="${classesOf(elements[next], next++)}"`)
  }
  const functions = elements.map(({ source }, index) => `export const element${index} = ${source}`)
  const app = project({
    "package.json": packageJson(layer, config),
    "app.css": css,
    "index.jsx": `${IMPORT}${prelude}\n${functions.join("\n")}\n`,
    "page.html": elements.map(({ plain }) => `<p class="${plain}"></p>`).join("\n"),
    ...files,
  })

  const equivalents = elements.flatMap(({ equivalent }) => equivalent.split(" "))
  const reference = await open(
    await plainCss(app, equivalents),
    withClasses(({ equivalent }) => equivalent),
  )
  expect(await readCases(reference, cases), "in plain Tailwind").toEqual(cases)

  const built = await build(app)
  const page = await open(
    built.css,
    withClasses(({ plain }, index) => built.exports[`element${index}`](plain)),
  )
  expect(await readCases(page, cases), "with tailfold").toEqual(cases)
  return { ...built, app }
}

/** The same padding as an override of a smaller and of a larger one, plain and compiled. */
export const paddingOverrides = (prefix = "") =>
  [
    `<p cx="${prefix}p-9" class="${prefix}p-4"></p>`,
    `<p cx="${prefix}p-1" class="${prefix}p-4"></p>`,
    `<p cx="${prefix}p-9 | ${prefix}p-4"></p>`,
    `<p cx="${prefix}p-1 | ${prefix}p-4"></p>`,
  ].map((markup) => [markup, { "padding-top": "16px" }])
