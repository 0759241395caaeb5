// Compares computed styles in Chromium: compiled classes against plain Tailwind on a corpus's pages,
// and against cva with tailwind-merge on its components.
import { cva } from "class-variance-authority"
import { twMerge } from "tailwind-merge"
import { launch } from "../support/chromium.js"
import { compileProject, plainCss } from "../support/compile.js"
import { createProject, IMPORT } from "../support/project.js"
import { compareStyles, createStateForcer, documentOf } from "../support/styles.js"
import { createSettler } from "./contradictions.js"
import {
  combinationsOf,
  escapeAttribute,
  listsOfPages,
  mapClasses,
  readCorpus,
  twSource,
} from "./corpus.js"

const WIDTHS = [375, 1440]
const STATES = {
  rest: [],
  hover: ["hover"],
  focus: ["focus", "focus-visible", "focus-within"],
  disabled: [],
}
const PAGES_AT_ONCE = 25

const [folder] = process.argv.slice(2)
if (!folder) {
  console.error("Usage: npm run parity -- <folder with pages.json, components.json and theme.css>")
  process.exit(1)
}
const { theme, pages, components } = readCorpus(folder)
const browser = await launch()
const sides = await Promise.all([browser.newPage(), browser.newPage()])
const onBoth = (action) => Promise.all(sides.map(action))
const tokensOf = (lists) => [...new Set(lists.flatMap((list) => list.split(" ")))]

async function compare(total, condition) {
  const { compared, differences } = await compareStyles(...sides)
  total.compared += compared
  total.differing += differences.length
  for (const { label, classes, changes } of differences) {
    console.log(`${label} (${condition})\n  ${classes}\n    ${changes.slice(0, 4).join("\n    ")}`)
  }
}

async function checkPages(project) {
  const lists = listsOfPages(pages)
  project.write({ "index.jsx": `${IMPORT}export default [\n${lists.map(twSource).join(",\n")}\n]` })
  const { css, exports } = await compileProject(project)
  const settle = await createSettler(project)
  const settled = new Map(lists.map((list) => [list, settle(list)]))
  const compiled = new Map(lists.map((list, index) => [list, exports.default[index]]))
  const sheets = [
    await plainCss(project, tokensOf([...settled.values()])),
    (await plainCss(project)) + css,
  ]

  const total = { compared: 0, differing: 0 }
  for (let start = 0; start < pages.length; start += PAGES_AT_ONCE) {
    const html = pages
      .slice(start, start + PAGES_AT_ONCE)
      .map(({ name, html }) => `<section data-label="${name}">${html}</section>`)
      .join("")
    await onBoth((page, side) =>
      page.setContent(
        documentOf(
          sheets[side],
          mapClasses(html, (list) => [settled, compiled][side].get(list)),
        ),
      ),
    )
    for (const width of WIDTHS) {
      await onBoth((page) => page.setViewportSize({ width, height: 900 }))
      await compare(total, `${width}px`)
    }
  }
  const contradictory = lists.filter(
    (list) => settled.get(list) !== list.trim().replace(/\s+/g, " "),
  ).length
  console.log(
    `pages: ${total.differing} of ${total.compared} element renderings differ from plain Tailwind (${pages.length} pages, ${lists.length} lists, ${contradictory} settled on both sides)`,
  )
  return total.differing
}

async function checkComponents(project) {
  const recipes = components.flatMap(({ name, recipes }) =>
    Object.entries(recipes).map(([key, config]) => ({ label: `${name}/${key}`, config })),
  )
  const lists = components.flatMap(({ name, lists }) =>
    lists.map((list) => ({ label: name, list })),
  )
  const sources = [
    ...recipes.map(({ config }) => `variants(${JSON.stringify(config)})`),
    ...lists.map(({ list }) => `(className) => cx(${JSON.stringify(list)}, className)`),
  ]
  project.write({
    "index.jsx": `${IMPORT}${sources.map((source, index) => `export const c${index} = ${source}`).join("\n")}`,
  })
  const { css, exports } = await compileProject(project)
  const settle = await createSettler(project)

  const cases = [
    ...recipes.flatMap(({ label, config }, index) =>
      combinationsOf(config).map((props) => ({
        label: `${label} ${JSON.stringify(props)}`,
        classes: [twMerge(cva(config.base, config)(props)), exports[`c${index}`](props)],
      })),
    ),
    ...lists.map(({ label, list }, index) => ({
      label,
      classes: [settle(list), exports[`c${recipes.length + index}`]()],
    })),
  ]
  const sheets = [
    await plainCss(project, tokensOf(cases.map(({ classes }) => classes[0]))),
    (await plainCss(project)) + css,
  ]
  const markup = (side) =>
    cases
      .map(
        ({ label, classes }) =>
          `<div data-label="${escapeAttribute(label)}"><button class="${escapeAttribute(classes[side])}"><svg></svg>x</button></div>`,
      )
      .join("")
  await onBoth((page, side) => page.setContent(documentOf(sheets[side], markup(side))))
  const forcers = await onBoth((page) => createStateForcer(page, "button"))

  const total = { compared: 0, differing: 0 }
  for (const dark of [false, true]) {
    for (const [state, forced] of Object.entries(STATES)) {
      await onBoth(async (page, side) => {
        await forcers[side](forced)
        await page.evaluate(
          ([dark, disabled]) => {
            document.documentElement.classList.toggle("dark", dark)
            for (const button of document.querySelectorAll("button")) button.disabled = disabled
          },
          [dark, state === "disabled"],
        )
      })
      await compare(total, `${dark ? "dark" : "light"}, ${state}`)
    }
  }
  console.log(
    `components: ${total.differing} of ${total.compared} element renderings differ (${cases.length - lists.length} option combinations against cva with tailwind-merge, ${lists.length} lists against plain Tailwind)`,
  )
  return total.differing
}

const project = createProject({ "app.css": theme })
try {
  const differing = (await checkPages(project)) + (await checkComponents(project))
  process.exitCode = differing === 0 ? 0 : 1
} finally {
  project.remove()
  await browser.close()
}
