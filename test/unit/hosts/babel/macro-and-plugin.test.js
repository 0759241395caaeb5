import { transformSync } from "@babel/core"
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping"
import { transform } from "tailfold"
import { describe, expect, onTestFinished, test, vi } from "vitest"
import { project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"
import { execute } from "../../../support/snippet.js"

const SOURCE = `"use client"
import { cx, tw as t, type VariantProps } from "tailfold/macro"
import { variants } from "tailfold/macro"
const box = variants({ base: "p-1", variants: { on: "m-1" } })
type Props = VariantProps<typeof box>
export const all = (props: Props) => [t\`flex\`, box(props), box({ on: true }), cx("p-2",
  props.on && "p-3", [t\`grid\`].join())]`

describe("the macro after a plugin that rewrites components", () => {
  const babel = (body, plugins) => {
    const app = project({})
    const source = `${IMPORT}export function Card({ open }) {\n  ${body}\n}`
    return transformSync(source, {
      filename: app.path("a.jsx"),
      cwd: app.root,
      parserOpts: { plugins: ["jsx"] },
      plugins,
    }).code
  }
  const bodies = [
    'return <a className={cx("p-1", open && "p-2")} />',
    "const title = tw`p-1`; return <a className={title} id={open} />",
    "return <a className={tw`p-1`} id={open} />",
  ]

  test.each(bodies)("refuses to make classes that have no CSS: %s", (body) => {
    expect(() => babel(body, ["react-compiler", "macros"])).toThrow(
      /a\.jsx:3:\d+ {2}Another Babel plugin.*\n[\s\S]*"tailfold\/babel"/,
    )
  })

  test.each(bodies)("is mended by adding the plugin: %s", (body) => {
    const code = babel(body, ["react-compiler", "macros", "tailfold/babel"])
    expect(code).toContain("react/compiler-runtime")
    expect(code.match(/tf[0-9a-z]{6,}/g)).toEqual(babel(body, ["macros"]).match(/tf[0-9a-z]{6,}/g))
  })
})

describe.each(["tailfold/babel", "macros"])("%s", (plugin) => {
  const babel = (source) => {
    const app = project({})
    const filename = app.path("a.tsx")
    return {
      filename,
      ...transformSync(source, {
        filename,
        cwd: app.root,
        plugins: [plugin],
        presets: ["@babel/preset-typescript"],
        sourceMaps: true,
      }),
    }
  }

  test("gives the strings of the text transform", () => {
    const { code, filename } = babel(SOURCE)
    expect(code).toMatch(/^"use client"/)
    expect(code).not.toMatch(/tailfold|p-1/)
    expect(code).toContain("__PURE__")
    expect(execute(code).all({ on: true })).toEqual(
      execute(transform(SOURCE, { filename }).code).all({ on: true }),
    )
  })

  test("keeps the user's expressions in the source map", () => {
    const { code, map } = babel(SOURCE)
    const lines = code.split("\n")
    const line = lines.findIndex((each) => each.includes("props.on"))
    expect(
      originalPositionFor(new TraceMap(map), {
        line: line + 1,
        column: lines[line].indexOf("props.on"),
      }),
    ).toMatchObject({ line: 7, column: 2 })
  })

  test("takes require", () => {
    expect(babel('const { tw } = require("tailfold/macro"); const a = tw`p-1`').code).toMatch(
      /^const a = "tf\w+";$/,
    )
  })

  test("reports errors with their place", () => {
    expect(() => babel(`${SOURCE}\nexport const bad = [cx]`)).toThrow(
      /a\.tsx:8:21 {2}`cx` cannot be used as a value/,
    )
  })
})

test("warns of a compiled file that the CSS pass does not scan", () => {
  const app = project({ "a.tsx": SOURCE, "../shared/b.tsx": SOURCE })
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  for (const name of ["a.tsx", "../shared/b.tsx"]) {
    transformSync(SOURCE, {
      filename: app.path(name),
      cwd: app.root,
      plugins: ["tailfold/babel"],
      presets: ["@babel/preset-typescript"],
    })
  }
  expect(warn.mock.calls).toEqual([
    [expect.stringMatching(/b\.tsx.*does not scan it.*"include": \["\.\.\/shared"\]/s)],
  ])
})
