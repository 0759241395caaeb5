/** Runs in the page: finds and presses the controls that open something, by their ARIA roles. */
export function installControls(parity) {
  const OPENERS = `[aria-haspopup]:not([aria-haspopup=false]), [role=combobox]:not(select), summary,
    [role=tab][aria-selected=false], [aria-expanded=false], [popovertarget]`
  const UNUSABLE = ":disabled, [aria-disabled=true], a[href]:not([role=tab]), [role=grid] td *"
  const DAYS = "[role=grid] :is(td, [role=gridcell]) button:enabled, button[role=gridcell]:enabled"
  const ROWS = "tr, li, [role=row], [role=listitem], article"
  let wayBack

  const labelOf = (element) =>
    (element.ariaLabel || element.textContent).trim().replace(/\s+/g, " ").slice(0, 40)

  /** Controls of one kind are taken to open the same thing, as do those in the rows of a list. */
  function kindOf(element) {
    const isNamedByLabel = element.matches("[role=tab], [role=menuitem]") || !element.closest(ROWS)
    return [
      element.localName,
      element.role,
      element.ariaHasPopup,
      element.getAttribute("class"),
      element.closest("td, th")?.cellIndex,
      isNamedByLabel ? labelOf(element).replace(/\d+/g, "") : "",
    ].join("|")
  }

  /** The controls of the page, or of what has changed since the mark `since`. */
  parity.findControls = ({ since, buttons }) => {
    const scope = since === undefined ? undefined : parity.changedSince(since)
    const selector = `${OPENERS}, [role=menuitem]${buttons ? ", button:not([role])" : ""}`
    const controls = []
    for (const [path, element] of parity.elementsByPath()) {
      if (scope && !scope.has(element)) continue
      if (!element.matches(selector) || element.matches(UNUSABLE)) continue
      if (element.ariaExpanded === "true" || !element.checkVisibility()) continue
      controls.push({ path, kind: kindOf(element), label: labelOf(element) || element.localName })
    }
    return controls
  }

  /** Synthetic events leave no real pointer behind, and need no scrolling. */
  function press(element) {
    const { x, y, width, height } = element.getBoundingClientRect()
    const send = (type, buttons) =>
      element.dispatchEvent(
        new PointerEvent(type, {
          bubbles: true,
          cancelable: true,
          composed: true,
          pointerType: "mouse",
          isPrimary: true,
          detail: 1,
          buttons,
          clientX: x + width / 2,
          clientY: y + height / 2,
        }),
      )
    if (send("pointerdown", 1) && send("mousedown", 1)) element.focus({ preventScroll: true })
    for (const type of ["pointerup", "mouseup", "click"]) send(type, 0)
  }

  parity.press = (path) => {
    const element = parity.elementsByPath().get(path)
    if (!element) return
    wayBack ??= element.closest("[role=tablist]")?.querySelector("[aria-selected=true]")
    // Escape does not close a disclosure, but a second press does.
    if (element.matches("summary, [aria-expanded=false]:not([aria-haspopup], [role])"))
      wayBack ??= element
    press(element)
  }

  /** Undoes the press of a tab or a disclosure. */
  parity.pressBack = () => {
    if (wayBack?.isConnected) press(wayBack)
    wayBack = undefined
  }

  /** Presses a day of a calendar that is new since a mark. Tells whether there was one. */
  parity.pressDay = (since, index) => {
    const scope = parity.changedSince(since)
    const days = [...document.querySelectorAll(DAYS)].filter(
      (day) => scope.has(day) && /^\d{1,2}$/.test(day.textContent.trim()),
    )
    if (days[index]) press(days[index])
    return index in days
  }

  parity.clearStorage = () => {
    localStorage.clear()
    sessionStorage.clear()
  }
}
