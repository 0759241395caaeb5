/**
 * Runs in the page: knows which properties the stylesheets set on which element, and forces states.
 * Forcing rewrites selectors, as DevTools' way costs a message for each element.
 */
export function installRules(parity) {
  // The first two patterns step over escapes and strings.
  const STATE = /\\.|"[^"]*"|:(hover|focus)(?:-visible|-within)?(?![\w-])/g
  const PARENT = /\\.|"[^"]*"|(&)/g
  const PSEUDO_ELEMENT = /\\.|"[^"]*"|::([\w-]+)(?:\([^)]*\))?/g
  const LIST_SYNTAX = /\\.|"[^"]*"|[(),]/g
  const FIRST_CLASS = /^(?::(?:is|where)\((?=[^,]*$))?\.((?:[\w-]|\\[^\da-f])+)(?![\w\\-])/
  const SIDES = { inline: ["left", "right"], block: ["top", "bottom"] }
  const rulesOfSheet = new WeakMap()
  const rewritten = new WeakSet()
  const keyframeVariables = new Set()
  let ownStyle

  parity.FOCUSABLE = "a[href], button, input, select, textarea, summary, [tabindex]"

  /** Skips painting and transitions, and stands in for the browser's focus ring. */
  parity.addOwnRules = () => {
    if (ownStyle?.isConnected) return
    ownStyle = document.createElement("style")
    ownStyle.textContent = `@layer parity {
      html { opacity: 0 !important }
      html:not([data-parity-transitions]) * {
        &, &::before, &::after { transition-delay: -1000s !important }
      }
      [data-parity-focus] :is(${parity.FOCUSABLE}) { outline: auto 1px }
    }`
    document.head.prepend(ownStyle)
  }

  parity.force = (state) => {
    for (const name of ["hover", "focus"])
      document.documentElement.toggleAttribute(`data-parity-${name}`, name === state)
  }

  parity.setDarkClass = (isDark) => void document.documentElement.classList.toggle("dark", isDark)

  /** So that `padding-inline` in one app and `padding` in the other read the same properties. */
  function physicalNames(name) {
    if (/^border-(start|end)-/.test(name))
      return SIDES.block.flatMap((y) => SIDES.inline.map((x) => `border-${y}-${x}-radius`))
    const [, before, axis, after] = name.match(/^(.*)-(inline|block)-(?:start|end)(.*)$/) ?? []
    if (!axis) return [name]
    return SIDES[axis].map((side) => (before === "inset" ? side : `${before}-${side}${after}`))
  }

  parity.propertiesOf = (style) =>
    [...style]
      .flatMap((name) => (name === "all" ? [...getComputedStyle(document.head)] : [name]))
      .filter((name) => !name.startsWith("--") || keyframeVariables.has(name))
      .flatMap(physicalNames)

  function splitList(list) {
    const selectors = []
    let [depth, start] = [0, 0]
    for (const { 0: token, index } of list.matchAll(LIST_SYNTAX)) {
      if (token === "(") depth++
      else if (token === ")") depth--
      else if (token === "," && depth === 0) {
        selectors.push(list.slice(start, index).trim())
        start = index + 1
      }
    }
    return [...selectors, list.slice(start).trim()]
  }

  function makeForcible(rule) {
    if (rewritten.has(rule)) return
    rewritten.add(rule)
    // Both alternatives have the specificity of one class, as the pseudo-class has.
    const text = rule.selectorText.replace(STATE, (match, state) =>
      state ? `:is(${match}, [data-parity-${state}] *)` : match,
    )
    if (text !== rule.selectorText) rule.selectorText = text
  }

  function describe(fullSelector, style) {
    let pseudo = ""
    const selector = fullSelector.replace(PSEUDO_ELEMENT, (match, name, at) => {
      if (!name) return match
      pseudo = `::${name}`
      return at === 0 || /[\s>+~]/.test(fullSelector[at - 1]) ? "*" : ""
    })
    const neededClass = selector.match(FIRST_CLASS)?.[1].replace(/\\(.)/g, "$1")
    return { selector, pseudo, neededClass, style }
  }

  function resolveNested(selector, parents) {
    if (!parents) return [selector]
    return parents.map((parent) =>
      selector.replace(PARENT, (match, isParent, at) =>
        !isParent ? match : at === 0 ? parent : `:is(${parent})`,
      ),
    )
  }

  /** Conditions such as `@media` are ignored: reading a property too many does no harm. */
  function collect(rules, parents, found) {
    for (const rule of rules) {
      if (rule instanceof CSSKeyframesRule) {
        // A settled animation no longer shows the variables that shaped it.
        for (const [name] of rule.cssText.matchAll(/(?<=var\()--[\w-]+/g))
          keyframeVariables.add(name)
        continue
      }
      let selectors = parents
      if (rule instanceof CSSStyleRule) {
        makeForcible(rule)
        selectors = splitList(rule.selectorText).flatMap((one) => resolveNested(one, parents))
      }
      if (selectors && rule.style?.length)
        found.push(...selectors.map((selector) => describe(selector, rule.style)))
      collect(rule.cssRules ?? rule.styleSheet?.cssRules ?? [], selectors, found)
    }
    return found
  }

  function allRules() {
    return [...document.styleSheets, ...document.adoptedStyleSheets].flatMap((sheet) => {
      if (sheet.ownerNode === ownStyle) return []
      let rules
      try {
        rules = sheet.cssRules
      } catch {
        // The sheet of another origin, which was not loaded.
        return []
      }
      if (rulesOfSheet.get(sheet)?.length !== rules.length)
        rulesOfSheet.set(sheet, { length: rules.length, found: collect(rules, undefined, []) })
      return rulesOfSheet.get(sheet).found
    })
  }

  function select({ selector }) {
    try {
      return document.querySelectorAll(selector)
    } catch {
      return []
    }
  }

  /** The rules that match each element now. Given a state, only the rules that mention it. */
  parity.matchRules = (state) => {
    const classes = new Set()
    for (const element of document.querySelectorAll("[class]"))
      for (const name of element.classList) classes.add(name)
    const matches = new Map()
    for (const rule of allRules()) {
      if (rule.neededClass && !classes.has(rule.neededClass)) continue
      if (state && !rule.selector.includes(`data-parity-${state}`)) continue
      rule.properties ??= parity.propertiesOf(rule.style)
      for (const element of select(rule)) {
        if (matches.has(element)) matches.get(element).push(rule)
        else matches.set(element, [rule])
      }
    }
    return matches
  }
}
