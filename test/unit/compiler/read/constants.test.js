import { expect, test } from "vitest"
import { refusals, run } from "../../../support/snippet.js"

test.each([
  'const alias = config; alias.lists.base = ".new"',
  'const { lists } = config; lists.base = ".new"',
  ';[config.lists.base] = [".new"]',
  ';({ a: config.lists.base } = { a: ".new" })',
  'for (config.lists.base of [".new"]);',
  'Reflect.set(config.lists, "base", ".new")',
  'Object.assign(config.lists as object, { base: ".new" })',
])("a constant that is changed by `%s` is not taken at its first value", (change) => {
  for (const init of [
    '{ lists: { base: ".old" } }',
    'Object.freeze({ lists: { base: ".old" } })',
  ]) {
    const [error] = refusals(`const config = ${init}\n${change}\nvariants(config.lists.base)`)
    expect(error.message).toMatch(/known at build time/)
  }
})

test("state that other code can change is read at run time", () => {
  const { state, render } = run(`export const state = { size: "sm" }
    const box = variants({ variants: { size: { sm: ".sm", lg: ".lg" } } })
    export function render() {
      const { size } = state
      return [box({ size: state.size }), box({ size }), box({ size: \`\${size}\` }), cx("is-" + state.size)]
    }`)
  state.size = "lg"
  expect(render()).toEqual(["lg", "lg", "lg", "is-lg"])
})

test("a name that is both a macro and a constant is refused", () => {
  expect(refusals("const tw = 1")[0].message).toBe("`tw` is declared twice.")
})

test("a `require` of the macros where no declaration may stand is refused", () => {
  const [error] = refusals('if (a) const { cx: join } = require("tailfold/macro")')
  expect(error.hint).toMatch(/a statement of its own/)
})

test("holes in arrays and defaults in patterns mean what they do in JavaScript", () => {
  expect(run('const all = [, ".a", ".b"]\nexport default tw`${all[1]}`').default).toBe("a")
  expect(refusals('const { a = ".a" } = { a: undefined }\nvariants(a)')).toHaveLength(1)
})

test.each([
  [
    'const a = variants(".a"), config = { extend: a }\nconst f = (a) => variants(config)',
    /`a` means something else/,
  ],
  [
    'const config = { attrs: { a: styled("i", other) } }, other = { attrs: { a: styled("i", config) } }',
    /`const` of its own/,
  ],
])("a config that cannot be moved to its macro is refused: %s", (source, expected) => {
  const { message, hint } = refusals(source)[0]
  expect(message + hint).toMatch(expected)
})
