/** Runs in the page: names each element by its place, and knows which have changed since a mark. */
export function installElements(parity) {
  const UNRENDERED = new Set(["head", "script", "style", "link", "meta", "template", "noscript"])
  /** What a modal sets on the rest of the page, and what differs with each mount. */
  const BOOKKEEPING = /hidden$|inert$|^(id|for|tabindex|aria-(controls|labelledby|describedby))$/
  const marks = []

  /** FNV-1a. */
  parity.hash = (text) => {
    let hash = 0x811c9dc5
    for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x1000193)
    return hash
  }

  /** Every element by its path, such as `/body1/div2`, parents first. */
  parity.elementsByPath = () => {
    const elements = new Map()
    const visit = (element, path) => {
      elements.set(path, element)
      const counts = {}
      for (let child = element.firstElementChild; child; child = child.nextElementSibling) {
        const tag = child.localName
        if (UNRENDERED.has(tag)) continue
        counts[tag] = (counts[tag] ?? 0) + 1
        visit(child, `${path}/${tag}${counts[tag]}`)
      }
    }
    visit(document.documentElement, "")
    return elements
  }

  parity.ownText = (element) => {
    let text = ""
    for (let node = element.firstChild; node; node = node.nextSibling)
      if (node.nodeType === Node.TEXT_NODE) text += node.data
    return text.trim()
  }

  function signatureOf(element) {
    if (element === document.body || element === document.documentElement) return ""
    return element
      .getAttributeNames()
      .filter((name) => name === "hidden" || !BOOKKEEPING.test(name))
      .map((name) => `${name}=${element.getAttribute(name)}`)
      .join()
  }

  /** Remembers the page as it is with `depth` things open. */
  parity.mark = (depth) => {
    const elements = [...parity.elementsByPath().values()]
    marks[depth] = new Map(elements.map((element) => [element, signatureOf(element)]))
  }

  /** The subtrees that are new since a mark, or whose attributes have changed. */
  parity.changedSince = (depth) => {
    const changed = new Set()
    for (const element of parity.elementsByPath().values()) {
      if (changed.has(element.parentElement) || marks[depth]?.get(element) !== signatureOf(element))
        changed.add(element)
    }
    return changed
  }

  /** Equal for two moments at which the page shows the same things. */
  parity.outline = () => {
    const shown = [...parity.elementsByPath()].filter(
      ([, element]) => element.checkVisibility() && !element.parentElement?.closest("svg"),
    )
    const parts = shown.map(([path, element]) => path + (element.ariaExpanded ?? ""))
    return parity.hash(location.href + document.documentElement.classList.contains("dark") + parts)
  }
}
