import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping"
import * as swc from "@swc/core"
import { transformSync as esbuild } from "esbuild"
import { transform } from "tailfold"
import tailfold from "tailfold/swc-plugin"
import { expect, test } from "vitest"
import { project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"
import { execute } from "../../../support/snippet.js"

const jsc = { parser: { syntax: "typescript", tsx: true }, target: "es2022" }
const compile = (code, options) =>
  swc.transformSync(code, { swcrc: false, jsc, plugin: tailfold(), ...options })
const nameIn = (code) => /tf[0-9a-z]+/.exec(code)[0]
const ONE = `${IMPORT}export const a = tw\`p-1\``

/** A tree as releases before 1.16 hand it over, without the file's name and text. */
const bareTree = (code) => structuredClone(swc.parseSync(code, jsc.parser))

test("compiles a file to plain strings, and keeps its directive", () => {
  const { code } = compile(`"use client"\n${ONE}`)
  expect(code).toMatch(/^"use client";\nexport const a = "tf[0-9a-z]{6,}";\n$/)
})

test("hands back a tree without macros as it is", () => {
  const tree = swc.parseSync('import { tw } from "other"; tw`p-1`')
  expect(tailfold()(tree)).toBe(tree)
})

test("takes the package from its own option, then from SWC's, then from the working directory", async () => {
  const app = project({
    "package.json": { name: "app", tailfold: { hashLength: 5 } },
    "ui/package.json": { name: "ui" },
    "ui/a.tsx": ONE,
  })
  const expected = (filename) => nameIn(transform(ONE, { filename }).code)
  const [own, ui] = [app.path("a.tsx"), app.path("ui/a.tsx")]
  expect(new Set([own, ui, "a.tsx"].map(expected)).size).toBe(3)
  const plugin = tailfold({ filename: own })
  expect(nameIn(compile(ONE, { filename: ui, plugin }).code)).toBe(expected(own))
  expect(nameIn(compile(ONE, { filename: ui }).code)).toBe(expected(ui))
  expect(nameIn(compile(ONE).code)).toBe(expected("a.tsx"))
  const fromDisk = await swc.transformFile(ui, { jsc, plugin: tailfold() })
  expect(nameIn(fromDisk.code)).toBe(expected(ui))
})

test("keeps the user's code in the source map", () => {
  const source = `${IMPORT}// 🎉\nconst a = (props) => ["🎉", cx("p-2",\n  props.on && "p-3", props.rest)]\nlater()`
  const { code, map } = compile(source, { filename: "a.tsx", sourceMaps: true })
  const origin = (text) => {
    const lines = code.slice(0, code.indexOf(text)).split("\n")
    const place = { line: lines.length, column: lines.at(-1).length }
    const { line, column } = originalPositionFor(new TraceMap(map), place)
    return source.split("\n")[line - 1].slice(column)
  }
  expect(origin("props.on")).toMatch(/^props\.on/)
  expect(origin("props.rest")).toMatch(/^props\.rest/)
  expect(origin('"tf')).toMatch(/^cx\(/)
  expect(origin("later")).toBe("later()")
})

test("leaves an unused definition to be tree-shaken", () => {
  const { code } = compile(
    `${IMPORT}const a = variants({ base: "p-1" }), B = styled("b", { extend: a }); used()`,
  )
  expect(code).toMatch(/"tf[0-9a-z]{6,}/)
  expect(esbuild(code, { format: "esm", treeShaking: true }).code).not.toMatch(/tf[0-9a-z]{6,}/)
})

test("serves parse and print, and leaves the tree that it was given alone", () => {
  const tree = swc.parseSync(
    `${IMPORT}export const a = (on) => cx("p-1", on && "p-2").split(" ").length`,
  )
  const before = JSON.stringify(tree)
  expect(execute(swc.printSync(tailfold()(tree)).code).a(true)).toBe(2)
  expect(JSON.stringify(tree)).toBe(before)
})

test("compiles a script", () => {
  const source = 'const { cx } = require("tailfold/macro"); with (a) cx("p-1", b)'
  const tree = swc.parseSync(source, { syntax: "ecmascript", isModule: false })
  expect(tree.type).toBe("Script")
  expect(swc.transformSync(tailfold()(tree), { isModule: false }).code).toMatch(
    /function _tf_join[\s\S]*with \(a\)\s*"tf[0-9a-z]{6,}" \+ _tf_join\(b\)/,
  )
})

test("places an error from the file on disk, unless that is not what was parsed", () => {
  const source = `\uFEFF/* 🎉 */ ${IMPORT}const a = ["é", cx]`
  const app = project({ "a.tsx": source, "b.tsx": source.replace("const", "\nconst") })
  const failing = (name) => () => tailfold({ filename: app.path(name) })(bareTree(source))
  expect(failing("a.tsx")).toThrow(/a\.tsx:2:17 {2}`cx` cannot be used as a value/)
  expect(failing("b.tsx")).toThrow(/b\.tsx {2}`cx` cannot be used as a value/)
  expect(failing("missing.tsx")).toThrow(/missing\.tsx {2}`cx` cannot be used as a value/)
})

test("explains a wrong set-up", () => {
  expect(() => compile(ONE, { plugin: tailfold })).toThrow("Write plugin: tailfold().")
  expect(() => tailfold({ keep: ["card"] })).toThrow(/no option `keep`[\s\S]*package\.json/)
})
