import { setTimeout as sleep } from "node:timers/promises"
import { installClock } from "./in-page/clock.js"
import { installControls } from "./in-page/controls.js"
import { installElements } from "./in-page/elements.js"
import { installRules } from "./in-page/rules.js"
import { installStyles } from "./in-page/styles.js"
import { urlOf } from "./navigation.js"

const IN_PAGE = [installClock, installElements, installRules, installStyles, installControls]
const HEIGHT = 900
/** Milliseconds of the page's clock: enough for a chart to animate, too few for a toast to leave. */
const TIME_STEPS = [20, 100, 500, 1000, 1500, 20]
const MAX_FRAMES_PER_STEP = 10
const REQUEST_PATIENCE = 5000
/** A browser compiles a fetched script on another thread, and no event says when it has run. */
const COMPILE_TIME = 300

/** One of the two apps, in a page of its own. */
export class Side {
  static async create(browser, url, proxy) {
    const page = await browser.newPage({
      proxy,
      locale: "en-US",
      timezoneId: "UTC",
      serviceWorkers: "block",
      acceptDownloads: false,
    })
    const calls = IN_PAGE.map((install) => `(${install})(window.__parity);`)
    await page.addInitScript(`window.__parity = {};${calls.join("")}`)
    return new Side(page, url)
  }

  /** When each unanswered request began. */
  #requests = new Map()
  #lastAnswer = 0
  #scheme = "light"

  constructor(page, url) {
    this.page = page
    this.base = url.replace(/\/$/, "")
    page.on("request", (request) => this.#requests.set(request, Date.now()))
    page.on("requestfinished", (request) => {
      this.#requests.delete(request)
      this.#lastAnswer = Date.now()
    })
    page.on("requestfailed", (request) => this.#requests.delete(request))
    page.on("popup", (popup) => popup.close().catch(() => {}))
  }

  /** Calls a function of in-page/. JSON is far quicker than Playwright's own serialiser. */
  async call(name, ...values) {
    const call = `__parity.${name}(...${JSON.stringify(values)})`
    return JSON.parse(
      await this.page.evaluate(`(async () => JSON.stringify((await ${call}) ?? null))()`),
    )
  }

  resize(width) {
    return this.page.setViewportSize({ width, height: HEIGHT })
  }

  /** Loads a route as on a first visit, since a pressed control may have stored a preference. */
  async load(route) {
    await this.call("clearStorage").catch(() => {})
    await this.page.context().clearCookies()
    await this.page.emulateMedia({ colorScheme: "light" })
    this.#scheme = "light"
    this.#requests.clear()
    const response = await this.page.goto(urlOf(this.base, route))
    // An app's error page is worth comparing, but a mistyped route must not pass unnoticed.
    if (response?.ok() === false) console.warn(`${response.url()} answers ${response.status()}.`)
    await this.settle()
  }

  async setScheme(scheme) {
    if (scheme === this.#scheme) return
    this.#scheme = scheme
    await this.page.emulateMedia({ colorScheme: scheme })
    await this.call("setDarkClass", scheme === "dark")
    await this.#waitForQuiet()
  }

  /** Time passes only while the page is quiet, so both apps see the same events in one order. */
  async settle() {
    await this.#waitForQuiet()
    for (const step of TIME_STEPS) {
      if (await this.call("advanceClock", step)) await this.#waitForQuiet()
    }
  }

  async #waitForQuiet() {
    for (let frame = 0; frame < MAX_FRAMES_PER_STEP; frame++) {
      while (this.#isLoading()) await sleep(10)
      const changed = await this.call("nextFrame")
      if (!changed && !this.#isLoading()) return
    }
  }

  #isLoading() {
    if (Date.now() - this.#lastAnswer < COMPILE_TIME) return true
    return [...this.#requests.values()].some((start) => Date.now() - start < REQUEST_PATIENCE)
  }
}
