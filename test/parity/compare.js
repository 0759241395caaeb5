import { compareReadings, documentOf, readStyles } from "../support/styles.js"

/**
 * Runs in the page: the standard longhands that some stylesheets set. Any other property can differ
 * only as a result of these, and reading properties is most of a comparison's time.
 */
function propertiesSetBy(sheets) {
  const names = new Set()
  const visit = (rule) => {
    for (const name of rule.style ?? []) names.add(name)
    for (const inner of rule.cssRules ?? []) visit(inner)
  }
  for (const css of sheets) {
    const sheet = new CSSStyleSheet()
    sheet.replaceSync(css)
    visit(sheet)
  }
  if (names.has("all")) return undefined
  return [...names].filter((name) => !name.startsWith("--"))
}

/** A short animation would otherwise end on one page before it is read, and not on the other. */
async function stopAnimations(page) {
  const session = await page.context().newCDPSession(page)
  await session.send("Animation.setPlaybackRate", { playbackRate: 0 })
}

/**
 * Renders a reference and some candidates side by side, and gives each candidate's differences.
 * A side is `{ name, css, batches }`, with the HTML of one document in each batch.
 * `conditionsOf(page)` gives a loaded page's conditions as `{ name, enter, selector }`, where the
 * optional selector names the elements to read.
 */
export async function compareSides(newPage, { reference, candidates, conditionsOf }) {
  const sides = [reference, ...candidates]
  const pages = await Promise.all(sides.map(() => newPage()))
  await Promise.all(pages.map(stopAnimations))
  const sheets = sides.map(({ css }) => css)
  const only = await pages[0].evaluate(propertiesSetBy, sheets)
  const results = candidates.map(({ name }) => ({ name, compared: 0, differences: [] }))

  for (const batch of reference.batches.keys()) {
    const conditions = await Promise.all(
      pages.map(async (page, side) => {
        await page.setContent(documentOf(sheets[side], sides[side].batches[batch]))
        return conditionsOf(page)
      }),
    )
    for (const [at, { name: condition, selector }] of conditions[0].entries()) {
      const [expected, ...readings] = await Promise.all(
        pages.map(async (page, side) => {
          await conditions[side][at].enter()
          return readStyles(page, { selector, only })
        }),
      )
      for (const [index, result] of results.entries()) {
        const { compared, differences } = compareReadings(expected, readings[index])
        result.compared += compared
        for (const difference of differences) result.differences.push({ ...difference, condition })
      }
    }
  }
  await Promise.all(pages.map((page) => page.close()))
  if (results.some(({ compared }) => compared === 0)) throw new Error("Nothing was compared.")
  return results
}

/** Joins pieces of HTML into documents of at most `size` pieces. */
export const inBatches = (pieces, size) =>
  Array.from({ length: Math.ceil(pieces.length / size) }, (_, index) =>
    pieces.slice(index * size, (index + 1) * size).join(""),
  )
