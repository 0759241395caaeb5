import { expect, test } from "vitest"
import { Project } from "../../../../dist/src/compiler/project.js"
import { findSurprises } from "../../../../dist/src/compiler/warnings/surprises.js"
import { project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"

const BOX = `const Box = ({ className }) => <p className={cx("p-6 bg-black hover:bg-red-500", className)} />`

/** In these lines, « marks the place of each warning. */
async function expectSurprises(layer, lines) {
  const marked = lines.flatMap((line, index) =>
    [...line.matchAll(/«/g)].map((match, count) => `${index + 2}:${match.index - count + 1}`),
  )
  const code = IMPORT + lines.join("\n").replaceAll("«", "")
  const app = project({ "index.jsx": code, "package.json": { name: "app", tailfold: { layer } } })
  const { compiled, diagnostics } = await new Project({ root: app.root }).build()
  expect(diagnostics).toEqual([])
  expect(compiled.sheet.layer).toBe(layer)
  const surprises = findSurprises(compiled).sort((a, b) => a.diagnostic.line - b.diagnostic.line)
  expect(surprises.map(({ diagnostic: { line, column } }) => `${line}:${column}`)).toEqual(marked)
  return surprises
}

test.each(["components", "utilities"])(
  "finds each kind once for its cause, in %s",
  async (layer) => {
    const surprises = await expectSurprises(layer, [
      "const a = tw`p-4`, b = tw`p-2`; const A = () => <p className={«`${a} ${b}`} />",
      'const under = (base) => cx(base, "m-1"); under("flex «m-4")',
      'const both = (x, y) => cx(x, y); const B = ({ c }) => both("«w-8", c)',
      'const C = () => <><B c="w-2" /><B c="w-4" /></>',
    ])
    expect(surprises.map(({ kind }) => kind)).toEqual([
      "unordered-lists",
      "list-loses",
      "string-loses",
    ])
    expect(surprises[1].diagnostic.message).toMatch(
      /^This plain `m-4` beats the compiled `m-1` \(.*index.jsx:3:35\), which comes after it at .*:3:25\.$/,
    )
  },
)

test("a plain override cancels a state only in the default layer", async () => {
  const [{ kind }] = await expectSurprises("components", [
    BOX,
    'const A = () => <Box className="p-2 «bg-white" />',
    'const B = () => <Box className="bg-white hover:bg-white" />',
    'const C = () => <Box className="bg-red-500 before:bg-white *:bg-white" />',
    "const D = () => <Box className={tw`bg-white`} />",
  ])
  expect(kind).toBe("state-cancelled")
  await expectSurprises("utilities", [BOX, 'const A = () => <Box className="bg-white" />'])
})

test("a className that is written first beats a later list only under utilities", async () => {
  const first = 'const Box = ({ className }) => <p className={cx(className, "p-1")} />'
  await expectSurprises("utilities", [first, 'const A = () => <Box className="«p-4" />'])
  await expectSurprises("components", [first, 'const A = () => <Box className="p-4" />'])
})

test.each(["components", "utilities"])("is silent where nothing surprises, in %s", (layer) =>
  expectSurprises(layer, [
    'import { twMerge } from "tailwind-merge"; import { createContext, useContext } from "react"',
    "const join = (x, y, z) => cx(x, y, z)",
    'join("p-2", "p-4"); join("p-4", "hover:p-2"); join("p-4!", "p-2")',
    'join("px-4", "p-4"); join("px-4", tw`p-4`)',
    'join("p-4", "p-2", "p-8"); join(join("m-4", "m-2"), "m-8")',
    'join("shadow-sm", tw`ring-2`); join("transition", tw`duration-300`)',
    'join("p-4", tw.level(-1)`p-2`)',
    'twMerge("p-4", "p-2"); const A = () => <p className={["p-4", "p-2"].join(" ")} />',
    'const c = cx("h-4"), t = tw`h-2`; const B = () => <p className={`${c} ${t}`} />',
    'const Look = createContext("w-4"); const C = () => cx(useContext(Look), "w-2")',
  ]),
)

test("conditions that exclude each other give no warning, and others do", () =>
  expectSurprises("utilities", [
    'const wide = "w-8", narrow = "w-2", tall = "«h-8", short = "h-2"',
    "const A = ({ open }) => cx(open && wide, !open && narrow)",
    'const B = ({ size }) => cx(size === "lg" && wide, size === "sm" && "w-1")',
    'const C = ({ size, open }) => cx(open && size !== 1 ? wide : "", { "w-1": size === 1 })',
    "const D = ({ open, busy }) => cx(open && tall, !busy && short)",
    'const E = ({ size }) => cx(!size && wide, size === "sm" && narrow)',
    'const high = "«m-8", low = "m-2"',
    "const F = ({ size }) => cx(!size && high, size === 0 && low)",
  ]))
