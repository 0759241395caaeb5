import { describe, expect, test } from "vitest"
import { addToText } from "../../dist/src/hosts/shared/css-text.js"
import { Passes } from "../../dist/src/hosts/shared/passes.js"
import { useBrowser } from "../support/browser.js"
import { plainCss } from "../support/compile.js"
import { project } from "../support/fixtures.js"
import { IMPORT } from "../support/project.js"

const { newPage } = useBrowser()

/** Returns a function that saves a module, and gives its exports and the stylesheet, as a dev server would. */
function serve(layer) {
  const app = project({ "package.json": { name: "app", tailfold: { layer } } })
  const [file, entry] = [app.path("index.js"), app.path("app.css")]
  const passes = new Passes({ root: app.root, anchored: true })
  return async (source) => {
    app.write({ "index.js": IMPORT + source })
    passes.invalidate(file)
    const build = await passes.build(entry)
    const { code: css } = await addToText(await plainCss(app), entry, build, { sourceMap: false })
    const { code } = passes.compile(IMPORT + source, file)
    const { shown } = await import(`data:text/javascript,${encodeURIComponent(code)}`)
    return { css, shown }
  }
}

/** The left padding of each element that one version shows, under another's stylesheet. */
async function paddings(page, { shown }, { css }) {
  const body = shown.map((classes) => `<p class="${classes}"></p>`).join("")
  await page.setContent(`<style>${css}</style>${body}`)
  return page.$$eval("p", (all) => all.map((each) => getComputedStyle(each).paddingLeft).join(" "))
}

// A result of one class has no anchor, so each list here has a kept token too.
describe.each(["components", "utilities"])("between two saves, in the %s layer", (layer) => {
  test("an edited list has the styles of whichever stylesheet is there", async () => {
    const [save, page] = [serve(layer), await newPage()]
    const source = (size) => `
      const field = (className) => cx("pl-9 group", className)
      const wrapper = (className) => field(cx("pl-${size + 2} group", className))
      const look = variants({
        variants: { wide: { true: "pl-${size} group", false: "pl-0 group" } },
        responsive: { wide: ["md"] },
      })
      export const shown = [
        wrapper(),
        wrapper(cx("pl-${size + 1} group")),
        look({ wide: true }),
        look({ wide: { base: false, md: true } }),
      ]`
    const [before, after] = [await save(source(1)), await save(source(4))]
    expect(after.shown).not.toEqual(before.shown)
    for (const script of [before, after]) {
      expect(await paddings(page, script, before)).toBe("12px 8px 4px 4px")
      expect(await paddings(page, script, after)).toBe("24px 20px 16px 16px")
    }
  })

  test("a class that is taken off an element leaves no anchor behind", async () => {
    const [save, page] = [serve(layer), await newPage()]
    const saved = await save(`const wide = tw\`pl-3\`
      const look = variants({ base: "flex" })
      export const shown = [wide, cx("m-1", wide), look({ className: wide })]`)
    expect(await paddings(page, saved, saved)).toBe("12px 12px 12px")
    const left = await page.$$eval(
      "p",
      (all, wide) =>
        all.map((each) => {
          each.classList.remove(wide)
          return getComputedStyle(each).paddingLeft
        }),
      saved.shown[0],
    )
    expect(left).toEqual(["0px", "0px", "0px"])
  })

  test("a list keeps its styles when another is put before it", async () => {
    const [save, page] = [serve(layer), await newPage()]
    const before = await save('export const shown = [cx("pl-3 group"), cx("pl-1 group")]')
    const after = await save(
      'export const shown = [cx("pl-9 group"), cx("pl-3 group"), cx("pl-1 group")]',
    )
    expect(await paddings(page, before, after)).toBe("12px 4px")
    expect(await paddings(page, after, before)).toBe("0px 12px 4px")
  })
})
