export const documentOf = (css, body) =>
  `<!doctype html><html><head><style>${css}</style></head><body>${body}</body></html>`

/** Forces states such as `hover` on every element that matches a selector. No states clears them. */
export async function createStateForcer(page, selector) {
  const session = await page.context().newCDPSession(page)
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

/** Runs in the page: every standard property of every element, `::before` and `::after` included. */
function readStyles() {
  document.body.getBoundingClientRect()
  for (const animation of document.getAnimations()) {
    if (animation instanceof CSSTransition) animation.finish()
    else {
      animation.pause()
      animation.currentTime = 0
    }
  }
  const properties = [...getComputedStyle(document.body)].filter((name) => !name.startsWith("--"))
  const read = (element, pseudo) => {
    const style = getComputedStyle(element, pseudo)
    // A pseudo-element without content has no box, so only that fact counts.
    if (pseudo && style.content === "none") return ""
    return properties.map((name) => style.getPropertyValue(name)).join("\n")
  }
  const elements = [...document.body.querySelectorAll("*")]
  return JSON.stringify({
    properties,
    elements: elements.map((element) => ({
      label: element.closest("[data-label]")?.dataset.label ?? "",
      classes: element.getAttribute("class") ?? "",
      styles: [null, "::before", "::after"].map((pseudo) => read(element, pseudo)),
    })),
  })
}

/** The elements whose computed styles differ between two pages with the same structure. */
export async function compareStyles(expectedPage, actualPage) {
  const [expected, actual] = await Promise.all(
    [expectedPage, actualPage].map(async (page) => JSON.parse(await page.evaluate(readStyles))),
  )
  if (expected.elements.length !== actual.elements.length)
    throw new Error("The pages differ in structure.")
  const differences = expected.elements.flatMap(({ label, classes, styles }, index) => {
    const changes = styles.flatMap((style, part) => {
      const other = actual.elements[index].styles[part]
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
