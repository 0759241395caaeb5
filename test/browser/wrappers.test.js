import { createElement } from "react"
import { renderToStaticMarkup } from "react-dom/server"
import { buildCss } from "tailfold"
import { describe, expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { load, plainCss } from "../support/compile.js"
import { errorsOf, project } from "../support/fixtures.js"
import { IMPORT } from "../support/project.js"
import { compareStyles, createStateForcer } from "../support/styles.js"

const { open, render } = useBrowser()

const PEERS = `import { cva as variants } from "class-variance-authority"
import { clsx } from "clsx"
import { twMerge } from "tailwind-merge"
const cx = (...values) => twMerge(clsx(values)), tw = String.raw
`

/** Each wrapper sets a lower value later in its call than the one around it, so only rule 4 helps. */
function chain(header, [input, field, search], arrange = (imports) => imports) {
  const imports = arrange([
    `import Input from "./${input}"`,
    `import { Field } from "./${field}"`,
    `import * as ui from "./${search}"`,
  ])
  return {
    [`${input}.jsx`]: `${header}import { forwardRef } from "react"
      const look = variants("border px-9 hover:bg-red-500", { variants: { size: { lg: "h-20 text-lg" } } })
      export default forwardRef(({ size, className, ...props }, ref) =>
        <input ref={ref} className={cx(look({ size }), "mt-9", "w-90", "h-9 rounded-lg md:h-12 focus:ring-4", className)} {...props} />)`,
    [`${field}.jsx`]: `${header}import { memo } from "react"
      import Base from "./${input}"
      function Field(props) {
        const { className, ...rest } = props
        return <Base {...rest} className={cx("mt-8", "h-8 w-80 p-2 hover:bg-sky-500", className)} />
      }
      const Memo = memo(Field)
      export { Memo as Field }`,
    [`${search}.jsx`]: `${header}import { Field } from "./${field}"
      export const Search = (props) => <Field size="lg" className={cx("h-7 w-70 mt-7 rounded-none focus:ring-1", props.className)} />`,
    "index.jsx": `${header}${imports.join("\n")}
      export default () => <>
        <Input /><Field /><ui.Search />
        <ui.Search className={tw\`h-6 px-1 md:h-5\`} /><ui.Search className={cx("w-60 h-5")} /><Input size="lg" className={cx("h-3")} />
      </>`,
  }
}

test.each([
  ["as written", ["input", "field", "search"], undefined],
  [
    "with the files renamed and the imports reordered",
    ["z", "m", "a"],
    (imports) => imports.reverse(),
  ],
])("a chain of three wrappers equals cva with tailwind-merge, %s", async (_, names, arrange) => {
  const peer = project(chain(PEERS, names))
  const html = renderToStaticMarkup(createElement((await load(peer)).default))
  const pages = [
    await open(await plainCss(peer, html.split(/[" ]/)), html),
    await render(chain(IMPORT, names, arrange)),
  ]
  const forcers = await Promise.all(pages.map((page) => createStateForcer(page, "input")))
  for (const [width, states] of [
    [1280, []],
    [400, []],
    [400, ["hover", "focus"]],
  ]) {
    await Promise.all(pages.flatMap((page, side) => [page.resize(width), forcers[side](states)]))
    expect(await compareStyles(...pages)).toEqual({ compared: 6, differences: [] })
  }
  expect(await pages[1].$$eval("input", (all) => all.map((each) => each.offsetHeight))).toEqual([
    36, 32, 28, 24, 20, 12,
  ])
})

const paddings = (page) =>
  page.$$eval("p", (all) =>
    all.map((each) => Number.parseInt(getComputedStyle(each).paddingTop, 10) / 4),
  )

describe("imports", () => {
  const BOX = `${IMPORT}export const base = tw\`p-9\`
    export const Box = ({ className }) => <p className={cx("flex", "block", "p-8", className)} />
    export default Box`
  const user = (imports, tag = "Box") => `${IMPORT}${imports}
    export default <><p className={cx(base, "p-1")} /><p className={tw\`\${base} p-2\`} /><p className={cx("p-1", base)} /><${tag} className={cx("p-3")} /></>`

  test.each(
    Object.entries({
      "a barrel with a cycle": {
        "ui/box.jsx": BOX,
        "ui/index.js": 'export * from "./more.js"',
        "ui/more.js":
          'export * from "./index.js"\nexport { base as b, default as B } from "./box.jsx"',
        "index.jsx": user('import { b as base, B as Box } from "./ui"'),
      },
      "tsconfig paths": {
        "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } },
        "src/box.tsx": BOX,
        "index.jsx": user('import Box, { base } from "@/box.js"'),
      },
      "a wrapper without macros, and members of a component": {
        "box.jsx": BOX,
        "card.jsx":
          'import Box from "./box"\nexport const Card = () => null\nCard.Body = ({ title, ...rest }) => <Box {...rest} />',
        "index.jsx": user(
          'import { base } from "./box"\nimport { Card } from "./card"',
          "Card.Body",
        ),
      },
      require: {
        "box.jsx": BOX,
        "both.cjs":
          'const box = require("./box.jsx")\nmodule.exports = { base: box.base, Box: box.Box }',
        "index.jsx": user('const { base, Box } = require("./both.cjs")'),
      },
    }),
  )("are followed through %s", async (_, files) => {
    expect(await paddings(await render(files))).toEqual([1, 2, 9, 3])
  })

  test("are followed into a workspace package", async () => {
    const app = project({
      "package.json": { dependencies: { "@acme/ui": "*" } },
      "../ui/package.json": { name: "@acme/ui", exports: "./box.jsx" },
      "../ui/box.jsx": BOX,
      "index.jsx": user('import { base, Box } from "@acme/ui"'),
    })
    app.link("node_modules/@acme/ui", "../ui")
    expect(await paddings(await render(app))).toEqual([1, 2, 9, 3])
  })

  test("a class that builds on a tw still loses to a caller's tw that cannot be followed", async () => {
    const page = await render({
      "box.jsx": BOX,
      "index.jsx": `${IMPORT}import { base } from "./box"
        const Card = ({ classes }) => <p className={cx(base, "p-7", classes.body)} />
        export default <><Card classes={{}} /><Card classes={{ body: tw\`p-1\` }} /></>`,
    })
    expect(await paddings(page)).toEqual([7, 1])
  })

  test("a definition that a file without macros hands to a component replaces what is inside", async () => {
    const page = await render({
      "box.jsx": `${BOX}\nexport const look = variants("p-2")`,
      "index.jsx": 'import { Box, look } from "./box"\nexport default <Box className={look()} />',
    })
    expect(await paddings(page)).toEqual([2])
  })
})

describe("cycles", () => {
  const both = (lists) => ({
    "lists.js": `${IMPORT}export const ${lists}`,
    "index.jsx": `${IMPORT}import { a, b } from "./lists"\nconst ab = cx(a, b)\nconst ba = cx(b, a, "p-3")\nexport default <><p className={ab} /><p className={ba} /></>`,
  })

  test("one that matters is reported with both places", async () => {
    const errors = await errorsOf(both("a = tw`p-1`, b = tw`px-2`"))
    expect(errors.map(({ line }) => line)).toEqual([3, 4])
    expect(errors[0].message).toMatch(
      /`px-2` .*must replace `p-1` .*index\.jsx:4:12 asks for the opposite/,
    )
  })

  test.each(["a = tw`p-1`, b = tw`m-2 hover:p-2`", "a = tw`p-1`, b = tw.level(-1)`p-2`"])(
    "%s is no error",
    async (lists) => {
      expect(await paddings(await render(both(lists)))).toEqual([1, 3])
    },
  )
})

describe("levels", () => {
  test("a higher one wins in all states, and a plain utility still wins", async () => {
    const page = await render(
      `const high = variants({ base: "p-2", level: 1 })
      export default <>
        <p className={cx(tw.level(10)\`p-1\`, "md:p-9")} /><p className={high({ className: tw\`md:p-9\` })} />
        <p className={cx("p-3", cx.level(-1)("md:p-9"))} /><p className={\`\${tw.level(10)\`md:p-9\`} p-4\`} />
        <p className={cx(tw.level(2)\`p-5!\`, tw.level(1)\`md:p-9!\`, "p-9!")} />
      </>`,
      { plain: ["p-4"] },
    )
    expect(await paddings(page)).toEqual([1, 2, 3, 4, 5])
  })
})

test("C replaces B replaces A across files, and A's compound applies", async () => {
  const page = await render({
    "z.js": `${IMPORT}export const a = variants({ base: "p-1", variants: { size: { sm: "p-2", md: "" } }, compoundVariants: [{ size: ["sm", "md"], class: "m-1 p-3" }] })`,
    "y.js": `${IMPORT}import { a } from "./z"\nexport const b = variants({ extend: a, variants: { on: "p-4" }, defaultVariants: { size: "sm" } })`,
    "index.jsx": `${IMPORT}import { b } from "./y"\nconst c = variants({ extend: b, base: "p-5" })
      export default <><p className={b()} /><p className={b({ on: true })} /><p id="c" className={c({ on: true })} /></>`,
  })
  expect(await paddings(page)).toEqual([3, 4, 5])
  expect(await page.style("#c", "margin-top")).toBe("4px")
})

test("styled replaces the lists inside its component, and its caller replaces both", async () => {
  const page = await render(`
    const Box = (props) => <p {...props} className={cx("p-9", props.className)} />
    const A = styled(Box, "p-2"), B = styled(A, { variants: { $on: "p-3" } }), C = styled("i", "p-5")
    export default <><A /><B $on /><B $on className={cx("p-4")} /><B as="p" /></>`)
  expect(await paddings(page)).toEqual([2, 3, 4, 2])
})

test("responsive props follow the theme's breakpoints, in whatever order they are listed", async () => {
  const page = await render({
    "app.css":
      '@import "tailwindcss" source(none); @theme { --breakpoint-*: initial; --breakpoint-tablet: 500px; --breakpoint-desk: 900px; --breakpoint-wall: 1100px }',
    "index.jsx": `${IMPORT}const box = variants({ variants: { size: { "x s": "p-1 underline", lg: "p-2" } }, responsive: { size: ["desk", "tablet"] }, defaultVariants: { size: "x s" } })
      export default <><p id="a" className={box({ size: { desk: null, tablet: "lg" } })} /><p className={box({ size: { base: "lg", desk: "x s" } })} /></>`,
  })
  const seen = []
  for (const width of [499, 500, 900]) {
    await page.resize(width)
    seen.push([...(await paddings(page)), await page.style("#a", "text-decoration-line")])
  }
  expect(seen).toEqual([
    [1, 2, "underline"],
    [2, 2, "none"],
    [0, 1, "none"],
  ])
  expect(page.css).not.toContain("1100px")
})

test("equal lists on tags share a class, and one that is handed on keeps its own", async () => {
  const page = await render(`
    const A = ({ className }) => <p className={cx("p-1", className)} />, B = (props) => <p className={cx("p-1", props.className)} />
    const C = ({ className }) => <A className={cx("p-2", className)} />, D = () => <C className={cx("p-1")} />
    export default <><A /><B /><C /><D /></>`)
  expect(await paddings(page)).toEqual([1, 1, 2, 1])
  expect(new Set(page.css.match(/\.tf\w+/g)).size).toBe(3)
})

test("two wrappers that share a class around a third are reported", async () => {
  const wrapper = (list, inner) =>
    `${IMPORT}import Inner from "./${inner}"\nexport default (props) => <Inner className={cx("${list}", props.className)} />`
  const { root } = project({
    "a.jsx": wrapper("p-1", "gone"),
    "b.jsx": wrapper("p-2", "a"),
    "c.jsx": wrapper("p-1", "b"),
  })
  expect((await buildCss({ root })).warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/opposite order/),
    expect.stringMatching(/opposite order/),
  ])
})
