import { createElement } from "react"
import { renderToStaticMarkup } from "react-dom/server"
import { afterAll, beforeAll, onTestFinished } from "vitest"
import { sharedBrowser } from "./chromium.js"
import { compileProject, plainCss } from "./compile.js"
import { project } from "./fixtures.js"
import { documentOf } from "./styles.js"

const VIEWPORT = { width: 1280, height: 800 }

const closePages = (browser) => Promise.all(browser?.contexts().map((each) => each.close()) ?? [])

/** Gives the tests of one file pages in Chromium. */
export function useBrowser() {
  let browser
  beforeAll(async () => {
    browser = await sharedBrowser()
  })
  afterAll(() => closePages(browser))

  /** `page.style("#id", "color")` reads a computed value. */
  async function createPage(options) {
    const page = await browser.newPage({ viewport: VIEWPORT, ...options })
    page.style = (selector, property, pseudo) =>
      page.$eval(
        selector,
        (element, [name, part]) => getComputedStyle(element, part).getPropertyValue(name),
        [property, pseudo],
      )
    page.resize = (width) => page.setViewportSize({ ...VIEWPORT, width })
    return page
  }

  /** A fresh page that closes when the test ends. */
  async function newPage(options) {
    const page = await createPage(options)
    onTestFinished(() => page.close())
    return page
  }

  // A new page is slow to open, so pages that only show static markup are reused.
  const idle = []
  async function open(css, body) {
    const page = idle.pop() ?? (await createPage())
    onTestFinished(() => idle.push(page))
    await page.resize(VIEWPORT.width)
    await page.mouse.move(-1, -1)
    await page.setContent(documentOf(css, body))
    return page
  }

  /**
   * Compiles a project and shows the default export of its index.jsx, an element or a component.
   * Tailwind's stylesheet has the `plain` classes, and comes after ours if `oursFirst`.
   */
  async function render(files, { plain = [], oursFirst = false, minify = (css) => css } = {}) {
    const app = files.root ? files : project(files)
    const { css, exports } = await compileProject(app)
    const sheets = [await plainCss(app, plain), minify(css)]
    const view =
      typeof exports.default === "function" ? createElement(exports.default) : exports.default
    const page = await open(
      (oursFirst ? sheets.reverse() : sheets).join("</style><style>"),
      renderToStaticMarkup(view),
    )
    return Object.assign(page, { css, app })
  }

  return { newPage, open, render }
}
