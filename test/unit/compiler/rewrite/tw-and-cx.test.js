import { clsx } from "clsx"
import { transform } from "tailfold"
import { describe, expect, test } from "vitest"
import { project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"
import { compile, execute, mask, run } from "../../../support/snippet.js"

const resultOf = (expression, ...args) =>
  mask(run(`export default (a, b) => ${expression}`).default(...args))

describe("tw", () => {
  test("becomes one string, and the import goes", () => {
    expect(compile("const a = tw`p-4 hover:p-2`").trim()).toMatch(/^const a = "tf[0-9a-z]{7,10}"$/)
  })

  test.each([
    ["tw`group peer/x dark not-prose p-1`", "# group peer/x dark not-prose"],
    ["tw`.card p-4 .a.b`", "# card a.b"],
    ["tw`group`", "group"],
    ["tw``", ""],
  ])("%s keeps its markers", (expression, expected) => {
    expect(resultOf(expression)).toBe(expected)
  })

  test("keeps what the `keep` option matches", () => {
    const app = project({ "package.json": { tailfold: { keep: ["card", "js-*", "/^fa-\\d/"] } } })
    expect(mask(compile("tw`p-1 card js-open fa-2x cards`", app.path("a.js")))).toContain(
      '"# card js-open fa-2x"',
    )
  })

  test("takes constants, other results and conditionals", () => {
    const { f } = run(`const pad = "p-1", sizes = { sm: "w-1" } as const, ring = tw\`ring\`
      export const f = (on) => tw\`\${pad} \${sizes.sm} \${ring} \${on ? "m-1" : tw\`m-2 .b\`} \${on && ".a"}\``)
    expect([mask(f(true)), mask(f(false))]).toEqual(["# # # # a", "# # # # b"])
  })
})

describe("cx", () => {
  test.each([
    ['cx("p-1", a && "p-2", b)', [true, "x"], "# # x"],
    ['cx("p-1", a && "p-2", b)', [0, undefined], "#"],
    ['cx(a && "p-2")', [false], ""],
    ['cx(["p-1", [a ? "p-2" : null]], { flex: a, "p-3 .k": b })', [true, true], "# # # # k"],
    ['cx(a || "p-1", b ?? "p-2")', ["", ""], "#"],
    ['cx((a && "p-1 .x") || ".y")', [true], "# x"],
    ['cx((a ? "" : null) ?? ".y")', [true], ""],
    ['cx((a && []) || ".y")', [true], ""],
    ["cx(`p-1 ${a} m-1`)", ["x"], "# x #"],
    ['cx(`p-1${a ? " .x" : ""}`)', [true], "# x"],
    ["cx({ [a]: true, ...b }, ...[a, 1])", ["x", { y: 1, z: 0 }], "x y x 1"],
    ['cx(cx("p-1", a), tw`p-2`).length > 0 ? "yes" : "no"', [], "yes"],
    ['cx(a.includes(tw`p-1`) ? ".x" : ".y")', [[]], "y"],
    ["cx()", [], ""],
  ])("%s with %j", (expression, args, expected) => {
    expect(resultOf(expression, ...args)).toBe(expected)
  })

  test.each([
    [0],
    [1],
    [true],
    [Number.NaN],
    [1n],
    [["a", ["b", { c: 1, d: 0 }], null]],
    [() => "x"],
    [Object.create({ inherited: 1 })],
  ])("passes %o through as clsx does", (value) => {
    expect(resultOf("cx(a, b)", value, "z")).toBe(clsx(value, "z"))
  })

  test("evaluates each expression once, in order", () => {
    const { log } = run(`export const log = []; const see = (x) => (log.push(x), x)
      cx(see(1) && "p-1", see(0) || see(2), { "p-2": see(3), [see(4)]: see(5) }, see(6) ? see(7) : see(8), \`p-3 \${see(9)}\`)`)
    expect(log).toEqual([1, 0, 2, 3, 4, 5, 6, 7, 9])
  })

  test("stays one statement in code without semicolons", () => {
    const { out } = run(
      'export const out = []\nconst a = "x"\ncx("p-1", a).split(" ").forEach((each) => out.push(each))',
    )
    expect(out.map(mask)).toEqual(["#", "x"])
  })

  test("works where the file shadows a built-in or a helper's name", () => {
    expect(
      run("const Array = 1, _tf_join = 2\nexport default cx([].concat(Array, _tf_join))").default,
    ).toBe("1 2")
  })
})

describe("imports", () => {
  const compiled = (source, filename = "/project/a.ts") => transform(source, { filename })?.code

  test.each([
    'import { tw as t } from "tailfold/macro"\nexport default t`p-1`',
    'import * as m from "tailfold/macro"\nexport default m.tw`p-1`',
    'const { tw: t } = require("tailfold/macro")\nexport default t`p-1`',
    'const a = 1, m = require("tailfold/macro"), b = 2\nexport default m["tw"]`p-1`',
    'const t = require("tailfold/macro").tw\nexport default t`p-1`',
    'import m = require("tailfold/macro")\nexport default m.tw`p-1`',
  ])("%s", (source) => {
    expect(compiled(source)).not.toContain("tailfold")
    expect(execute(compiled(source)).default).toBe(run("export default tw`p-1`").default)
  })

  test.each([
    "function f(tw) { return tw`a` }",
    "{ const tw = String.raw; tw`a` }",
    "function f() { tw`a`; if (f) { var tw } }",
    "try {} catch ({ tw }) { tw`a` }",
    "for (const [tw] of []) tw`a`",
    "const o = { tw: 1 }; o.tw`a`; <p tw='a' />",
    "// tw`a`\nconst s = 'tw`a`'",
    "type T = (tw: string) => { cx: 1 }",
  ])("leaves %s alone", (source) => {
    expect(compile(source).trim()).toBe(source)
  })

  test("leaves another package's tw, and a mention in a comment, alone", () => {
    expect(compiled('// not "tailfold/macro"\nimport { tw } from "twind"\ntw`p-3`')).toBeUndefined()
  })

  test("keeps a directive first", () => {
    expect(compiled(`"use client"\n${IMPORT}export const f = (a) => cx("p-1", a)`)).toMatch(
      /^"use client"\n/,
    )
  })

  test("reached uncompiled, a macro names the missing step", async () => {
    const { tw, cx } = await import("tailfold/macro")
    expect(() => tw`p-1`).toThrow(/not compiled by tailfold.*withTailfold.*tailfold\/vite/)
    expect(() => cx.level(1)).toThrow(/not compiled/)
  })
})

describe("names", () => {
  const name = (source, filename) =>
    /tf[0-9a-z]{7,10}/.exec(transform(source, { filename: filename ?? "/project/a.js" }).code)[0]
  const source = `${IMPORT}// 🎉\nconst a = tw\`p-1\n  m-1\``

  test("do not depend on line endings, tabs, a BOM or the path", () => {
    const saved = [source.replaceAll("\n", "\r\n"), source.replace("  ", "\t"), `\uFEFF${source}`]
    expect(
      new Set([name(source), name(source, "/elsewhere/b.tsx"), ...saved.map((each) => name(each))])
        .size,
    ).toBe(1)
  })

  test.each([
    ["flex", undefined, /^tf\w{7}$/],
    ["w-4", undefined, /^tf004\w{7}$/],
    ["w-4", 5, /^tf004\w{5}$/],
    ["flex", 5, /^tf\w{5}$/],
  ])("of `%s` under a hashLength of %s match %s", (list, hashLength, pattern) => {
    const filename = project({ "package.json": { tailfold: { hashLength } } }).path("a.js")
    const { code } = transform(`${IMPORT}export default tw\`${list}\``, { filename })
    expect(/"(.*)"/.exec(code)[1]).toMatch(pattern)
  })

  test("depend on the package's name", () => {
    const [a, b] = ["a", "b"].map((each) =>
      project({ "package.json": { name: each } }).path("a.js"),
    )
    expect(name(source, a)).not.toBe(name(source, b))
  })
})
