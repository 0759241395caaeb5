import { documentOf } from "../styles.js"

/** Runs in the page. Nothing is shown, so there is no layout or animation to wait for. */
function readInPage(json) {
  const stage = document.querySelector("main")
  const cases = JSON.parse(json).map(([classes, keys]) => {
    const isField = keys.some((key) => key.startsWith("placeholder "))
    const element = document.createElement(isField ? "input" : "div")
    element.className = classes
    if (isField) element.placeholder = "a"
    if (keys.some((key) => key.startsWith("child "))) element.innerHTML = "<p></p><p></p>"
    stage.append(element)
    return { element, keys }
  })
  const read = (element, key) => {
    const [target, name] = key.split(" ")
    if (target === "placeholder")
      return getComputedStyle(element, "::placeholder").getPropertyValue(name)
    // Unlike `getComputedStyle`, this leaves a line height without a unit as it is.
    const style = (target === "child" ? element.firstChild : element).computedStyleMap()
    return style.getAll(name).join(", ")
  }
  return JSON.stringify(
    cases.map(({ element, keys }) =>
      Object.fromEntries(keys.map((key) => [key, read(element, key)])),
    ),
  )
}

/** For each pair, the computed values of what it touches, on an element with `classOf(pair)`. */
export async function renderPairs(page, css, pairs, classOf) {
  await page.setContent(documentOf(css, '<main style="display: none"></main>'))
  const cases = pairs.map((pair, index) => [classOf(pair, index), pair.touched])
  return JSON.parse(await page.evaluate(readInPage, JSON.stringify(cases)))
}
