import { createElement } from "react"
import { renderToStaticMarkup } from "react-dom/server"
import { describe, expect, test } from "vitest"
import { errorsOf } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"
import { compile, mask, refusals, run } from "../../../support/snippet.js"

describe("slots", () => {
  const source = `export const card = variants({
    base: ".card", slots: { root: ".root", title: ".title" },
    variants: { size: { sm: { root: ".sm", title: ".small" }, lg: { root: ".lg" } }, flat: ".flat" },
    compoundVariants: [{ size: "lg", flat: true, class: { title: ".wide" } }],
    compoundSlots: [{ slots: ["root", "title"], size: "lg", class: ".both" }] })`
  const { card } = run(source)

  test("results share no state", () => {
    const [a, b] = [card({ size: "sm" }), card({ size: "lg" })]
    expect([a.root(), b.root(), a.root({ size: "lg" }), a.root()]).toEqual([
      "root sm",
      "root lg both",
      "root lg both",
      "root sm",
    ])
  })

  test("a list without a slot, and the outer className, go to `base`", () => {
    const { base, title } = card({ size: "lg", flat: true, className: "outer" })
    expect([base(), title({ class: "own" })]).toEqual(["card flat outer", "title wide both own"])
  })

  test("a call with literal props becomes a string", () => {
    expect(
      compile(`${source}\nconst a = card({ size: "sm" }).title({ className: "x" })`),
    ).toContain('a = "title small x"')
  })
})

test("extend inherits options, defaults and slots, and leaves the parent as it was", () => {
  const { a, c } = run(`
    export const a = variants({ base: ".a", variants: { size: { sm: ".sm" } }, defaultVariants: { size: "sm" } })
    const b = variants({ slots: { icon: ".icon" }, variants: { on: { true: { icon: ".on" } } } })
    export const c = variants({ extend: [a, b], variants: { size: { lg: ".lg" } }, defaultVariants: { on: true },
      compoundVariants: [{ size: "sm", class: { icon: ".tiny" } }] })`)
  expect([c().base(), c().icon(), c({ size: "lg" }).base()]).toEqual([
    "a sm",
    "icon on tiny",
    "a lg",
  ])
  expect([c.options, c.defaults]).toEqual([
    { size: ["sm", "lg"], on: ["true"] },
    { size: "sm", on: true },
  ])
  expect(a.options).toEqual({ size: ["sm"] })
})

test("a definition without these features carries none of their code", () => {
  expect(
    compile(
      'export const a = variants({ variants: { size: { sm: "p-1" } }, required: ["size"], level: 1 })',
      "/project/a.js",
    ),
  ).not.toMatch(/define|respond|slots|required/)
})

test.each([
  [
    'variants({ slots: { title: "" }, variants: { on: { true: { titel: "p-1" } } } })',
    /no slot `titel`. Did you mean `title`/,
  ],
  [
    'variants({ variants: { size: { sm: "p-1" } }, responsive: { sise: ["md"] } })',
    /no variant `sise`/,
  ],
  ['variants({ required: ["tone"] })', /no variant `tone`/],
  ['variants({ extend: { base: "p-1" } })', /takes the result of another/],
  ["const a = variants({ extend: a })", /takes the result of another/],
  ['styled("p", { slots: { a: "p-1" } })', /has no slots/],
  ['styled("p")', /takes a tag or a component/],
])("%s is refused", (source, message) => {
  expect(refusals(source).map((error) => error.message)).toEqual([expect.stringMatching(message)])
})

test.each([
  ['defaultVariants: { size: "xl" }', /no option `xl`/],
  ['responsive: { size: ["mdd"] }', /no breakpoint `mdd`. Did you mean `md`/],
])("the CSS pass checks %s against an imported parent and the theme", async (config, message) => {
  const errors = await errorsOf({
    "a.js": `${IMPORT}export default variants({ variants: { size: { sm: "p-1" } } })`,
    "b.js": `${IMPORT}import a from "./a"\nvariants({ extend: a, ${config} })`,
  })
  expect(errors).toMatchObject([{ line: 3, message: expect.stringMatching(message) }])
})

describe("styled", () => {
  const { Button, Link, Loud, Wrapped } = run(`
    const config = { attrs: { type: "button", className: tw\`p-1\` }, base: ".b", variants: { tone: { red: ".red" } } }
    export const Button = styled("button", config)
    export const Link = styled("a", variants({ base: ".link" }))
    export const Loud = styled(Button, { variants: { loud: ".loud" } })
    export const Wrapped = styled((props) => <i {...props} />, ".w")`)
  const html = (...element) => mask(renderToStaticMarkup(createElement(...element)))

  test.each([
    [
      Button,
      { tone: "red", $x: 1, id: "a", className: "own" },
      '<button type="button" class="b red # own" id="a">x</button>',
    ],
    [Button, { type: "submit" }, '<button type="submit" class="b #">x</button>'],
    [Link, { as: "span" }, '<span class="link">x</span>'],
    [Loud, { as: "p", tone: "red", loud: true }, '<p type="button" class="b red # loud">x</p>'],
    [Wrapped, { $x: 1, title: "t" }, '<i title="t" class="w">x</i>'],
  ])("renders case %#", (Component, props, expected) => {
    expect(html(Component, props, "x")).toBe(expected)
  })

  test("is a plain function without hooks, and passes the ref on", () => {
    const ref = { current: null }
    expect(Button({ ref }).props.ref).toBe(ref)
    expect(Button.options).toEqual({ tone: ["red"] })
  })
})

test.each(["[variants('p-1'), variants('p-2')]", "tw`p-1`"])(
  "extending an imported %s is an error",
  async (value) => {
    const errors = await errorsOf({
      "a.js": `${IMPORT}export default ${value}`,
      "b.js": `${IMPORT}import a from "./a"\nvariants({ extend: a })`,
    })
    expect(errors).toMatchObject([{ line: 3, message: expect.stringMatching(/not a definition/) }])
  },
)
