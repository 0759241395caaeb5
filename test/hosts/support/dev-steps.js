import fs from "node:fs"
import { setTimeout as sleep } from "node:timers/promises"
import { transform } from "tailfold"
import { expect } from "vitest"
import { IMPORT } from "../../support/project.js"
import { CASES_CSS, classesIn, liveSource } from "./cases.js"

// What every dev server and every cache must get right, on the app of cases.js. Each function takes
// the `folder` and `css` that `caseFiles` was given, and leaves the files as it found them.

export const eventually = (read, message) =>
  expect.poll(read, { timeout: 60_000, interval: 100, message })

const extraSource = (className) =>
  `${className.includes("tw`") ? IMPORT : ""}export function Extra() {
  return <i id="extra" className={${className}}>extra</i>
}
`

/** Watchers drop a second change to a file that comes within a few milliseconds of the first. */
async function save(app, files) {
  await sleep(150)
  app.write(files)
}

/** Runs in the page: the left padding that a class gives to a new element. */
function paddingOf(className) {
  const element = document.body.appendChild(document.createElement("div"))
  element.className = className
  const { paddingLeft } = getComputedStyle(element)
  element.remove()
  return paddingLeft
}

/** Adds, edits and deletes macros, files and theme values. The page must follow without a reload. */
export async function checkEdits(page, app, { folder = "src", css = "src/app.css" } = {}) {
  const live = `${folder}/live.jsx`
  const extra = `${folder}/(shop)/[...rest]/extra.jsx`
  const original = { [live]: app.read(live), [css]: app.read(css) }
  const expectStyle = (step, selector, property, value) =>
    eventually(() => page.style(selector, property), step).toBe(value)
  const expectRule = (step, source, value) => {
    const [name] = classesIn(transform(source, { filename: app.path(extra) }).code)
    return eventually(() => page.evaluate(paddingOf, name), step).toBe(value)
  }
  await expectStyle("start", "#live", "padding-left", "12px")
  await page.evaluate(() => {
    window.sameDocument = true
  })

  await save(app, { [live]: liveSource("pl-5 text-moss") })
  await expectStyle("edit a list", "#live", "padding-left", "20px")

  const [first, second] = [extraSource("tw`pl-7`"), extraSource("tw`pl-11`")]
  await save(app, { [extra]: first })
  await expectRule("add a file", first, "28px")
  const imports = 'import { Extra } from "./(shop)/[...rest]/extra.jsx"\n'
  await save(app, { [live]: liveSource("pl-5 text-moss", { imports, children: "<Extra />" }) })
  await expectStyle("import it", "#extra", "padding-left", "28px")
  await save(app, { [extra]: second })
  await expectStyle("edit it", "#extra", "padding-left", "44px")
  await expectRule("the old rule goes", first, "0px")
  await save(app, { [extra]: extraSource('"none"') })
  await expectRule("remove its last macro", second, "0px")
  await save(app, { [extra]: first })
  await expectStyle("give it a macro again", "#extra", "padding-left", "28px")
  await save(app, { [live]: liveSource("pl-5 text-moss") })
  await eventually(() => page.locator("#extra").count(), "drop the import").toBe(0)
  await save(app, { [extra]: null })
  await expectRule("delete it", first, "0px")

  const themed = original[css].replace("rgb(10, 120, 30)", "rgb(1, 2, 3)")
  await save(app, { [css]: themed })
  await expectStyle("change the theme", "#live", "color", "rgb(1, 2, 3)")
  await save(app, { [css]: `${themed}@utility roomy { padding-left: 51px }\n` })
  await save(app, { [live]: liveSource("roomy") })
  await expectStyle("use a new utility", "#live", "padding-left", "51px")
  await save(app, { [css]: `${themed}@utility roomy { padding-left: 52px }\n` })
  await expectStyle("edit that utility", "#live", "padding-left", "52px")

  await save(app, { [live]: original[live] })
  await expectStyle("restore the list", "#live", "padding-left", "12px")
  await save(app, { [css]: original[css] })
  await expectStyle("restore the theme", "#live", "color", "rgb(10, 120, 30)")
  expect(await page.evaluate(() => window.sameDocument), "no reload").toBe(true)
}

/** Runs in the page: counts the frames in which `#live` has no left padding. */
function countUnstyledFrames() {
  window.unstyledFrames = 0
  const look = () => {
    const live = document.querySelector("#live")
    if (live && getComputedStyle(live).paddingLeft === "0px") window.unstyledFrames++
    window.frameRequest = requestAnimationFrame(look)
  }
  look()
}

/** Saves again while the last save is still on its way. The last one must show, and no frame be unstyled. */
export async function checkQuickSaves(page, app, { folder = "src" } = {}) {
  const live = `${folder}/live.jsx`
  const original = app.read(live)
  await page.evaluate(countUnstyledFrames)
  let size = 100
  for (const pause of [100, 200, 400]) {
    for (let count = 0; count < 4; count++) {
      await sleep(pause)
      // As most editors do, so that no one reads the file while it is empty.
      app.write({ [`${live}~`]: liveSource(`pl-[${++size}px]`) })
      fs.renameSync(app.path(`${live}~`), app.path(live))
    }
    const step = `saves ${pause} ms apart`
    await eventually(() => page.style("#live", "padding-left"), step).toBe(`${size}px`)
  }
  await save(app, { [live]: original })
  await eventually(() => page.style("#live", "padding-left")).toBe("12px")
  await page.evaluate(() => cancelAnimationFrame(window.frameRequest))
  expect(await page.evaluate(() => window.unstyledFrames), "unstyled frames").toBe(0)
}

/**
 * Saves faults and mends them. `overlay(page)` resolves to the text of the host's error overlay, or
 * to "" when there is none.
 */
export async function checkErrors(page, app, { folder = "src", overlay }) {
  const live = `${folder}/live.jsx`
  const original = app.read(live)
  const faults = [
    [liveSource("flexx"), /live\.jsx:3:\d+[\s\S]*no utility `flexx`/],
    [liveSource("p-${1 + window.n}"), /live\.jsx:3:\d+/],
    [liveSource("pl-3", { children: "<b" }), /live\.jsx/],
  ]
  for (const [index, [source, message]] of faults.entries()) {
    await save(app, { [live]: source })
    await eventually(() => overlay(page), `fault ${index}`).toMatch(message)
    await save(app, { [live]: liveSource(`pl-${20 + index}`) })
    await eventually(() => page.style("#live", "padding-left"), `mended ${index}`).toBe(
      `${80 + 4 * index}px`,
    )
    await eventually(() => overlay(page), `overlay ${index} clears`).toBe("")
  }
  await save(app, { [live]: original })
  await eventually(() => page.style("#live", "padding-left")).toBe("12px")
}

/**
 * Changes a theme value, a utility and a list after a build, and compares the next build with a cold
 * one. `build()` resolves to all the CSS that it wrote, and `clearCaches()` deletes the host's caches.
 * Set `isWarm` if the app has just been built.
 */
export async function checkWarmCache(
  app,
  { folder = "src", css = "src/app.css", build, clearCaches, isWarm = false },
) {
  const live = `${folder}/live.jsx`
  const original = { [live]: app.read(live), [css]: app.read(css) }
  if (!isWarm) await build()
  // The list changes alone first, since a changed stylesheet would hide a missing dependency on it.
  app.write({ [live]: liveSource("pl-[61px]") })
  const nameOfLive = () =>
    classesIn(transform(app.read(live), { filename: app.path(live) }).code)[0]
  expect(await build()).toContain(nameOfLive())

  app.write({
    [css]: `${CASES_CSS.replace("13px", "17px")}@utility roomy { padding-left: 51px }\n`,
    [live]: liveSource("roomy"),
  })
  const warm = await build()
  for (const text of ["17px", "51px", nameOfLive()]) expect(warm).toContain(text)
  await clearCaches()
  expect(await build()).toBe(warm)
  app.write(original)
}
