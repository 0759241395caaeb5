/** Runs in the page: reads styles. Only hashes leave the page, until two of them differ. */
export function installStyles(parity) {
  /** getComputedStyle gives these in laid-out pixels, which would blur a cause with its effects. */
  const LAID_OUT =
    /^(width|height|top|right|bottom|left|(inline|block)-size|margin-|padding-|transform|grid-template-)/
  const ALWAYS_READ = ["display", "color", "font-size"]
  const hasContent = (element, pseudo) => getComputedStyle(element, pseudo).content !== "none"
  const HAS_PSEUDO_ELEMENT = {
    "::before": hasContent,
    "::after": hasContent,
    "::placeholder": (element) => element.hasAttribute("placeholder"),
    "::file-selector-button": (element) => element.type === "file",
    "::marker": (element) => getComputedStyle(element).display.includes("list-item"),
    "::backdrop": (element) => element.matches(":modal, :popover-open"),
    "::selection": (element) => element.matches("input, textarea") || parity.ownText(element),
    "::first-letter": () => true,
    "::first-line": () => true,
  }
  let elements
  let pathOfId
  let scope
  let rulesAtRest
  let rulesOfState

  /** The properties that some rule sets, as `color` or `::before color`. The rest follow from them. */
  function namesFor(element) {
    const names = new Set([...ALWAYS_READ, ...parity.propertiesOf(element.style ?? [])])
    const present = { "": true }
    for (const rules of [rulesAtRest.get(element), rulesOfState.get(element)]) {
      for (const { pseudo, properties } of rules ?? []) {
        present[pseudo] ??= Boolean(HAS_PSEUDO_ELEMENT[pseudo]?.(element, pseudo))
        if (!present[pseudo]) continue
        for (const name of properties) names.add(pseudo ? `${pseudo} ${name}` : name)
      }
    }
    return [...names].sort()
  }

  function isInHiddenTree(element) {
    if (element.checkVisibility()) return false
    const parent = element.parentElement
    return (
      parent !== null && (getComputedStyle(parent).display === "none" || isInHiddenTree(parent))
    )
  }

  function read(element, names) {
    if (isInHiddenTree(element)) return { display: "(hidden by a parent)" }
    const style = getComputedStyle(element)
    if (style.display === "none") return { display: "none" }
    // Firefox has no typed styles, so there a size that follows from the layout shows as a cause.
    const typedStyle = element.computedStyleMap?.()
    const { x, y, width, height } = element.getBoundingClientRect()
    const values = {
      "(text)": parity.ownText(element),
      "(box)": `${width.toFixed(1)}×${height.toFixed(1)} at ${x.toFixed(1)}, ${y.toFixed(1)}`,
    }
    for (const name of names ?? namesFor(element)) {
      let value
      if (name.startsWith("::")) {
        const [pseudo, property] = name.split(" ")
        value = getComputedStyle(element, pseudo).getPropertyValue(property)
      } else if (typedStyle && LAID_OUT.test(name)) value = String(typedStyle.get(name))
      else value = style.getPropertyValue(name)
      values[name] = value.includes("url(") ? value.replaceAll(location.origin, "") : value
    }
    return values
  }

  function withDescendants(roots) {
    const found = new Set()
    for (const element of elements.values())
      if (roots.has(element) || found.has(element.parentElement)) found.add(element)
    return found
  }

  /**
   * A hash for each element that can have changed. `rest` comes first: it covers the page, or what
   * has changed since the mark `since`. A forced state then covers what that state's rules reach.
   */
  parity.hashStyles = ({ state, since, withTransitions }) => {
    const root = document.documentElement
    root.removeAttribute("data-parity-transitions")
    let targets
    if (state === "rest") {
      elements = parity.elementsByPath()
      pathOfId = new Map([...elements.keys()].map((path) => [parity.hash(path), path]))
      scope = since === undefined ? new Set(elements.values()) : parity.changedSince(since)
      rulesAtRest = parity.matchRules()
      rulesOfState = new Map()
      targets = scope
    } else {
      // A rule with `:not(:hover)` matches only before the state is forced.
      parity.force("rest")
      const released = parity.matchRules(state)
      parity.force(state)
      rulesOfState = parity.matchRules(state)
      const focusable = state === "focus" ? document.querySelectorAll(parity.FOCUSABLE) : []
      targets = withDescendants(new Set([...released.keys(), ...rulesOfState.keys()]))
      for (const element of focusable) targets.add(element)
    }
    parity.settleAnimations()
    // Nothing is changing now, so the app's own delays can be read without starting a transition.
    if (withTransitions) root.setAttribute("data-parity-transitions", "")
    const hashes = {}
    for (const [id, path] of pathOfId) {
      const element = elements.get(path)
      if (!scope.has(element) || !targets.has(element) || isInHiddenTree(element)) continue
      hashes[id] = parity.hash(JSON.stringify(read(element)))
    }
    return hashes
  }

  const elementOf = (id) => elements.get(pathOfId.get(Number(id)))

  parity.propertyNames = (ids) => ids.map(elementOf).map((one) => (one ? namesFor(one) : []))

  parity.readStyles = (requests) =>
    requests.map(([id, names]) => {
      const element = elementOf(id)
      return (
        element && {
          path: pathOfId.get(Number(id)),
          tag: element.localName,
          classes: element.getAttribute("class") ?? "",
          inlineStyle: element.getAttribute("style") ?? "",
          values: read(element, names),
        }
      )
    })

  parity.release = () => {
    document.documentElement.removeAttribute("data-parity-transitions")
    parity.force("rest")
  }
}
