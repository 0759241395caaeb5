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
  return (forcedPseudoClasses) =>
    Promise.all(
      nodeIds.map((nodeId) =>
        session.send("CSS.forcePseudoState", { nodeId, forcedPseudoClasses }),
      ),
    )
}

/** Runs in the page. Many elements look alike, so each distinct style is sent once. */
function readInPage({ selector, only }) {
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
  const read = (element, pseudo) => {
    const style = getComputedStyle(element, pseudo)
    // A pseudo-element without content has no box, so only that fact counts.
    if (pseudo && style.content === "none") return ""
    return properties.map((name) => style.getPropertyValue(name)).join("\n")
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
  return JSON.stringify({ properties, elements, distinct: [...distinct.keys()] })
}

/**
 * The computed styles of a page's elements, `::before` and `::after` included: every standard
 * property, or `only` some.
 */
export async function readStyles(page, { selector = "*", only } = {}) {
  return JSON.parse(await page.evaluate(readInPage, { selector, only }))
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
