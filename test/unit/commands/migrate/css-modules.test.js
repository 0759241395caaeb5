import { afterAll, beforeAll, expect, test } from "vitest"
import { convertCssModules } from "../../../../dist/src/commands/migrate/css-modules/convert.js"
import { Workspace } from "../../../../dist/src/commands/shared/workspace.js"
import { positionOf } from "../../../../dist/src/compiler/errors/diagnostic.js"
import { createImportResolver } from "../../../../dist/src/compiler/scan/resolve.js"
import { scan } from "../../../../dist/src/compiler/scan/scan.js"
import { scopeOf } from "../../../../dist/src/compiler/scan/scope.js"
import { Tailwind } from "../../../../dist/src/compiler/tailwind/tailwind.js"
import { project } from "../../../support/fixtures.js"
import { createProject, FEW_COLORS } from "../../../support/project.js"

// Tailwind takes seconds to prepare its canonical names, so the tests share one.
const home = createProject()
const load = (options = "") =>
  Tailwind.load(home.path("app.css"), {
    css: `@import "tailwindcss" ${options};${FEW_COLORS}`,
    dependencies: new Map(),
  })
let shared
beforeAll(async () => {
  shared = await load()
})
afterAll(() => home.remove())

/** The files that change, `null` for a deleted one, and the notes with their lines. */
function convert(files, { tailwind = shared, folder = "" } = {}) {
  const app = project(files)
  const found = scan(scopeOf(app))
  const workspace = new Workspace(app.path(folder), found, tailwind, createImportResolver())
  const { drafts, notes } = convertCssModules(workspace)
  const nameOf = ({ file }) => file.slice(app.root.length + 1)
  return {
    files: Object.fromEntries(drafts.map((d) => [nameOf(d.source), d.deleted ? null : d.text()])),
    notes: notes.map(
      ({ place, reason }) => `${nameOf(place.source)}:${positionOf(place).line} ${reason}`,
    ),
  }
}

const STYLES = 'import s from "./a.module.css"\n'
const TW = 'import { tw } from "tailfold/macro"\n'
const view = (value) => `export default <p className={${value}} />\n`
const simple = (css, others) => ({ "a.module.css": css, "a.jsx": STYLES + view("s.a"), ...others })
const listOf = ({ files }) => /tw`(.*)`/.exec(files["a.jsx"])?.[1]

test.each([
  [
    ".a { margin-left: 0.25rem; display: flex; font-weight: 700; width: 100% }",
    "ml-1 flex font-bold w-full",
  ],
  [".a { margin: 4px }", "m-[4px]"],
  [".a:focus-visible { top: 0 } .a:hover { left: 0 }", "focus-visible:top-0 [&:hover]:left-0"],
  [".a::after { top: 0 }", "[&::after]:top-0"],
  [
    "@media (min-width: 48rem) { .a { top: 0 } } @media print { .a { left: 0 } }",
    "md:top-0 print:left-0",
  ],
  ["@media (min-width: 700px) { .a { top: 0 } }", "min-[700px]:top-0"],
  [".a:hover { order: 1 } .a:active { order: 2 }", "[&:hover:not(:active)]:order-1 active:order-2"],
  [
    ".b { order: 1; top: 0 } .a { composes: b; composes: c from global; order: 2 }",
    "top-0 order-2 .c",
  ],
])("%s becomes %s", (css, list) => {
  const result = convert(simple(css))
  expect(listOf(result)).toBe(list)
  expect(result.files["a.module.css"]).toBe(null)
  expect(result.notes).toEqual([])
})

test("works under a prefix, and with a Tailwind that cannot canonicalize", async () => {
  const tailwind = await load("prefix(tw)")
  const files = simple(".a { margin: 1rem } .a:focus { top: 0 }")
  expect(listOf(convert(files, { tailwind }))).toBe("tw:m-4 tw:focus:top-0")
  tailwind.system.canonicalizeCandidates = undefined
  expect(listOf(convert(files, { tailwind }))).toBe("tw:[margin:1rem] tw:[&:focus]:[top:0]")
})

test("keeps comments, formatting and the rules that stay", () => {
  const crlf = (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`
  const { files, notes } = convert({
    "a.module.css": crlf(`/* Header */

/* The card */
.a {
  top: 0; /* flush */
}

.a,
.b {
  left: 0;
}

@media print {
  .a { order: 1 }
}

/* Unused */
.c { top: 0 }
`),
    "a.jsx": crlf(
      `'use client';\nimport s from './a.module.css';\n\n/** Mine */\nexport default <p className={s.a} id={s.b} />;\n`,
    ),
  })
  expect(files).toEqual({
    "a.module.css": crlf("/* Header */\n\n.b {\n  left: 0;\n}\n\n/* Unused */\n.c { top: 0 }\n"),
    "a.jsx": crlf(`'use client';
import s from './a.module.css';
import { tw } from 'tailfold/macro';

// The card
// flush
const aClass = tw\`top-0 left-0 print:order-1\`;

/** Mine */
export default <p className={aClass} id={s.b} />;
`),
  })
  expect(notes).toEqual([
    expect.stringMatching(/^a.jsx:5 `.b` stays in .*does not go straight into a `className`/),
    expect.stringMatching(/^a.module.css:18 `.c` stays in .*nothing uses it/),
  ])
})

test("an emptied module goes with every import of it", () => {
  const others = { "b.jsx": STYLES + view("s?.a"), "c.js": `${STYLES}export const c = 1\n` }
  expect(convert(simple(".a { top: 0 }", others)).files).toEqual({
    "a.module.css": null,
    "a.jsx": TW + view("tw`top-0`"),
    "b.jsx": TW + view("tw`top-0`"),
    "c.js": "export const c = 1\n",
  })
})

test.each([
  [".a .b { top: 0 }", {}, "joins classes of the module"],
  ["p:not(.a) { top: 0 }", {}, "inside `:not()`"],
  ["#b .a { top: 0 }", {}, "needs the module's `#b`"],
  [".a :global .b { top: 0 }", {}, "stays"],
  [".a { animation: spin 1s }", {}, "name of an animation"],
  [".a { background: url(./a.png) }", {}, "relative `url()`"],
  ["@value brand: red; .a { color: brand }", {}, "`brand` is a `@value`"],
  ["@layer mine { .a { top: 0 } }", {}, "stands in `@layer mine`"],
  ["@media (--narrow) { .a { top: 0 } }", {}, "stands in `@media (--narrow)`"],
  [".a { @apply flexx }", {}, "no utility `flexx`"],
  ['.a { content: "`" }', {}, "no utility gives"],
  [".a { composes: b }", {}, "cannot be found"],
  [".a { top: 0 } .b { composes: a }", {}, "`.b` composes it"],
  [".a { top: 0 } :global(body) { margin: 0 }", {}, "global rules loaded"],
  [".a { top: 0", {}, "does not parse"],
  [".a { top: 0 }", { "b.jsx": STYLES + view("s[name]") }, "without a fixed class name"],
  [".a { top: 0 }", { "b.js": `${STYLES}document.body.classList.add(s.a)` }, "className"],
  [".a { top: 0 }", { "b.jsx": STYLES + view("join(s.a)") }, "cannot be followed"],
  [".a { top: 0 }", { "b.js": 'export { default } from "./a.module.css"' }, "another way"],
  [".a { top: 0 }", { "b.js": 'import s from "~/a.module.css"' }, "may load it"],
  [".a { top: 0 }", { "b.js": `${STYLES}(` }, "does not parse"],
  [".a { top: 0 }", { "b.vue": `<script>${STYLES}</script>` }, "may use it too"],
  [".a { top: 0 }", { "b.css": "* { inset: 1px }" }, "`*` in"],
])("%s stays, case %#", (css, others, reason) => {
  const { files, notes } = convert(simple(css, others))
  expect(files).toEqual({})
  expect(notes.join("\n")).toContain(reason)
})

test.each([
  ['import clsx from "clsx"', '<p className={clsx(s.a, { "top-1": on })} />'],
  ['import clsx from "clsx"', '<p className={clsx("top-1", { [s.a]: on })} />'],
  ['import { Slot } from "radix-ui"', '<Slot className="top-1"><p className={s.a} /></Slot>'],
  [
    'const P = ({ classes }) => <p className={"top-1 " + classes.p} />',
    "<P classes={{ p: s.a }} />",
  ],
  ["", '<ul className={"*:top-1"}><li className={s.a} /></ul>'],
])("a class stays beside a plain utility: %s %s", (head, element) => {
  const { files, notes } = convert({
    "a.module.css": ".a { top: 0 }",
    "a.jsx": `${STYLES}${head}\nexport default (on) => ${element}`,
  })
  expect(files).toEqual({})
  expect(notes).toEqual([expect.stringMatching(/meets `(?:\*:)?top-1`/)])
})

test("a class stays if a file outside the migrated folder uses it", () => {
  const files = {
    "src/a.module.css": ".a { top: 0 }",
    "b.jsx": `import s from "./src/a.module.css"\n${view("s.a")}`,
  }
  const result = convert(files, { folder: "src" })
  expect(result.files).toEqual({})
  expect(result.notes).toEqual([expect.stringContaining("outside the folder")])
})

test("asks for a look where it cannot see what a class meets", () => {
  const { notes } = convert({
    "a.module.css": ".a p { top: 0 } .b { left: 0 } .c { order: 1 }",
    "a.jsx": `${STYLES}import { Box } from "kit"
      export default (props) => <div className={s.a}>{props.children}<Box className={s.b} />
        <i className={s.c + " " + pick("order-2")} /></div>`,
  })
  expect(notes).toEqual([
    expect.stringContaining("`.a` styles other elements"),
    expect.stringContaining("`.b` goes to a component whose source was not found"),
    expect.stringContaining("`.c` shares an element with classes that cannot be followed"),
  ])
})
