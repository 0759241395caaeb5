export const documentOf = (css, body) =>
  `<!doctype html><html><head><style>${css}</style></head><body>${body}</body></html>`

/** Each open session hears of every change to its page, so a page keeps only its latest. */
const sessions = new WeakMap()

/**
 * Forces states such as `hover` on every element that matches a selector. No states clears them.
 * It takes the place of the page's earlier forcer.
 */
export async function createStateForcer(page, selector) {
  await sessions.get(page)?.detach()
  const session = await page.context().newCDPSession(page)
  sessions.set(page, session)
  await session.send("DOM.enable")
  await session.send("CSS.enable")
  const { root } = await session.send("DOM.getDocument")
  const { nodeIds } = await session.send("DOM.querySelectorAll", { nodeId: root.nodeId, selector })
  const setVisibility = (value) =>
    page.evaluate((to) => document.body.style.setProperty("content-visibility", to), value)
  return async (forcedPseudoClasses) => {
    // Each element takes a message, and a shown page would be drawn again between them.
    await setVisibility("hidden")
    await Promise.all(
      nodeIds.map((nodeId) =>
        session.send("CSS.forcePseudoState", { nodeId, forcedPseudoClasses }),
      ),
    )
    await setVisibility("")
  }
}

/**
 * Runs in the page. Many elements look alike, so each distinct style is sent once, as the values in
 * which it differs from the body's.
 */
function readInPage(json) {
  const { selector, only } = JSON.parse(json)
  document.body.getBoundingClientRect()
  for (const animation of document.getAnimations()) {
    if (animation instanceof CSSTransition) animation.finish()
    // One that follows the scroll position stands still already.
    else if (animation.timeline === document.timeline) {
      animation.pause()
      animation.currentTime = 0
    }
  }
  const properties =
    only ?? [...getComputedStyle(document.body)].filter((name) => !name.startsWith("--"))
  const bodyStyle = getComputedStyle(document.body)
  const usual = properties.map((name) => bodyStyle.getPropertyValue(name))
  const read = (element, pseudo) => {
    const style = getComputedStyle(element, pseudo)
    // A pseudo-element without content has no box, so only that fact counts.
    if (pseudo && style.content === "none") return "null"
    const changes = []
    for (let at = 0; at < properties.length; at++) {
      const value = style.getPropertyValue(properties[at])
      if (value !== usual[at]) changes.push([at, value])
    }
    return JSON.stringify(changes)
  }
  const distinct = new Map()
  const numberOf = (style) => {
    if (!distinct.has(style)) distinct.set(style, distinct.size)
    return distinct.get(style)
  }
  const elements = [...document.body.querySelectorAll(selector)].map((element) => ({
    label: element.closest("[data-label]")?.dataset.label ?? "",
    classes: element.getAttribute("class") ?? "",
    styles: [null, "::before", "::after"].map((pseudo) => numberOf(read(element, pseudo))),
  }))
  return JSON.stringify({ properties, usual, elements, distinct: [...distinct.keys()] })
}

/**
 * The computed styles of a page's elements, `::before` and `::after` included: every standard
 * property, or `only` some.
 */
export async function readStyles(page, { selector = "*", only } = {}) {
  const json = await page.evaluate(readInPage, JSON.stringify({ selector, only }))
  const { properties, usual, elements, distinct } = JSON.parse(json)
  const inFull = (changes) => {
    if (!changes) return ""
    const values = [...usual]
    for (const [at, value] of changes) values[at] = value
    return values.join("\n")
  }
  return { properties, elements, distinct: distinct.map((each) => inFull(JSON.parse(each))) }
}

/** The elements that differ between two results of `readStyles`. */
export function compareReadings(expected, actual) {
  if (expected.elements.length !== actual.elements.length)
    throw new Error("The pages differ in structure.")
  const differences = expected.elements.flatMap(({ label, classes, styles }, index) => {
    const changes = styles.flatMap((number, part) => {
      const style = expected.distinct[number]
      const other = actual.distinct[actual.elements[index].styles[part]]
      if (style === other) return []
      const [wanted, found] = [style.split("\n"), other.split("\n")]
      return expected.properties.flatMap((name, at) =>
        wanted[at] === found[at]
          ? []
          : [`${["", "::before ", "::after "][part]}${name}: ${wanted[at]} ≠ ${found[at]}`],
      )
    })
    return changes.length > 0 ? [{ label, classes, changes }] : []
  })
  return { compared: expected.elements.length, differences }
}

/** The elements whose computed styles differ between two pages with the same structure. */
export async function compareStyles(expectedPage, actualPage) {
  return compareReadings(...(await Promise.all([readStyles(expectedPage), readStyles(actualPage)])))
}
