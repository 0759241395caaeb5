import { optimize } from "@tailwindcss/node"
import { describe, expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { ENTRY, IMPORT } from "../support/project.js"

const { render } = useBrowser()
const RED = "oklch(0.637 0.237 25.331)"
const withCss = (css, source) => ({ "app.css": css, "index.jsx": IMPORT + source })

describe("a class alone", () => {
  test.each([
    ["p-5 p-1", "padding-top", "4px"],
    ["p-1 p-5", "padding-top", "20px"],
    ["px-2 p-5", "padding-left", "8px"],
    ["ms-4 m-0", "margin-left", "16px"],
    ["p-5! p-1", "padding-top", "20px"],
    ["md:lg:p-5 lg:md:p-1", "padding-top", "4px"],
    ["border-red-500/50 border-t-red-500", "border-top-color", RED],
    ["divide-blue-500 border-red-500 placeholder-blue-500", "border-top-color", RED],
    ["[--gap:3px] p-(--gap)", "padding-top", "3px"],
  ])("%s gives %s: %s", async (list, property, value) => {
    const page = await render(`export default <p id="a" className={tw\`${list}\`} />`)
    expect(await page.style("#a", property)).toBe(value)
  })

  test.each(["", "tw:"])("group and peer markers work with the prefix %j", async (p) => {
    const page = await render(
      withCss(
        `@import "tailwindcss" source(none) ${p && "prefix(tw)"};`,
        `export default <>
          <div id="group" className={tw\`${p}group/row ${p}p-2\`}><i id="a" className={tw\`${p}group-hover/row:underline\`}>a</i></div>
          <p id="peer" className={tw\`${p}peer ${p}p-2\`}>x</p><p id="b" className={tw\`${p}peer-hover:underline\`}>b</p>
        </>`,
      ),
    )
    const lines = () =>
      Promise.all(["#a", "#b"].map((id) => page.style(id, "text-decoration-line")))
    await page.hover("#group")
    expect(await lines()).toEqual(["underline", "none"])
    await page.hover("#peer")
    expect(await lines()).toEqual(["none", "underline"])
    expect(await page.style("#peer", "padding-top")).toBe("8px")
  })

  test.each([false, true])("pseudo-elements apply, minified: %s", async (minified) => {
    const page = await render(
      `const all = tw\`after:block placeholder:italic [&::-webkit-slider-thumb]:size-3\`
      export default <>
        <p id="a" className={all} /><input id="b" placeholder="x" className={all} />
        <input id="c" type="range" className={cx(all, "appearance-none [&::-webkit-slider-thumb]:appearance-none")} />
      </>`,
      { minify: minified ? (css) => optimize(css, { minify: true }).code : undefined },
    )
    expect(await page.style("#a", "display", "::after")).toBe("block")
    expect(await page.style("#b", "font-style", "::placeholder")).toBe("italic")
    // The thumb's own style cannot be read, but it sets the height of the slider.
    expect(await page.style("#c", "height")).toBe("12px")
  })

  test("the entry's @utility, @custom-variant, @plugin and @config all apply", async () => {
    const page = await render({
      ...withCss(
        `${ENTRY} @plugin "./plugin.js"; @config "./config.js"; @utility inset-card { margin: 7px } @custom-variant on (&[data-on]);`,
        'export default <p id="a" data-on className={tw`inset-card on:p-1 tilted w-odd`} />',
      ),
      "plugin.js":
        'export default ({ addUtilities }) => addUtilities({ ".tilted": { rotate: "5deg" } })',
      "config.js": 'export default { theme: { extend: { width: { odd: "33px" } } } }',
    })
    const values = await Promise.all(
      ["margin-top", "padding-top", "rotate", "width"].map((name) => page.style("#a", name)),
    )
    expect(values).toEqual(["7px", "4px", "5deg", "33px"])
  })

  test.each(["bg-moss", "fill-(--color-moss)"])(
    "%s brings its theme variable, which stays live",
    async (list) => {
      const page = await render(
        withCss(
          `${ENTRY} @theme { --color-leaf: rgb(1 2 3); --color-moss: var(--color-leaf) }`,
          `export default <p id="a" className={tw\`${list}\`} />`,
        ),
      )
      const property = list.startsWith("bg") ? "background-color" : "fill"
      expect(await page.style("#a", property)).toBe("rgb(1, 2, 3)")
      await page.evaluate(() =>
        document.documentElement.style.setProperty("--color-moss", "rgb(9 9 9)"),
      )
      expect(await page.style("#a", property)).toBe("rgb(9, 9, 9)")
    },
  )

  test("keyframes, each @property and the fallback layer are there, once", async () => {
    const page = await render(
      'export default <p id="a" className={tw`animate-ping border ring-2 translate-x-1`} />',
    )
    for (const text of [
      "@keyframes ping",
      "@property --tw-border-style ",
      "@property --tw-ring-shadow ",
      "@property --tw-translate-y ",
      "@layer properties {",
      "--tw-translate-y: 0;",
    ]) {
      expect(page.css.split(text).length - 1, text).toBe(1)
    }
    expect(page.css).not.toContain("@keyframes spin")
    expect(await page.style("#a", "border-top-style")).toBe("solid")
    expect(await page.style("#a", "translate")).toBe("4px")
    expect(await page.style("#a", "box-shadow")).toContain("0px 0px 0px 2px")
    expect(await page.evaluate(() => document.getAnimations().length)).toBe(1)
  })

  test("a raw template and a quoted string give the same CSS", async () => {
    const page = await render(String.raw`export default <>
      <p id="a" className={tw${"`"}[&_.a\_b]:flex after:content-['\2192']${"`"}}><i id="x" className="a_b" /></p>
      <p id="b" className={cx("[&_.a\\_b]:flex after:content-['\\2192']")}><i id="y" className="a_b" /></p>
    </>`)
    for (const id of ["#a", "#b"]) expect(await page.style(id, "content", "::after")).toBe('"→"')
    for (const id of ["#x", "#y"]) expect(await page.style(id, "display")).toBe("flex")
  })
})

describe("parents and children", () => {
  const parent = "const parent = tw`space-y-6 *:p-1`"
  const child = "const child = tw`mb-0 p-8`"
  test.each([`${parent}\n${child}`, `${child}\n${parent}`])(
    "space-y loses to the child, and * wins",
    async (lists) => {
      const page = await render(
        `${lists}\nexport default <div className={parent}><p id="a" className={child} /><p id="b" /><p /></div>`,
      )
      expect(await page.style("#a", "margin-bottom")).toBe("0px")
      expect(await page.style("#a", "padding-top")).toBe("4px")
      expect(await page.style("#b", "margin-bottom")).toBe("24px")
    },
  )

  test("a selector that reads class names sees compiled utilities", async () => {
    const page = await render(`export default <>
      <div className={tw\`[&_i:not([class*='w-'])]:w-3\`}><i id="a" className={tw\`block w-9\`} /><i id="b" className={tw\`block\`} /></div>
      <p id="c" className={cx("[.border-b]:pb-6", "border-b")} /><p id="d" className={cx("[.border-b]:pb-6")} />
      <p id="e" className={tw\`[&+&]:mt-2 block\`} /><p id="f" className={tw\`[&+&]:mt-2 flex\`} />
    </>`)
    const reads = {
      a: "width",
      b: "width",
      c: "padding-bottom",
      d: "padding-bottom",
      e: "margin-top",
      f: "margin-top",
    }
    const values = await Promise.all(
      Object.entries(reads).map(([id, name]) => page.style(`#${id}`, name)),
    )
    expect(values).toEqual(["36px", "12px", "24px", "0px", "0px", "8px"])
  })
})

describe("later replaces earlier", () => {
  test("an option leaves the base's other widths and states in force", async () => {
    const page = await render(`
      const a = variants({ base: "lg:p-9", variants: { size: { sm: "p-1" } } })
      const b = variants({ base: "px-2 disabled:bg-red-500", variants: { on: "p-4 bg-sky-600" } })
      export default <><p id="a" className={a({ size: "sm" })} /><button id="b" disabled className={b({ on: true })} /></>`)
    expect(await page.style("#a", "padding-top")).toBe("36px")
    await page.resize(400)
    expect(await page.style("#a", "padding-top")).toBe("4px")
    expect(await page.style("#b", "padding")).toBe("16px")
    expect(await page.style("#b", "background-color")).toBe(RED)
  })

  test("a custom font size replaces neither colour nor line height", async () => {
    const page = await render(
      withCss(
        `${ENTRY} @theme { --text-micro: 9px }`,
        `
      const a = variants({ base: "text-white leading-8", variants: { tiny: "text-micro" } })
      export default <p id="a" className={a({ tiny: true })} />`,
      ),
    )
    const values = await Promise.all(
      ["color", "line-height", "font-size"].map((name) => page.style("#a", name)),
    )
    expect(values).toEqual(["rgb(255, 255, 255)", "32px", "9px"])
  })

  test("the order is base, options, compounds, cx, tw", async () => {
    const page = await render(`
      const a = variants({ base: "p-9", variants: { x: "p-8", y: "p-7" }, compoundVariants: [{ x: true, y: true, class: "p-6" }] })
      const join = (...parts) => parts.join(" ")
      const rows = [a(), a({ x: true }), a({ y: true }), a({ x: true, y: true }), join(cx("p-5"), a({ x: true, y: true })),
        cx("px-5", "p-4"), join(tw\`p-3\`, cx("p-5", "p-4")), tw\`px-3 \${"p-2"}\`]
      export default <>{rows.map((row, key) => <p key={key} className={row} />)}</>`)
    const paddings = await page.$$eval("p", (all) =>
      all.map((each) => getComputedStyle(each).paddingLeft),
    )
    expect(paddings).toEqual(["36px", "32px", "28px", "24px", "20px", "16px", "12px", "8px"])
  })

  test("two constants of one file can be joined in both orders", async () => {
    const page = await render(
      'const a = tw`p-1`, b = tw`p-2`\nexport default <><p id="a" className={cx(a, b)} /><p id="b" className={cx(b, a)} /><p id="c" className={cx(b, "p-3")} /></>',
    )
    expect(
      await Promise.all(["#a", "#b", "#c"].map((id) => page.style(id, "padding-top"))),
    ).toEqual(["8px", "4px", "12px"])
  })
})

describe("plain utilities", () => {
  test("one wins in all states, while tw keeps the hover style", async () => {
    const page = await render(
      `
      const button = variants({ base: "p-4 bg-sky-600 hover:bg-black" })
      export default <><p id="a" className={button({ className: "bg-red-500" })} /><p id="b" className={button({ className: tw\`bg-red-500\` })} /></>`,
      { plain: ["bg-red-500"] },
    )
    await page.hover("#a")
    expect([
      await page.style("#a", "background-color"),
      await page.style("#b", "background-color"),
    ]).toEqual([RED, RED])
    await page.hover("#b")
    expect(await page.style("#b", "background-color")).toBe("rgb(0, 0, 0)")
  })

  test("one tints a compiled shadow", async () => {
    const page = await render(
      'export default <><p id="a" className={`${tw`shadow-lg`} shadow-red-500`} /><p id="b" className="shadow-lg shadow-red-500" /></>',
      { plain: ["shadow-lg", "shadow-red-500"] },
    )
    expect(await page.style("#a", "box-shadow")).toMatch(/oklab\(0\.637.* 0px 10px 15px -3px/)
    expect(await page.style("#a", "box-shadow")).toBe(await page.style("#b", "box-shadow"))
  })

  test("with our CSS first, preflight still loses and utilities still win", async () => {
    const page = await render(
      'export default <><button id="a" className={tw`p-3`} /><button id="b" className={`${tw`p-3`} p-1`} /></>',
      { plain: ["p-1"], oursFirst: true },
    )
    expect([await page.style("#a", "padding-top"), await page.style("#b", "padding-top")]).toEqual([
      "12px",
      "4px",
    ])
  })
})

describe("!important", () => {
  const source = `const box = variants({ base: "p-4!" })
    export default <><p id="plain" className={box({ className: "p-1!" })} /><p id="normal" className={box({ className: tw\`p-2\` })} /><p id="tw" className={box({ className: tw\`p-2!\` })} /></>`

  test("a compiled one beats a plain one, and only a compiled one replaces it", async () => {
    const page = await render(source, { plain: ["p-1!"] })
    expect(
      await Promise.all(["#plain", "#normal", "#tw"].map((id) => page.style(id, "padding-top"))),
    ).toEqual(["16px", "16px", "8px"])
  })

  test("the same holds for every utility under Tailwind's `important` flag", async () => {
    const page = await render(
      withCss('@import "tailwindcss" source(none) important;', source.replaceAll("!", "")),
      { plain: ["p-1"] },
    )
    expect(await Promise.all(["#plain", "#tw"].map((id) => page.style(id, "padding-top")))).toEqual(
      ["16px", "8px"],
    )
  })
})
