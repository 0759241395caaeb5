import fs from "node:fs"
import { expect, test } from "vitest"
import { check } from "../../../../dist/src/commands/check/check.js"
import { project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"

/** Checks lines of code in which « marks each utility that must be warned of. */
async function expectWarnings(lines, layer = "components") {
  const marked = lines.flatMap((line, index) =>
    [...line.matchAll(/«/g)].map((match, count) => `${index + 2}:${match.index - count + 1}`),
  )
  const { diagnostics } = await check(
    project({
      "index.jsx": IMPORT + lines.join("\n").replaceAll("«", ""),
      "package.json": { name: "app", tailfold: { layer } },
    }),
  )
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([])
  expect(diagnostics.map(({ line, column }) => `${line}:${column}`)).toEqual(marked)
  return diagnostics.map(({ message }) => message)
}

test("warns of utilities that can never win", async () => {
  const messages = await expectWarnings([
    "tw`«p-4 flex p-2`",
    "tw`«size-4 w-2 h-2`",
    "tw`«flex p-1 flex`",
    "tw`px-2 py-2 «p-4`",
    "tw`«hover:focus:p-1 focus:hover:p-2`",
    "tw`p-1! «md:hover:px-2`",
    "tw`«bg-red-500/50 bg-white`",
    "tw`«*:m-1 *:mx-2 *:my-2`",
    'cx("«block p-1 hidden")',
    'variants({ variants: { size: { sm: "«h-8 h-9" } } })',
    'const shared = "«m-1 m-2"; tw`${shared} flex`; tw`${shared}`',
  ])
  expect(messages.slice(0, 3)).toEqual([
    "`p-4` can never win: in this list, `p-2` always replaces it.",
    "`size-4` can never win: in this list, `w-2`, `h-2` always replace it.",
    "`flex` is written again later in this list.",
  ])
})

test("does not warn of a utility that can win somewhere", () =>
  expectWarnings([
    "tw`px-2 p-4 hover:p-1 md:p-1`",
    "tw`ms-2 ml-4 ps-1 pl-2 rounded-s-sm rounded-l-lg`",
    "tw`px-2 pl-1 pr-1`",
    "tw`text-sm leading-6 shadow-lg ring-2 shadow-red-500 blur-sm grayscale`",
    "tw`translate-x-1 translate-y-1 transition duration-75 ease-in`",
    "tw`p-1! before:p-2 *:p-3 space-x-1 mx-2`",
    "tw`p-4 px-2!`",
    'const base = "p-4 flex"; tw`${base} p-2`',
    'const made = tw`m-4`; cx(made, "m-1")',
    'cx("p-4", window.open && "p-2"); tw`p-4 ${window.open ? "p-2" : ""}`',
    'variants({ base: "p-4", variants: { size: { sm: "p-1" } } })',
  ]))

test("under utilities, a list of cx is merged in full and one of tw is not", () =>
  expectWarnings(['cx("«px-2 p-4")', 'cx("«leading-6 text-sm")', "tw`px-2 p-4`"], "utilities"))

test("reports the errors of every file, as text and as JSON, and writes nothing", () => {
  const app = project({
    "src/a.js": `${IMPORT}tw\`flexx p-1 p-2\``,
    "lib/b.js": `${IMPORT}export const f = (n) => tw\`p-\${n}\``,
  })
  const listing = () => fs.readdirSync(app.root).join()
  const before = listing()
  const text = app.cli(["check"])
  expect(text.stderr).toMatch(/lib\/b.js:2:.*src\/a.js:2:4/s)
  expect(text.stdout).toContain("2 errors and 1 warning")
  expect(text.status).toBe(1)
  expect(JSON.parse(app.cli(["check", "src", "--json"]).stdout)).toEqual({
    errors: 1,
    warnings: 1,
    fixed: [],
    diagnostics: [
      {
        severity: "error",
        message: "Tailwind has no utility `flexx`. Did you mean `flex`?",
        hint: "To keep a class of your own, write `.flexx`.",
        file: "src/a.js",
        line: 2,
        column: 4,
        fixable: false,
      },
      expect.objectContaining({ severity: "warning", column: 10 }),
    ],
  })
  expect(listing()).toBe(before)
})

test("passes with warnings, and gives JSON even when it cannot start", () => {
  const app = project("tw`p-1 p-2`")
  expect(app.cli(["check"]).status).toBe(0)
  const { stdout, status } = app.cli(["check", "nowhere", "--json"])
  expect(JSON.parse(stdout).diagnostics).toMatchObject([{ file: null, line: null, column: null }])
  expect(status).toBe(1)
})
