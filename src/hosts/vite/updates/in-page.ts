// This runs in the browser. It is sent as the text of `showPieces`, which must not refer to anything else here.

interface StyleElement {
  textContent: string
  nextSibling: unknown
  getAttribute(name: string): string | null
  cloneNode(): StyleElement
  before(element: StyleElement): void
  remove(): void
}

declare const document: { querySelectorAll(selector: string): Iterable<StyleElement> }

/** What Vite keeps from one version of a module to the next. */
interface HotData {
  /** The elements in the page, by their text. */
  shown?: Map<string, StyleElement[]>
}

/**
 * Gives each piece a `<style>`, and leaves alone those that the page has. They go in front of Vite's own
 * element, since Vite puts the next stylesheet right behind it.
 */
export function showPieces(id: string, pieces: string[], data: HotData): void {
  const own = [...document.querySelectorAll("style[data-vite-dev-id]")]
    .filter((element) => element.getAttribute("data-vite-dev-id") === id)
    .pop()
  // The page links this stylesheet, and Vite updates the link.
  if (!own) return
  const create = (text: string): StyleElement => {
    // A clone has the nonce.
    const element = own.cloneNode()
    element.textContent = text
    return element
  }
  const before = data.shown ?? new Map<string, StyleElement[]>()
  const shown = new Map<string, StyleElement[]>()
  const elements = pieces.map((text) => {
    const element = before.get(text)?.shift() ?? create(text)
    shown.set(text, [...(shown.get(text) ?? []), element])
    return element
  })
  data.shown = shown
  for (const element of [...before.values()].flat()) element.remove()
  let next = own
  for (const element of elements.reverse()) {
    // An element that is moved is parsed again.
    if (element.nextSibling !== next) next.before(element)
    next = element
  }
}
