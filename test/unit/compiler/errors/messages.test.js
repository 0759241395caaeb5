import { expect, test } from "vitest"
import { errorsOf, project } from "../../../support/fixtures.js"
import { ENTRY, IMPORT } from "../../../support/project.js"
import { refusals } from "../../../support/snippet.js"

/** The text that an error's frame underlines. */
function underlined({ frame }) {
  const [line, carets] = frame.split("\n")
  return line.slice(carets.indexOf("^"), carets.length)
}

test.each([
  ["tw`p-${n}`", "n", /`p-\$\{…\}` is half a utility/],
  ["cx(`${a}-4`)", "a", /half a utility/],
  ["(x) => tw`p-1 ${x}`", "x", /not known at build time/],
  ['tw("p-1")', "tw", /template tag, not a function/],
  ["cx`p-1`", "cx", /function, not a template tag/],
  ["list.map(cx)", "cx", /cannot be used as a value/],
  ["const o = { cx }", "cx", /cannot be used as a value/],
  ["export { tw }", "tw", /cannot be re-exported/],
  [
    'export { tw as t } from "tailfold/macro"',
    'export { tw as t } from "tailfold/macro"',
    /cannot be re-exported/,
  ],
  ['import("tailfold/macro")', 'import("tailfold/macro")', /dynamically/],
  ['import t from "tailfold/macro"; t`p-1`', "t", /no default export/],
  ["tw.level(11)`p-1`", "11", /from -10 to 10/],
  ["variants(load())", "load()", /known at build time/],
  ['import { a } from "./a"; variants({ ...a })', "...a", /known at build time/],
  ['const c = { base: "p-1" }; c.base = "p-2"; variants(c)', "c", /known at build time/],
  ["variants({ varients: {} })", "varients", /Did you mean `variants`/],
  [
    'variants({ variants: { size: { small: "p-1" } }, defaultVariants: { size: "smal" } })',
    '"smal"',
    /no option `smal`. Did you mean `small`/,
  ],
  [
    'variants({ variants: { size: { sm: "p-1" } }, compoundVariants: [{ size: ["sm", "xl"], class: "p-2" }] })',
    '"xl"',
    /no option `xl`/,
  ],
  [
    'variants({ variants: { size: { sm: "p-1" } }, compoundVariants: [{ sise: "sm", class: "p-2" }] })',
    "sise",
    /no variant `sise`/,
  ],
  [
    'variants({ variants: { className: { a: "p-1" } } })',
    "className",
    /cannot be the name of a variant/,
  ],
  ["const a = b, b = a; tw`${a}`", expect.any(String), /in terms of itself/],
  ["const a = ;", ";", /Syntax error/],
])("%s", (source, place, message) => {
  const [error, ...others] = refusals(source)
  expect(error.message).toMatch(message)
  expect(error.hint).toBeTruthy()
  expect([error.line, underlined(error), others]).toEqual([2, place, []])
})

test.each([
  [
    "flex  itmes-center",
    "itmes-center",
    "Tailwind has no utility `itmes-center`. Did you mean `items-center`?",
  ],
  [
    "hover:bg-rde-500/50!",
    "hover:bg-rde-500/50!",
    "Tailwind has no utility `bg-rde-500/50!`. Did you mean `hover:bg-red-500/50!`?",
  ],
  ["-mtt-4", "-mtt-4", "Tailwind has no utility `-mtt-4`. Did you mean `-mt-4`?"],
  ["z-1x", "z-1x", "Tailwind has no utility `z-1x`. Did you mean `z-10`?"],
  ["hovr:flex", "hovr:flex", "Tailwind has no variant `hovr`. Did you mean `hover:flex`?"],
  ["md:group", "md:group", "`group` only marks an element, and takes no variant."],
  ["w-[1px", "w-[1px", "The brackets of `w-[1px` do not match."],
  ["flex\u00a0p-1", "flex\u00a0p-1", "`flex\u00a0p-1` contains a no-break space (U+00A0)."],
  ["content-[‘a’]", "content-[‘a’]", "`content-[‘a’]` contains a curly quote (U+2018)."],
])("the list %j", async (list, place, message) => {
  const errors = await errorsOf(`tw\`${list}\``)
  expect(errors.map((error) => [underlined(error), error.message])).toEqual([[place, message]])
})

test("a missing prefix is named", async () => {
  const [error] = await errorsOf({
    "app.css": '@import "tailwindcss" prefix(tw);',
    "a.js": `${IMPORT}tw\`flex\``,
  })
  expect(error.message).toBe("`flex` lacks Tailwind's prefix. Did you mean `tw:flex`?")
})

test.each([
  ["\n", ""],
  ["\r\n", ""],
  ["\n", "\uFEFF"],
])("columns are right after emoji, with %j and %j", async (newline, bom) => {
  const text =
    `${bom}${IMPORT.trim()}; tw\`nope\`\nconst a = "🎉" + tw\`flex\n\tp-1 flexx\``.replaceAll(
      "\n",
      newline,
    )
  const errors = await errorsOf({ "a.js": text })
  expect(errors.map(({ line, column }) => [line, column])).toEqual([
    [1, IMPORT.length + 5],
    [3, 6],
  ])
})

test("a token in a constant is reported once, where it is written", async () => {
  const errors = await errorsOf('const a = "flex nope"\nvariants(a); tw`${a}`')
  expect(errors.map(({ line, column }) => [line, column])).toEqual([[2, 17]])
})

test("two lists with one hash fail the build, which names both", async () => {
  const lists = Array.from({ length: 6000 }, (_, index) => `const a${index} = tw\`flex\``)
  const [error] = await errorsOf({
    "package.json": { tailfold: { hashLength: 4 } },
    "a.js": IMPORT + lists.join("\n"),
  })
  expect(error.message).toMatch(/the one at .*a\.js:\d+:\d+ differ, but both hash to `tf\w{4}`/)
  expect(error.line).toBeGreaterThan(1)
})

test.each([
  [
    "no entry",
    { "app.css": "p { color: red } /* @import 'tailwindcss'; */" },
    /No Tailwind entry was found/,
  ],
  [
    "two entries",
    { "b/other.css": ENTRY },
    /more than one Tailwind entry: .*app\.css, .*other\.css/,
  ],
  [
    "Tailwind 3",
    { "node_modules/tailwindcss/package.json": { version: "3.4.1" }, "app.css": "@tailwind base;" },
    /Tailwind 3\.4\.1 is installed/,
  ],
  [
    "a broken entry",
    { "app.css": `${ENTRY}@import "./gone.css";` },
    /gone\.css.* cannot be resolved/,
  ],
  [
    "a misspelt option",
    { "package.json": { tailfold: { kepe: [] } } },
    /no option `kepe`. Did you mean `keep`/,
  ],
])("%s", async (_, files, message) => {
  const [error] = await errorsOf(project(files))
  expect(error.message).toMatch(message)
})
