import path from "node:path"
import { transformSync } from "esbuild"
import { describe, expect, test } from "vitest"
import { ALIASES } from "../support/aliases.js"
import { evaluate } from "../support/compile.js"
import { COMPONENTS, FIXTURES, REFUSALS } from "./fixtures.js"

const aliases = { ...ALIASES, "./lib/utils": { cn: "cx" } }

export const FILES = {
  ...FIXTURES,
  ...COMPONENTS,
  ...REFUSALS,
  "aliased/package.json": JSON.stringify({ name: "aliased", tailfold: { aliases } }),
}

/** Forms of import that babel-plugin-macros does not hand to a macro. */
const BEYOND_MACROS = [
  "aliased/calls.tsx",
  "aliased/definitions.ts",
  "aliased/tables.tsx",
  "namespace.js",
  "namespace.ts",
  "only-types.ts",
  "require-member.cjs",
  "import-equals.cts",
]

const namesIn = (text) => [...new Set(text.match(/\btf[0-9a-z]{6,}\b/g))].sort()

function run({ code, ...failure }, name) {
  expect(failure).toEqual({})
  const loader = /ts$/.test(path.extname(name)) ? "ts" : "tsx"
  const plain = transformSync(code, { loader, format: "cjs", jsx: "automatic" }).code
  expect(plain).not.toContain("tailfold/macro")
  return { names: namesIn(plain), result: evaluate(plain.replace(/^#!.*/, "")).result }
}

/** Tests that `outputs()`, a result of `compileAll`, is the same for every compiler. */
export function testEquivalence(compilers, outputs) {
  test.each(Object.keys({ ...FIXTURES, ...COMPONENTS }))("the text of %s is compiled", (name) => {
    const { result } = run(outputs().text[name], name)
    expect(JSON.stringify(result)).not.toMatch(/\b[pm]-\d/)
    expect(namesIn(JSON.stringify(result)).length > 0).toBe(result.length > 0)
  })

  describe.each(compilers)("%s", (compiler) => {
    const names = Object.keys({ ...FIXTURES, ...COMPONENTS }).filter(
      (name) => !(compiler.includes("macro") && BEYOND_MACROS.includes(name)),
    )
    test.each(names)("%s gives the results of the text transform", (name) => {
      expect(run(outputs()[compiler][name], name)).toEqual(run(outputs().text[name], name))
    })

    test.each(Object.keys(REFUSALS))("%s gets the errors of the text transform", (name) => {
      const expected = outputs().text[name]
      expect(expected.diagnostics[0].line).toBeGreaterThan(0)
      // Offsets are into the text that the compiler has, and SWC's has no byte-order mark.
      const placed = ({ diagnostics }) =>
        diagnostics.map(({ span, ...rest }) => ({ ...rest, length: span && span.end - span.start }))
      expect(placed(outputs()[compiler][name])).toEqual(placed(expected))
    })
  })
}
