// Pages with compiled classes, against the same pages in plain Tailwind.
import { inProject } from "./builds.js"
import { compareSides, inBatches } from "./compare.js"
import { createSettler } from "./contradictions.js"
import { escapeAttribute, listsOfPages, mapClasses, twSource } from "./corpus.js"
import { randomHalf } from "./random.js"

const WIDTHS = [375, 1440]
const PAGES_AT_ONCE = 25

const conditionsOf = (page) =>
  WIDTHS.map((width) => ({
    name: `${width}px`,
    enter: () => page.setViewportSize({ width, height: 900 }),
  }))

/** A page's class attributes, in order. With a seed, only a random half of them is compiled. */
function attributesOf({ name, html }, seed) {
  const lists = []
  mapClasses(html, (list) => {
    lists.push(list)
    return list
  })
  const half = seed === undefined ? undefined : randomHalf(lists.length, `${seed} ${name}`)
  return lists.map((list, index) => ({ list, isCompiled: half?.has(index) ?? true }))
}

/** `classes` holds each page's class attributes, in order. */
function batchesOf(pages, classes) {
  const sections = pages.map(({ name, html }, index) => {
    let next = 0
    const body = mapClasses(html, () => classes[index][next++])
    return `<section data-label="${escapeAttribute(name)}">${body}</section>`
  })
  return inBatches(sections, PAGES_AT_ONCE)
}

/** One result for each setup, which is `{ layer }` or, for half of the elements, `{ layer, seed }`. */
export async function checkPages(newPage, { theme, pages }, build, setups) {
  const settle = await inProject({ "app.css": theme }, createSettler)
  const reference = {
    css: await build.reference({ theme, plain: listsOfPages(pages).map(settle) }),
    batches: batchesOf(
      pages,
      pages.map((page) => attributesOf(page).map(({ list }) => settle(list))),
    ),
  }

  const candidates = []
  for (const { layer, seed } of setups) {
    const attributes = pages.map((page) => attributesOf(page, seed))
    const [compiled, plain] = [new Set(), new Set()]
    for (const { list, isCompiled } of attributes.flat()) (isCompiled ? compiled : plain).add(list)
    const { css, exports } = await build.compile({
      theme,
      layer,
      source: `export default [\n${[...compiled].map(twSource).join(",\n")}\n]`,
      plain: [...plain].map(settle),
    })
    const names = new Map([...compiled].map((list, index) => [list, exports.default[index]]))
    const classOf = ({ list, isCompiled }) => (isCompiled ? names.get(list) : settle(list))
    candidates.push({
      name: `pages in "${layer}"${seed === undefined ? "" : `, half compiled (seed ${seed})`}`,
      css,
      batches: batchesOf(
        pages,
        attributes.map((each) => each.map(classOf)),
      ),
    })
  }
  return compareSides(newPage, { reference, candidates, conditionsOf })
}
