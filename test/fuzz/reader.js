import assert from "node:assert/strict"
import { parse } from "@babel/parser"
import fc from "fast-check"
import { TailfoldError, transform } from "tailfold"
import { packageOfFile } from "../../dist/src/compiler/config/package.js"
import { readModule } from "../../dist/src/compiler/flow/module.js"
import { namingOf } from "../../dist/src/compiler/read/lists/name.js"
import { IMPORT } from "../support/project.js"

// Programs come from a grammar in which `E` is any expression, `L` a list, `C` a config and `S` a
// statement. Some are then damaged, token by token.

const GRAMMAR = {
  L: [
    '"p-1"',
    '"m-1 .own group"',
    "tw`flex`",
    '["p-2", L]',
    "list",
    "`p-1 ${list}`",
    "null",
    '""',
    "table.a",
    '"</script>\\u2028\\\\"',
    "{ flex: true }",
    "L + L",
  ],
  K: [
    "size",
    "on",
    '"a-b"',
    "0",
    "[list]",
    "true",
    "__proto__",
    '"*/\\"`${"',
    "base",
    "head",
    "class",
  ],
  F: [
    "base: L",
    "variants: { size: { sm: L, K: L }, on: L }",
    "variants: { K: { K: L } }",
    "slots: { head: L }",
    "extend: box",
    "extend: [imported, E]",
    "level: 1",
    "...config",
    "compoundVariants: [{ class: L }]",
    "compoundVariants: [{ K: E, className: L }]",
    'compoundSlots: [{ slots: ["head"], class: L }]',
    "defaultVariants: { K: E }",
    'responsive: { size: ["md"] }',
    'required: ["size"]',
    "attrs: E",
    "K: E",
  ],
  C: ["{ F }", "{ F, F }", "{ variants: { size: { sm: L } }, F, F }", "config", "L"],
  M: [
    "cx(E)",
    "cx(E, L, E)",
    "cx(...E)",
    "cx({ K: E, [E]: E, ...E })",
    "tw`p-1`",
    "tw`p-1 ${L} ${a ? L : L}`",
    "tw.level(1)`p-1`",
    "cx.level(-1)(E)",
    "cx?.(E)",
    "(cx)(E)",
    "variants(C)",
    "variants(L, C)",
    'styled("p", C)',
    "styled(E, C)",
    "box({ size: L })",
    "box()",
    "card().head()",
    "all.cx(E)",
  ],
  E: [
    "a",
    "L",
    "M",
    "M",
    "M",
    "M",
    "(E)",
    "E && E",
    "E || E",
    "(E ?? E)",
    "E ? E : E",
    "(E, E)",
    "(a = E)",
    "E + E",
    "(E) ** E",
    "!E",
    "typeof E",
    "E in E",
    "[E, , ...E]",
    "({ a: E })",
    "M.length",
    "M?.[E]",
    "M(E)",
    "new (M)(E)",
    "new M",
    "M`a`",
    "`a ${E}`",
    "(() => E)",
    "(async (a = E) => await E)",
    "(function* () { yield E })",
    "(<p a={E} {...E}>{E}</p>)",
    "(class extends M { [E] = E })",
    "(E as any)",
    "M!",
    "(M satisfies unknown)",
    "/* a */ E",
    "E // a\n",
    "import(E)",
  ],
  S: [
    "E",
    "M",
    "M.a = E",
    "const v§ = E",
    "export const v§ = E",
    "const { v§ = E } = E",
    "if (E) S; else S",
    "{ S\nS }",
    "a: M",
    "for (var i = M; E; ) M",
    "for (const v of E) S",
    "do M\nwhile (E)",
    "switch (E) { case E: a\nM }",
    "function f§(list, box) { var v = E\nreturn E }",
    "function f§() { return(E) }",
    "function f§(cx) { throw E }",
    "class C§ { a = E\nstatic { a\nM } }",
    "enum N§ { a = E }",
    "type T§ = typeof box",
    'const { cx: c§ } = require("tailfold/macro")',
    "export default E",
  ],
}
const SHORTEST = { L: '"p-1"', K: "size", F: "base: null", C: "{}", M: "cx(a)", E: "a", S: "a" }
const HEAD = `${IMPORT}import * as all from "tailfold/macro"\nimport { imported } from "./other"
const list = "p-3", table = { a: tw\`p-4\` }, config = { base: list }
const box = variants({ variants: { size: { sm: "p-5" } } }), card = variants({ slots: { head: "p-6" } })\n`
const TOKEN = /\w+|\s+|[^\w\s]/g

function programOf(numbers, damage) {
  let [next, names] = [0, 0]
  const expand = (text) =>
    text.replace(/\b[LKFCMES]\b(?!§)|§/g, (sign) => {
      if (sign === "§") return names++
      const choices = GRAMMAR[sign]
      return next < numbers.length
        ? expand(choices[numbers[next++] % choices.length])
        : SHORTEST[sign]
    })
  const tokens = (HEAD + expand("S\nS")).match(TOKEN)
  for (const [at, from, removed] of damage)
    tokens.splice(at % tokens.length, removed, ...(from % 3 ? [tokens[from % tokens.length]] : []))
  return tokens.join("")
}

const NUMBER = fc.noBias(fc.nat(9999))
export const PROGRAM = fc.record({
  code: fc
    .tuple(
      fc.array(NUMBER, { maxLength: 24, size: "max" }),
      fc.oneof(fc.constant([]), fc.array(fc.tuple(NUMBER, NUMBER, fc.nat(2)), { maxLength: 3 })),
    )
    .map((parts) => programOf(...parts)),
  file: fc.constantFrom("/project/a.jsx", "/project/a.tsx"),
})

function syntaxErrorOf(code, file) {
  try {
    parse(code, {
      sourceType: "module",
      plugins: file.endsWith("tsx") ? ["jsx", "typescript"] : ["jsx"],
    })
  } catch (error) {
    return error.message
  }
}

/** Throws if a program crashes either pass, or compiles wrongly. Returns whether it compiled. */
export function checkProgram({ code, file }) {
  const module = readModule(file, () => namingOf(packageOfFile(file)), true, {
    load: () => ({ text: code }),
  })
  let result
  try {
    result = transform(code, { filename: file })
  } catch (error) {
    if (!(error instanceof TailfoldError)) throw error
    assert(
      error.diagnostics.every((each) => each.file && each.line),
      "An error has no place.",
    )
    assert(module.diagnostics.length > 0, "Only one pass refuses this.")
    return false
  }
  if (!result) return false
  assert.deepEqual(module.diagnostics, [])
  assert(result.map.mappings.length > 0)
  if (!syntaxErrorOf(code, file))
    assert.equal(syntaxErrorOf(result.code, file), undefined, result.code)
  const known = [
    ...module.lists.map(({ name }) => name),
    ...module.definitions.map(({ definition }) => definition.id),
  ]
  for (const [name] of result.code.matchAll(/\btf[0-9a-z]{8,}\b/g))
    assert(known.includes(name), `The CSS pass does not know ${name}.\n${result.code}`)
  return true
}
