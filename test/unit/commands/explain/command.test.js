import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest"
import { explain } from "../../../../dist/src/commands/explain/explain.js"
import { formatExplanation } from "../../../../dist/src/commands/explain/format.js"
import { findLibraries } from "../../../../dist/src/commands/explain/libraries.js"
import { namesIn } from "../../../../dist/src/commands/explain/names.js"
import { Project } from "../../../../dist/src/compiler/project.js"
import { load } from "../../../support/compile.js"
import { project } from "../../../support/fixtures.js"
import { buildLibrary, libraryFiles } from "../../../support/libraries.js"
import { createProject, IMPORT } from "../../../support/project.js"

test.each([
  ["tfabcd p-0.5 group/row", ["tfabcd", "p-0.5", "group/row"]],
  ['class="tfabcd [&amp;>a]:p-1"', ["tfabcd", "[&>a]:p-1"]],
  ["class=tfabcd flex", ["tfabcd", "flex"]],
  [`<a id="x" class="tfabcd after:content-['a']">`, ["tfabcd", "after:content-['a']"]],
  [".tfabcd", ["tfabcd"]],
  ["button#save.tfabcd.flex", ["tfabcd", "flex"]],
  [
    ":where(.tfabcd):hover, :where(.tfefgh) > :not(:last-child) { margin: 0 }",
    ["tfabcd", "tfefgh"],
  ],
  [".hover\\:p-0\\.5:hover", ["hover:p-0.5"]],
  ['"tfabcd",\u00a0tfabcd', ["tfabcd"]],
])("reads the names in %s", (pasted, names) => expect(namesIn(pasted)).toEqual(names))

let app
let compiled
let x
beforeAll(async () => {
  app = createProject({
    "base.js": `${IMPORT}export const imported = tw\`p-7\``,
    "index.jsx": `${IMPORT}import { imported } from "./base.js"
export const button = variants({
  base: "px-4 hover:px-5 group",
  variants: { size: { sm: "p-1", "x-l": "p-2" } },
  responsive: { size: ["md"] },
})
export const child = variants({ extend: button, base: "px-9" })
export const caller = tw\`px-3\`
export const other = tw\`px-6\`
export const high = tw.level(1)\`px-8\`
export const forced = cx("px-0!")
export const called = button({ className: tw\`px-11\` })
export const built = cx(imported, "p-10")
const Box = ({ className }) => <div className={cx("m-1", className)} />
export const handed = () => Box(<Box className={cx("m-2")} />.props).props.className
`,
  })
  compiled = (await new Project({ root: app.root }).build()).compiled
  x = await load(app)
})
afterAll(() => app.remove())

/** For each outcome: the winner, the first loser and the rule. */
const rulings = (...classes) =>
  explain(compiled, classes.join(" ")).outcomes.map(
    ({ winner, losers, reasons: [{ rule, reason }] }) =>
      `${winner.utility} > ${losers[0].utility}: ${rule ?? reason}`,
  )

test("names the rule that decided", () => {
  expect(rulings(x.button({ size: "sm" }))).toEqual(["p-1 > px-4: 2", "hover:px-5 > p-1: 2"])
  expect(rulings(x.button(), x.caller)).toEqual(["px-3 > px-4: 3", "hover:px-5 > px-3: 2"])
  expect(rulings(x.called)[0]).toBe("px-11 > px-4: 4")
  expect(rulings(x.child())[0]).toBe("px-9 > px-4: 4")
  expect(rulings(x.built)).toEqual(["p-10 > p-7: 4"])
  expect(rulings(x.handed())).toEqual(["m-2 > m-1: 4"])
  expect(rulings(x.button(), x.high)).toEqual(["px-8 > px-4: 5", "px-8 > hover:px-5: 5"])
  expect(rulings(x.high, "px-1")).toEqual(["px-1 > px-8: 6"])
  expect(rulings(x.forced, "px-1")).toEqual(["px-0! > px-1: `!important` wins"])
  expect(rulings("px-1", "p-2")).toEqual(["px-1 > p-2: Tailwind's own order decides"])
  expect(rulings(x.caller, x.other)[0]).toContain("no rule orders these two")
})

test("explains responsive classes, their markers and kept tokens", () => {
  const classes = x.button({ size: { base: "sm", md: "x-l" } })
  const text = formatExplanation(explain(compiled, classes))
  expect(text).toContain("the responsive prop `size` is `x-l` at `md`")
  expect(text).toContain("group  a kept token")
  expect(text).toMatch(/padding-inline {2}below 768px\n +wins {2}p-1 /)
  expect(text).toMatch(/padding-inline {2}from 768px\n +wins {2}p-2 /)
})

test("prints a class's place, level, utilities and CSS", () => {
  const { stdout, status } = app.cli(["explain", `:where(.${x.high})`, "mine", "--", "-mt-2"])
  expect(stdout).toContain(`${x.high}  tw, level 1, at index.jsx:11:33
  px-8

  :where(.${x.high}) {
    padding-inline: calc(var(--spacing) * 8);
  }

mine  neither a compiled class nor a Tailwind utility

-mt-2  a plain Tailwind utility`)
  expect(status).toBe(0)
})

test("fails for a compiled name that the project does not have", () => {
  const { stdout, status } = app.cli(["explain", x.high.slice(0, -1)])
  expect(stdout).toContain(`not a class of this project. Did you mean \`${x.high}\`?`)
  expect(status).toBe(1)
})

test("explains the classes of a precompiled library, adopted or not", async () => {
  const code = `export const a = tw.level(9)\`p-1 m-1! data-open:top-1\`, b = tw.level(9)\`data-open:top-1\``
  const library = await buildLibrary(libraryFiles({ name: "kit" }, code))
  onTestFinished(() => library.remove())
  for (const libraries of [[], ["kit"]]) {
    const user = project({
      "package.json": { name: "app", dependencies: { kit: "*" }, tailfold: { libraries } },
      "index.jsx": `${IMPORT}import { a } from "kit"\nexport default [a, tw\`p-2 m-2! top-2\`]`,
    })
    user.link("node_modules/kit", library.root)
    const build = await new Project({ root: user.root }).build()
    const pasted = (await load(user)).default.join(" ")
    const text = formatExplanation(explain(build.compiled, pasted, findLibraries(user.root)))
    expect(text).toContain("from kit@1.0.0, level 9")
    expect(
      [...text.matchAll(/wins {2}(\S+).*\n +over {2}(\S+).*rule (\d)/g)]
        .map((m) => m.slice(1).join(" "))
        .sort(),
    ).toEqual(["m-2! m-1! 7", "p-2 p-1 7", "top-2 data-open:top-1 7"])
  }
})
