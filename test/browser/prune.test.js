import tailwind from "@tailwindcss/postcss"
import postcss from "postcss"
import tailfold from "tailfold/postcss"
import { expect, test } from "vitest"
import { printAddition } from "../../dist/src/compiler/print/addition.js"
import { Project } from "../../dist/src/compiler/project.js"
import { useBrowser } from "../support/browser.js"
import { load } from "../support/compile.js"
import { project } from "../support/fixtures.js"
import { IMPORT } from "../support/project.js"

const { open } = useBrowser()

const ONLY_IN_MACROS = ["p-11", "md:hover:p-12", "space-y-13", "group-hover:p-14"]
const ALSO_PLAIN = {
  "m-1": "the same file",
  "m-2": "a constant",
  "m-3": "a kept token",
  "m-4": "HTML",
  "m-5": "a Slim template",
  "m-6": "a source in node_modules",
  "m-7": "the safelist",
  "m-8": "a value that cx passes through",
  "m-9": "the className of a call",
  "m-10": "a constant inside another macro",
}
const FILES = {
  "app.css": `@import "tailwindcss"; @source "./node_modules/lib"; @source inline("m-{7,70}");
    @utility twin-a { order: 77 } @utility twin-b { order: 77 }
    @utility frame { & .p-11 { outline-width: 7px } }`,
  "index.jsx": `${IMPORT}
    export const all = tw\`${[...ONLY_IN_MACROS, ...Object.keys(ALSO_PLAIN)].join(" ")} twin-a\`
    export const same = "m-1 twin-b frame group"
    export const SHARED = "m-2"
    export const shared = cx(SHARED, "dark:w-17")
    export const kept = tw\`.m-3 flex\`
    export const passed = (f) => cx("w-18", f("m-8"))
    const box = variants({ base: "w-19", variants: { big: { true: "w-20" } } })
    export const called = box({ className: "m-9" })
    export const nested = (f) => cx(f(() => { const inner = "m-10"; return [inner, tw\`\${inner}\`] }))
    export default tw\`p-11 md:p-12 animate-spin border\``,
  "page.html": '<p class="m-4"></p>',
  "view.slim": "div.m-5 Hello",
  "node_modules/lib/index.js": 'export default "m-6"',
}

function plainClassesIn(css) {
  const names = new Set()
  postcss.parse(css).walkAtRules("layer", (layer) => {
    if (layer.params !== "utilities") return
    layer.walkRules(({ selectors }) => {
      for (const [, name] of selectors.join().matchAll(/\.((?:\\.|[\w-])+)/g))
        names.add(name.replaceAll("\\", ""))
    })
  })
  return names
}

const run = async (app, ...plugins) =>
  postcss(plugins).process(app.read("app.css"), { from: app.path("app.css") })

test.each([false, true])(
  "drops the utilities that only macros mention, and no other, minified: %s",
  async (optimize) => {
    const app = project(FILES)
    const build = (prune) =>
      run(app, tailwind({ base: app.root, optimize }), tailfold({ root: app.root, prune }))
    const before = plainClassesIn((await build(false)).css)
    const { css } = await build(true)
    const after = plainClassesIn(css)
    const dropped = [...before].filter((name) => !after.has(name))
    expect(dropped).toEqual(
      expect.arrayContaining([
        ...ONLY_IN_MACROS.slice(1),
        ...["twin-a", "dark:w-17", "w-18", "w-19", "w-20", "animate-spin"],
      ]),
    )
    for (const [name, use] of Object.entries(ALSO_PLAIN)) expect(after, use).toContain(name)
    expect(css).not.toMatch(/@(?:media|supports)[^{]*\{\s*\}/)
    expect(css.trim().split("\n").length < 4).toBe(optimize)

    const page = await open(
      css,
      `<p id="a" class="${(await load(app)).default} twin-b frame"><i id="b" class="p-11"></i></p>`,
    )
    expect(await page.style("#a", "padding-top")).toBe("48px")
    expect(await page.style("#a", "border-top-width")).toBe("1px")
    expect(await page.style("#a", "order")).toBe("77")
    expect(await page.style("#b", "padding-top")).toBe("0px")
    expect(await page.$eval("#a", (element) => element.getAnimations().length)).toBe(1)
    expect(css).toMatch(/outline-width: ?7px/)
  },
)

test("finds Tailwind's files by itself, and keeps all if Tailwind has read others", async () => {
  const app = project({ ...FILES, "../outside/page.html": '<p class="w-18 h-21"></p>' })
  const build = await new Project({ root: app.root }).build()
  const pruned = async (base) => {
    const { root } = await run(app, tailwind({ base }))
    printAddition(root, build, { sourceMap: false, prune: { bases: [app.root] } })
    return plainClassesIn(root.toString())
  }
  const own = await pruned(app.root)
  expect(own).not.toContain("w-18")
  for (const [name, use] of Object.entries(ALSO_PLAIN)) expect(own, use).toContain(name)
  expect(await pruned(app.path(".."))).toContain("w-18")
})
