import { build as bundle } from "esbuild"
import { createElement } from "react"
import { renderToStaticMarkup } from "react-dom/server"
import tailfold from "tailfold/vite"
import { twMerge } from "tailwind-merge"
import { build, createServer } from "vite"
import { describe, expect, onTestFinished, test } from "vitest"
import { transformForHost } from "../../../../dist/src/compiler/transform.js"
import { aliasedFiles } from "../../../support/aliases.js"
import { evaluate, load } from "../../../support/compile.js"
import { project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"

/** The exports of a file as a dev server compiles it. */
async function loadLabelled(app, entry = "index.jsx") {
  const setup = (bundler) =>
    bundler.onLoad({ filter: /\.[jt]sx?$/ }, ({ path: filename }) => {
      if (!filename.startsWith(app.root)) return undefined
      const result = transformForHost(
        app.read(filename.slice(app.root.length)),
        { filename },
        { anchored: true },
      )
      return result && { contents: result.code, loader: "default" }
    })
  const { outputFiles } = await bundle({
    entryPoints: [app.path(entry)],
    bundle: true,
    write: false,
    format: "cjs",
    platform: "node",
    jsx: "automatic",
    external: ["react"],
    plugins: [{ name: "labels", setup }],
  })
  return evaluate(outputFiles[0].text, app.path(entry))
}

const withoutAnchors = (classes) => classes.replace(/ tf000\w+/g, "")
const shapeOf = (classes) => withoutAnchors(classes).replace(/\btf[0-9a-z]+\b/g, "#")
const labelsIn = (classes) => classes.split(" ").filter((name) => name.includes("."))
const withoutLabels = (classes) =>
  withoutAnchors(classes)
    .split(" ")
    .filter((name) => !name.includes("."))
    .join(" ")

const BUTTON = `export const buttonVariants = variants({
  base: "flex",
  variants: { size: { sm: "p-1", "icon-lg": "size-9", md: "p-2", normal: "p-2" }, loud: { true: "uppercase" } },
  compoundVariants: [{ size: "sm", loud: true, class: "font-bold" }],
})
`

describe("a label", () => {
  test("names the component, the slot and the option", async () => {
    const { buttonVariants, card, folded } = await loadLabelled(
      project(`${BUTTON}
        export const folded = buttonVariants({ size: "sm" })
        export const card = variants({ slots: { title: "p-1" }, variants: { big: { true: { title: "p-4" } } } })`),
    )
    expect(shapeOf(folded)).toBe("# Button.base # Button.size.sm")
    expect(buttonVariants({ size: "sm" })).toBe(folded)
    expect(labelsIn(buttonVariants({ size: "sm", loud: true })).slice(2)).toEqual([
      "Button.loud.true",
      "Button.size.sm.loud.true",
    ])
    expect(labelsIn(buttonVariants({ size: "md" }))[1]).toBe("Button.size.md_or_normal")
    expect(shapeOf(card({ big: true }).title())).toBe("# Card.title # Card.title.big.true")
    expect(buttonVariants.options.loud).toEqual(["true"])
  })

  test("is left off a single class, unless that is written into a class attribute", async () => {
    const { buttonVariants, one, row, Card, Box, Other } = await loadLabelled(
      project(`${BUTTON}
        export const one = tw\`p-1 m-1\`
        export const row = (on, more) => cx("p-1", on && "m-1", more)
        export const Card = ({ on, className }) => <div className={on ? tw\`p-1\` : cx("p-2", className)} />
        export const Other = () => <Card activeClass={tw\`p-1\`} />
        export const Box = styled("p", "p-3")`),
    )
    for (const classes of [one, row(false), buttonVariants(), Other().props.activeClass])
      expect(shapeOf(classes)).toBe("#")
    expect(shapeOf(row(true))).toBe("# Row.base #")
    expect(shapeOf(row(false, "mine"))).toBe("# Row.base mine")
    for (const on of [true, false]) expect(shapeOf(Card({ on }).props.className)).toBe("# Card.div")
    expect(shapeOf(renderToStaticMarkup(createElement(Box)))).toBe('<p class="# Box.base"></p>')
  })

  test("passes no class test, and goes through tailwind-merge", async () => {
    const { text } = await loadLabelled(
      project(`export const text = variants({ base: "flex", variants: {
        "text-size": { "w-1/2": "p-1", "hover:h-4 !": "p-2", tf001: "p-3", "größe": "p-4" } } })`),
    )
    const results = text.options["text-size"].map((key) => text({ "text-size": key }))
    expect(results.map((classes) => labelsIn(classes)[1])).toEqual(
      ["w_1_2", "hover_h_4", "tf_001", "größe"].map((key) => `Text.text_size.${key}`),
    )
    const all = [...new Set(results.join(" ").split(" "))].join(" ")
    expect(twMerge("text-sm w-2", all, "text-lg")).toBe(`w-2 ${all} text-lg`)
  })

  test("changes nothing else of a responsive or inherited result", async () => {
    const app = project({
      "parent.js": `${IMPORT}${BUTTON}`,
      "index.jsx": `${IMPORT}import { buttonVariants } from "./parent.js"
        export const wide = variants({ extend: buttonVariants, variants: { gap: { s: "gap-1", l: "gap-4" } },
          responsive: { size: ["md"], gap: ["md"] } })`,
    })
    const props = { size: { base: "sm", md: "icon-lg" }, gap: { base: "s", md: "l" } }
    const classes = (await loadLabelled(app)).wide(props)
    // A dev server gives a definition an id that outlasts edits.
    const withoutId = (text) =>
      text.replaceAll(
        /tf(\w+?)_size_md/.exec(text.split(" ").find((name) => name.endsWith("_size_md")))[1],
        "",
      )
    expect(withoutId(withoutLabels(classes))).toBe(withoutId((await load(app)).wide(props)))
    expect(labelsIn(classes).join(" ")).toBe(
      "Button.base Button.size.sm Button.size.icon_lg Wide.gap.s Wide.gap.l",
    )
  })

  test("is given to aliased calls", async () => {
    const app = project({
      ...aliasedFiles(),
      "src/base.js": `import { tv } from "tailwind-variants"
        export const field = tv({ slots: { icon: "p-1" }, variants: { on: { true: { icon: "p-2" } } } })`,
      "src/index.jsx": `import { cva } from "class-variance-authority"
        import { tv } from "tailwind-variants"
        import { cn } from "@/lib/utils"
        import { field } from "./base.js"
        const badgeVariants = cva("flex", { variants: { tone: { red: "p-1" } } })
        export const Badge = ({ tone }) => <b className={cn(badgeVariants({ tone }), "m-1")} />
        export const search = tv({ extend: field, slots: { icon: "m-1" } })`,
    })
    const { Badge, search } = await loadLabelled(app, "src/index.jsx")
    expect(shapeOf(Badge({ tone: "red" }).props.className)).toBe(
      "# Badge.base # Badge.tone.red # Badge.b",
    )
    expect(shapeOf(search({ on: true }).icon())).toBe(
      "# Field.icon # Search.icon # Field.icon.on.true",
    )
  })
})

test("Vite labels classes in its dev server, alike for both sides, and nowhere else", async () => {
  const app = project({
    "index.js": `${IMPORT}${BUTTON}export default buttonVariants({ size: "sm" })`,
  })
  const config = (...plugins) => ({
    root: app.root,
    configFile: false,
    logLevel: "silent",
    plugins: [tailfold(), ...plugins],
    server: { middlewareMode: true, ws: false, watch: null },
    optimizeDeps: { noDiscovery: true },
    build: { write: false, lib: { entry: "index.js", formats: ["es"] } },
  })
  async function serve(...plugins) {
    const server = await createServer(config(...plugins))
    onTestFinished(() => server.close())
    const { code } = await server.transformRequest("/index.js")
    return { code, classes: (await server.ssrLoadModule("/index.js")).default }
  }
  const dev = await serve()
  expect(shapeOf(dev.classes)).toBe("# Button.base # Button.size.sm")
  expect(dev.code).toContain(`"${dev.classes}"`)
  const bare = withoutLabels(dev.classes)
  expect((await serve({ name: "vitest" })).classes).toBe(bare)
  const [{ output }] = await build(config())
  expect(output[0].code).toContain(bare)
  expect(output[0].code).not.toContain("Button.")
})

test("explain takes a label, alone or with its class", async () => {
  const app = project(`${BUTTON}
    export const Card = ({ on }) => <p className={cx("m-1", on && "m-2")} />`)
  const alone = app.cli(["explain", "Button.size.sm"])
  expect(alone.status).toBe(0)
  expect(shapeOf(alone.output)).toMatch(
    /^Button.size.sm {2}a label without CSS, for #\n\n# {2}variants.*index.jsx:4:\d+\n {2}p-1\n/,
  )
  const { className } = (await loadLabelled(app)).Card({ on: false }).props
  const beside = app.cli(["explain", `<p class="${className}">`]).output
  expect(beside).toContain(`Card.p  a label without CSS, for ${withoutLabels(className)}\n`)
  expect(beside).not.toContain("m-2")
  const gone = app.cli(["explain", "Button.size.xl"])
  expect([gone.status, gone.output.split("  ")[0]]).toEqual([1, "Button.size.xl"])
})

test("a tag that is an expression in markup leaves the label its component", () => {
  const app = project({
    "Box.vue": `<script setup>${IMPORT}const props = defineProps(["as"])</script>
      <template><component :is="props.as" :class="cx('p-1', props.class)" /></template>`,
  })
  const { code } = transformForHost(
    app.read("Box.vue"),
    { filename: app.path("Box.vue") },
    { anchored: true },
  )
  expect(code).toContain("Box.base")
})
