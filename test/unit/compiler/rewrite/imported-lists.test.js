import { createElement } from "react"
import { renderToStaticMarkup } from "react-dom/server"
import { expect, test } from "vitest"
import { load } from "../../../support/compile.js"
import { errorsOf, project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"
import { refusals, run } from "../../../support/snippet.js"

const SHARED = `export const s = "ring", focus = ["a", "b"], flags = { on: true, off: false }
export const colors = { solid: { primary: "solid" }, parts: { base: "outer", icon: "inner" } }`
const USES = `${IMPORT}import { colors, flags, focus, s } from "./shared.js"\n`
const loadWith = (source) => load(project({ "shared.js": SHARED, "index.jsx": USES + source }))

test("an imported value takes its place wherever a list goes", async () => {
  const { result } = await loadWith(`
    const box = variants({
      base: [".x", s, ".y", ...focus, flags],
      variants: { tone: { a: colors.solid.primary, b: \`.b \${s}\`, c: ".c" } },
      compoundVariants: [{ tone: "b", class: [focus, ".z"] }],
    })
    const card = variants({
      slots: { icon: [s, ".icon"] },
      variants: { tone: { a: { icon: colors.solid.primary }, b: colors.parts, c: s } },
      compoundSlots: [{ slots: ["base", "icon"], tone: "a", class: focus }],
    })
    const wide = variants({ base: s, variants: { on: ".on" }, responsive: { on: ["md"] } })
    const both = (tone) => [card({ tone }).base(), card({ tone }).icon()]
    export const result = [box({ tone: "a" }), box({ tone: "b", class: "own" }), ...["a", "b", "c"].map(both), wide({ on: true })]`)
  expect(result).toEqual([
    "x ring y a b on solid",
    "x ring y a b on b ring a b z own",
    ["a b", "ring icon solid a b"],
    ["outer", "ring icon inner"],
    ["ring", "ring icon"],
    "ring on",
  ])
})

test("an imported object whose keys are no slots throws", async () => {
  await expect(
    loadWith("export const a = variants({ variants: { on: { true: colors.solid } } })"),
  ).rejects.toThrow(/has the key 'primary', and the slots are base/)
})

test.each([
  ["variants(a)", /A config must be known/],
  ['styled("p", a)', /A config must be known/],
  ["variants({ variants: { tone: a.solid } })", /options of a variant must be known/],
  ['variants({ variants: { on: [a] }, responsive: { on: ["md"] } })', /cannot follow the width/],
  ["const list = [a]; (a) => variants({ base: list })", /means something else/],
])("%s is refused", (source, message) => {
  const errors = refusals(`import { a } from "./a"; ${source}`)
  expect(errors.map((error) => error.message)).toEqual([expect.stringMatching(message)])
})

test("a child in another file cannot make an imported list responsive", async () => {
  const [error] = await errorsOf({
    "shared.js": SHARED,
    "a.js": `${USES}export const a = variants({ variants: { on: [s] } })`,
    "b.js": `${IMPORT}import { a } from "./a.js"\nvariants({ extend: a, responsive: { on: ["md"] } })`,
  })
  expect(error.message).toMatch(/cannot follow the width.*b\.js/)
})

test("conditions over constants are decided", () => {
  const { result } = run(`const DENSE = true, SIZE = "sm", NONE = null
    export const result = variants({
      base: [".a", DENSE && ".b", !DENSE && ".no", { ".c": DENSE, ".no": SIZE !== "sm" }, { ".no": !DENSE }, NONE ?? ".d"],
      variants: { size: { sm: SIZE === "sm" ? ".e" : ".no", lg: { ".no": !DENSE } } },
      defaultVariants: { size: DENSE ? "sm" : "lg" },
    })()`)
  expect(result).toBe("a b c d e")
})

test("`styled` hands a function on as `className`, and its result comes last", () => {
  const { Outer } = run(`
    const Aria = ({ className }) => <b className={className({ isPressed: true })} />
    export const Outer = styled(styled(Aria, ".inner"), { base: ".outer", attrs: { className: "attr" } })`)
  const className = ({ isPressed }) => isPressed && "pressed"
  expect(renderToStaticMarkup(createElement(Outer, { className }))).toBe(
    '<b class="inner outer attr pressed"></b>',
  )
})
