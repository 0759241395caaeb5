import { expect, test } from "vitest"
import { check } from "../../../../dist/src/commands/check/check.js"
import { project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"

const BOX = `${IMPORT}export const Box = ({ className }) => <p className={cx("bg-black hover:bg-[red]", className)} />`

/** Fixes files of which each is given as [before, after], or as a text that must stay. */
async function expectFixes(files, warningsLeft) {
  const side = (index) =>
    Object.fromEntries(
      Object.entries(files).map(([name, texts]) => [name, [texts].flat().at(index)]),
    )
  const app = project({ "box.jsx": BOX, ...side(0) })
  const { diagnostics } = await check({ root: app.root, fix: true })
  const read = Object.fromEntries(Object.keys(files).map((name) => [name, app.read(name)]))
  expect(read).toEqual(side(-1))
  expect(diagnostics.map(({ severity }) => severity)).toEqual(Array(warningsLeft).fill("warning"))
  expect((await check({ root: app.root, fix: true })).fixed).toEqual([])
}

test("wraps strings in tw, and imports it in the file's style", () =>
  expectFixes(
    {
      "windows.jsx": [
        "\uFEFFimport {Box} from './box.jsx'; // ours\r\n<Box className='bg-white cta group' />;\r\n<Box className={on ? 'bg-[blue]' : ''} />;\r\n",
        "\uFEFFimport {Box} from './box.jsx'; // ours\r\nimport {tw} from 'tailfold/macro';\r\n<Box className={tw`bg-white .cta group`} />;\r\n<Box className={on ? tw`bg-[blue]` : ''} />;\r\n",
      ],
      "taken.jsx": [
        'import { cx } from "tailfold/macro"\nconst tw = 1, sizes = { lg: "p-4" }\nexport default (size) => cx(sizes[size], "p-2")',
        'import { cx, tw as tw2 } from "tailfold/macro"\nconst tw = 1, sizes = { lg: tw2`p-4` }\nexport default (size) => cx(sizes[size], "p-2")',
      ],
    },
    0,
  ))

test("joins templates and sums with cx, and goes on until nothing is left", () => {
  const lists = "const a = tw`p-4`, b = tw`p-2`"
  return expectFixes(
    {
      "a.jsx": [
        `import { tw } from "tailfold/macro"\n${lists}, c = "p-8"\nconst x = [<p className={\`\${c} \${b} cta\`} />, <p className={a + " " + b} />]`,
        `import { tw, cx } from "tailfold/macro"\n${lists}, c = tw\`p-8\`\nconst x = [<p className={cx(c, b, ".cta")} />, <p className={cx(a, b)} />]`,
      ],
    },
    0,
  )
})

test("leaves a string that may be more than classes", () => {
  const use = 'export default cx(base, "p-2")'
  return expectFixes(
    {
      "exported.js": `${IMPORT}export const base = "p-4"; ${use}`,
      "logged.js": `${IMPORT}const base = "p-4"; console.log(base); ${use}`,
      "compared.js": `${IMPORT}const base = "p-4"; if (base === name) stop(); ${use}`,
      "escaped.js": `${IMPORT}const base = "p-4\\tflex"; ${use}`,
      "literal.ts": `${IMPORT}const base = "p-4" as const; ${use}`,
      "glued.jsx": `${IMPORT}const a = tw\`p-4\`, b = tw\`p-2\`, c = <p className={\`\${a} \${b} is-\${name}\`} />`,
      "read.jsx": `${IMPORT}const B = ({ baseClass }) => baseClass.includes("p-") && cx(baseClass, "p-2"), c = <B baseClass="p-4" />`,
    },
    7,
  )
})

test("puts back a file whose fix the build objects to, and keeps the others", () =>
  expectFixes(
    {
      "b.js": `${IMPORT}export const b = tw\`p-2\``,
      "both-orders.js": `${IMPORT}import { b } from "./b.js"; const a = "p-4", f = (x, y) => cx(x, y); f(a, b); f(b, a)`,
      "sound.js": [
        `${IMPORT}const a = "m-4"; cx(a, "m-2")`,
        `${IMPORT}const a = tw\`m-4\`; cx(a, "m-2")`,
      ],
    },
    1,
  ))

test("the command says what it can fix, and what it fixed", () => {
  const app = project('const base = "p-4"; cx(base, "p-2")')
  expect(app.cli(["check"]).stdout).toContain("`tailfold check --fix` can fix 1 warning.")
  const result = JSON.parse(app.cli(["check", "--fix", "--json"]).stdout)
  expect(result).toEqual({ errors: 0, warnings: 0, diagnostics: [], fixed: ["index.jsx"] })
})
