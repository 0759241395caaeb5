import { launch } from "../test/support/chromium.js"
import { documentOf } from "../test/support/styles.js"
import { buildPages } from "./build-artifacts.js"
import { OURS } from "./contenders.js"
import { inTurns } from "./statistics.js"

/** Runs in the page: drops every computed style, and has Chromium compute them again. */
function restyle() {
  document.body.style.display = "none"
  getComputedStyle(document.body).display
  document.body.style.display = ""
  document.body.getBoundingClientRect()
}

/** Returns a function that gives the milliseconds of one full style recalculation, without layout. */
export async function recalculationOf(page) {
  const session = await page.context().newCDPSession(page)
  await session.send("Performance.enable", { timeDomain: "threadTicks" })
  const total = async () =>
    (await session.send("Performance.getMetrics")).metrics.find(
      ({ name }) => name === "RecalcStyleDuration",
    ).value
  await page.evaluate(() => {
    for (const animation of document.getAnimations()) animation.cancel()
  })
  return async () => {
    const before = await total()
    await page.evaluate(restyle)
    return ((await total()) - before) * 1000
  }
}

export async function recalculation(input) {
  const { ours, plain } = await buildPages(input)
  const browser = await launch()
  const show = async ({ css, html }) => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } })
    await page.setContent(documentOf(css, html))
    return page
  }
  try {
    const best = await inTurns(21, {
      [OURS]: await recalculationOf(await show(ours)),
      "plain Tailwind": await recalculationOf(await show(plain)),
    })
    return [{ title: "Pages: style recalculation", unit: "ms", values: best() }]
  } finally {
    await browser.close()
  }
}
