import { build } from "esbuild"
import { describe, expect, test } from "vitest"
import { compile, mask, run } from "../../../support/snippet.js"

// Kept tokens pass through as they are, so they show which lists were selected.
const define = (config, before = "") => run(`${before}\nexport default variants(${config})`).default

describe("props", () => {
  const box = define(
    `{ base: ".base", variants: { gap: { 0: ".zero", 2: ".two" }, on: { true: ".on", false: ".off" } }, defaultVariants: { gap: 2 } }`,
  )

  test.each([
    [undefined, "base two"],
    [null, "base two"],
    [{ gap: undefined }, "base two"],
    [{ gap: "" }, "base two"],
    [{ gap: null }, "base"],
    [{ gap: 0 }, "base zero"],
    [{ gap: "0" }, "base zero"],
    [{ on: true }, "base two on"],
    [{ on: false }, "base two off"],
    [{ gap: 7 }, "base"],
    [{ gap: "constructor" }, "base"],
    [{ gap: "__proto__" }, "base"],
    [{ class: ["a", { b: true }], className: "p-1" }, "base two a b p-1"],
  ])("%j gives %j", (props, expected) => {
    expect(box(props)).toBe(expected)
  })

  test("null selects nothing, even beside an option named null", () => {
    const odd = define('{ variants: { a: { null: ".n", undefined: ".u" } } }')
    expect([odd({ a: null }), odd(), odd({ a: "null" })]).toEqual(["", "", "n"])
  })

  test("a variant with many options selects each", () => {
    const options = Array.from({ length: 40 }, (_, index) => `${index}: ".o${index}"`)
    const many = define(`{ variants: { n: { ${options} } } }`)
    expect([many({ n: 0 }), many({ n: 39 }), many({ n: 40 })]).toEqual(["o0", "o39", ""])
  })
})

test("compounds take arrays, see defaults, and do not take unset for false", () => {
  const box = define(`".base", {
    variants: { size: { sm: null, md: "", lg: [] }, disabled: ".disabled" },
    compoundVariants: [{ size: ["sm", "md"], class: ".small" }, { size: "lg", disabled: false, className: ".live" }, { class: ".always" }],
    defaultVariants: { size: "md" } }`)
  expect(box()).toBe("base small always")
  expect(box({ size: "lg" })).toBe("base always")
  expect(box({ size: "lg", disabled: false })).toBe("base live always")
  expect(box({ size: null, disabled: true })).toBe("base disabled always")
})

test("constants, spreads and templates of the same file are resolved", () => {
  const box = define(
    "{ ...shared, base: [`${first} .b`, tw`.c`, ring, { '.e': true, '.f': false }], defaultVariants: { size: SIZES[0] } }",
    'const first = ".a", ring = tw`.d`, SIZES = ["sm"] as const, sizes = Object.freeze({ [SIZES[0]]: ".s" + "m" })\nconst shared = { variants: { size: { ...sizes } } } satisfies object',
  )
  expect(box()).toBe("a b c d e sm")
})

test("options and defaults describe the definition", () => {
  const box = define(
    '{ variants: { size: { sm: "p-1", 2: "p-2" }, on: "flex" }, defaultVariants: { size: 2, on: false } }',
  )
  expect(box.options).toEqual({ size: ["sm", "2"], on: ["true"] })
  expect(box.defaults).toEqual({ size: 2, on: false })
})

test("a call with literal props becomes a string", () => {
  const source = `const box = variants({ base: "p-1", variants: { on: "m-1" } })
    export const a = box({ on: true, className: "x" }), b = cx(box(), "p-2"), c = box({ className: tw\`p-3\` })
    export const call = (props) => box(props)`
  expect(mask(compile(source))).toContain('a = "# # x", b = "# #", c = "# #"')
  const { a, call } = run(source)
  expect(a).toBe(call({ on: true, className: "x" }))
})

test.each(['{ base: "p-1", variants: { on: "m-1" } }', '{ slots: { a: "p-1" } }'])(
  "an unused definition is shaken out: %s",
  async (config) => {
    const contents = compile(
      `const box = variants(${config})\nconst Box = styled("p", "p-1")`,
    ).replace(/import .*?"react";/, "")
    const { outputFiles } = await build({
      stdin: { contents, loader: "ts" },
      bundle: true,
      write: false,
      format: "esm",
      minify: true,
    })
    expect(outputFiles[0].text).toBe("")
  },
)
