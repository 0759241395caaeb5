import fc from "fast-check"
import { expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { project } from "../support/fixtures.js"
import { CN, compareInStates, migrateProject, renderApp, UTILS } from "../support/migration.js"

const { newPage } = useBrowser()

const HEAD = `${CN}import { cva } from "class-variance-authority"
import clsx from "clsx"
import { tv } from "tailwind-variants"
`

// Few properties, so that most lists contradict each other in some way.
const UTILITIES =
  `p-1 p-4 px-2 px-6 pl-3 hover:p-5 md:px-8 focus:pl-0 p-7! m-1 mb-0 mb-3 size-4 h-8 w-6
  text-sm text-xl text-[13px] leading-none leading-8 md:text-lg bg-red-500 bg-sky-500 hover:bg-white
  flex block truncate whitespace-normal *:p-2 space-y-2 [&_i]:size-9 [&_i:not([class*='size-'])]:w-3 own`.split(
    /\s+/,
  )

/** Ways to write a component `C` and to use it, each with four lists. */
const SHAPES = [
  (a, b, c, d) => [
    `const v = cva([${a}, ${b}], { variants: { s: { x: "" } }, compoundVariants: [{ s: "x", class: ${c} }] })
    const C = ({ s, className }) => <i className={cn(v({ s }), className)} />`,
    `<C s="x" /><C className=${d} />`,
  ],
  (a, b, c, d) => [
    `const C = ({ on, className }) => <i className={cn(${a}, on && ${b}, className)} />`,
    `<C on className=${c} /><C className=${d} />`,
  ],
  (a, b, c, d) => [
    `const C = ({ on, className }) => <i className={clsx(${a}, on && ${b}, className)} />`,
    `<C on className=${c} /><C className=${d} />`,
  ],
  (a, b, c, d) => [
    `const C = ({ className }) => <i className={cn(${a}, className, ${b})} />`,
    `<C className=${c} /><C className={cn(${d})} />`,
  ],
  (a, b, c, d) => [
    `const C = ({ className }) => <i className={\`\${${a}} \${className}\`} />`,
    `<C className={cn(${b}, ${c})} /><C className=${d} />`,
  ],
  (a, b, c, d) => [
    `const v = cva(${a}, { variants: { s: { x: ${b}, y: ${c} } } })
    const C = ({ s, className }) => <i className={cn(v({ s, className }))} />`,
    `<C s="x" className=${d} /><C s="y" /><i className={v({ s: "x" })} />`,
  ],
  (a, b, c, d) => [
    `const p = tv({ base: ${a}, variants: { on: { false: ${b} } } })
    const v = tv({ extend: p, base: ${c} })`,
    `<i className={v()} /><i className={v({ on: true, class: ${d} })} />`,
  ],
  (a, b, c, d) => [
    `const v = tv({ slots: { root: ${a}, icon: ${b} }, variants: { on: { true: { icon: ${c} } } } })
    const C = ({ on, className }) => { const { root, icon } = v({ on }); return <b className={root()}><i className={icon({ className })} /></b> }`,
    `<C on className=${d} /><C />`,
  ],
  (a, b, c, d) => [
    `const K = { x: ${a}, y: ${b} }
    const C = ({ k, inner }) => <i className={cn(K[k], ${c}, inner)} />`,
    `<C k="x" inner={cn(${d})} /><C k="y" /><i className={K.x} />`,
  ],
  (a, b, c, d) => [
    `const C = ({ children }) => <b className={cn(${a})}>{children}</b>
    const D = () => <i className={cn(${b})} />`,
    `<C><i className=${c} /><D /></C><b className=${d}><D /><D /></b>`,
  ],
  (a, b, c, d) => [
    `const D = ({ className }) => <i className={cn(${a}, className)} />
    const C = ({ className }) => <D className={cn(${b}, className)} />`,
    `<C className=${c} /><C className={"" + ${d}} />`,
  ],
]

function randomFiles(seed, count) {
  const list = fc.uniqueArray(fc.constantFrom(...UTILITIES), { minLength: 1, maxLength: 3 })
  const cases = fc.sample(fc.tuple(list, list, list, list), {
    seed,
    numRuns: count,
    unbiased: true,
  })
  const files = cases.map((lists, index) => {
    const [code, uses] = SHAPES[index % SHAPES.length](
      ...lists.map((each) => `"${each.join(" ")}"`),
    )
    return [
      `c${index}.jsx`,
      `${HEAD}${code}\nexport default <div data-label="c${index}.jsx">${uses}</div>\n`,
    ]
  })
  const imports = files.map(([name], index) => `import c${index} from "./${name}"\n`)
  const view = files.map((_, index) => `{c${index}}`).join("")
  return {
    ...Object.fromEntries(files),
    "index.jsx": `${imports.join("")}export default <>${view}</>`,
  }
}

/** Migrates a project, and compares its elements before and after. */
async function migrateAndCompare(app) {
  const documents = [await renderApp(app)]
  const notes = await migrateProject(app)
  documents.push(await renderApp(app))
  const pages = [await newPage(), await newPage()]
  for (const [side, page] of pages.entries()) {
    // Without a layout of their own, the cases cannot move each other.
    await page.setContent(documents[side].replace("<style>", "<style>[data-label]{display:none}"))
  }
  return { ...notes, ...(await compareInStates(pages, "i, b", ["rest", "hover", "focus"])) }
}

test("random components look the same after a migration, or have a note", async () => {
  const files = randomFiles(Number(process.env.SEED ?? 2), 150)
  const app = project({ "utils.js": UTILS, ...files })
  const { left, checks, differences } = await migrateAndCompare(app)
  const filesOf = (notes) => new Set(notes.map((note) => note.split(":")[0]))
  const warned = filesOf(checks.filter((note) => /Now it does not|now it applies/.test(note)))
  const silent = differences.filter(({ label }) => !warned.has(label))
  const [first] = silent
  expect(silent.slice(0, 3), first && files[first.label] + app.read(first.label)).toEqual([])

  expect(warned.size).toBeLessThan(20)
  expect(filesOf(left).size).toBeLessThan(30)
  expect((await migrateProject(app)).changed).toEqual([])
}, 240_000)

test("overrides from real projects are converted, and look the same", async () => {
  const app = project({
    "utils.js": UTILS,
    "app.css":
      '@import "tailwindcss";\n@layer components { h2 { font-size: 30px } .panel { padding: 1px } }',
    "index.jsx": `${CN}import { cva } from "class-variance-authority"
const Label = ({ className }) => <i className={cn("leading-none", className)} />
const Box = ({ className }) => <i className={cn("p-4", className)} />
const button = cva("gap-2", { variants: { size: { sm: "gap-1.5" } } })
export default <div data-label="cases">
  <Label className="text-sm leading-none md:text-lg" /><Box className="sr-only" /><Box className="px-2 p-1" />
  <h2 className={cn("text-sm")}><b /></h2><b className={cn("panel p-2")} /><b className={button({ size: "sm" })} />
</div>`,
  })
  const { left, differences } = await migrateAndCompare(app)
  expect([left, differences, app.exists("utils.js")]).toEqual([[], [], false])
})

test("a string that a converted call shares with a tv option which stays looks the same in both", async () => {
  const app = project({
    "utils.js": UTILS,
    // Tailwind is only shown the .jsx files.
    "sizes.jsx": 'export const small = "p-1"\n',
    "index.jsx": `${CN}import { tv } from "tailwind-variants"
import { small } from "./sizes.jsx"
const kept = tv({ base: "p-4", variants: { size: { sm: small } } })
export const keys = kept.variantKeys
export default <div data-label="cases">
  <i className={kept({ size: "sm" })} /><i className={cn("p-6", small)} /><i className={cn(small, "p-0")} />
</div>`,
  })
  expect((await migrateAndCompare(app)).differences).toEqual([])
  expect(app.read("index.jsx")).toContain("const kept = tv(")
  expect(app.read("index.jsx")).toContain('cx("p-6", small)')
})
