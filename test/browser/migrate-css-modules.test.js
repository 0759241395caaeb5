import fs from "node:fs"
import { compile } from "@tailwindcss/node"
import { build } from "esbuild"
import fc from "fast-check"
import { renderToStaticMarkup } from "react-dom/server"
import { buildCss, transform } from "tailfold"
import { expect, test, vi } from "vitest"
import { migrate } from "../../dist/src/commands/migrate/migrate.js"
import { useBrowser } from "../support/browser.js"
import { evaluate, plainCss } from "../support/compile.js"
import { project } from "../support/fixtures.js"
import { ENTRY, FEW_COLORS, IMPORT } from "../support/project.js"
import { compareStyles, createStateForcer } from "../support/styles.js"

const { open } = useBrowser()
vi.setConfig({ testTimeout: 240_000 })

/** Builds with esbuild's own CSS Modules, and shows the default export of index.jsx. */
async function show(app) {
  const setup = (bundler) => {
    bundler.onLoad({ filter: /\.jsx$/ }, ({ path: filename }) => {
      const result = transform(fs.readFileSync(filename, "utf8"), { filename })
      return result && { contents: result.code, loader: "jsx" }
    })
    bundler.onLoad({ filter: /applied\.module\.css$/ }, async ({ path }) => {
      const options = { base: app.root, onDependency() {} }
      const compiler = await compile(fs.readFileSync(path, "utf8"), options)
      return { contents: compiler.build([]), loader: "local-css" }
    })
  }
  const { outputFiles } = await build({
    entryPoints: [app.path("index.jsx")],
    outdir: "out",
    bundle: true,
    logLevel: "error",
    write: false,
    format: "cjs",
    jsx: "automatic",
    external: ["react"],
    plugins: [{ name: "app", setup }],
  })
  const [js, modules] = outputFiles.map(({ text }) => text)
  const html = renderToStaticMarkup(evaluate(js).default)
  const plain = await plainCss(app, html.replaceAll("&amp;", "&").split(/[\s"]/))
  return open(plain + (await buildCss({ root: app.root })).css + (modules ?? ""), html)
}

/** Migrates, requires the same computed styles in every state, and returns the classes that stay. */
async function expectSameStyles(files) {
  const app = project(files)
  const before = await show(app)
  const { workspace, notes } = await migrate(app.root)
  for (const { file, after } of workspace.changes())
    app.write({ [file.slice(app.root.length)]: after ?? null })
  const pages = [before, await show(app)]
  const forcers = await Promise.all(pages.map((page) => createStateForcer(page, "body *")))
  for (const [width, states] of [
    [1280, []],
    [1280, ["hover"]],
    [900, ["hover", "active"]],
    [768, ["hover", "focus"]],
    [600, ["hover", "active", "focus"]],
  ]) {
    await Promise.all(pages.map((page) => page.resize(width)))
    await Promise.all(forcers.map((force) => force(states)))
    expect((await compareStyles(...pages)).differences, `${states} at ${width}px`).toEqual([])
  }
  expect((await migrate(app.root)).workspace.changes()).toEqual([])
  return notes.flatMap(({ reason }) => /^`\.([\w-]+)` stays/.exec(reason)?.[1] ?? []).sort()
}

test("states, pseudo-elements, media queries and composes keep their styles", async () => {
  const staying = await expectSameStyles({
    // With this font size, a px that became a rem would show.
    "app.css": `${ENTRY}${FEW_COLORS}html { font-size: 20px }\n.night { --color-white: gray }\n.own { top: 1px }`,
    "base.module.css": ".box { padding: 1rem; color: red; border-radius: 0.5rem }",
    "applied.module.css": `@reference "./app.css";
      .applied { @apply px-2 p-4 md:flex; margin: 1px; &:hover { @apply font-bold } }`,
    "a.module.css": `
      .card { composes: box from "./base.module.css"; composes: own from global; color: #fff; margin-left: 4px }
      .card::after { width: 2rem }
      .card:before { content: "a_b c"; font: 700 1em / 2 "Times New Roman", serif }
      .card > b, :global(.night) .card[data-open="true"] { opacity: .5 }
      .button { padding-left: 1px; padding: 2px 4px; padding-top: 0; line-height: 1.5; --my_size: 3px; width: calc(var(--my_size) * 9) }
      .button:hover { color: red }
      .button:focus { color: green }
      .button:active { color: blue }
      .button:disabled { color: gray }
      .grid { display: grid; gap: 3rem; grid-template-columns: repeat(3, minmax(0, 1fr)); height: 9px !important }
      @media (max-width: 900px) { .grid { gap: 2rem; height: 1px } }
      @media (max-width: 600px) { .grid { gap: 1rem } }
      @media (min-width: 48rem) { .grid { order: 1; z-index: 1 } }
      @media (min-width: 1000px) { .grid { order: 2 } }
      .grid { z-index: 2 }
      .nested { color: red; background: color-mix(in srgb, currentColor 8%, transparent); &:hover { @media (min-width: 800px) { color: blue } } i { top: 1px } }
      .sides { border: 1px solid red; border-top: none }
      .fallback { width: 10px; width: -moz-available }`,
    "index.jsx": `import s from "./a.module.css"
      import { applied } from "./applied.module.css"
      export default <div className="night">
        <p className={s.card} data-open><b>a</b></p>
        <button className={s.button} /><button className={s["button"]} disabled />
        <div className={s.grid} /><div className={s.nested}><i /></div>
        <div className={s.sides} /><div className={s.fallback} /><div className={applied} />
      </div>`,
  })
  expect(staying).toEqual(["fallback", "sides"])
})

test("a class still wins and loses against whatever else styles its element", async () => {
  const staying = await expectSameStyles({
    "app.css": `${ENTRY}${FEW_COLORS}a { color: green }\n@layer base { u { color: green } }`,
    "a.module.css": `
      .link, .underlined { color: red }
      .padded, .beside, .handed, .offered, .toCompiled { padding: 7px }
      .spaced { margin-bottom: 7px }
      .icon { width: 7px }
      .prose em { color: red }
      .tab { color: red } .tab:hover { color: green } .on { color: blue }
      .early { top: 1px } .late { top: 2px }
      .small { left: 1px } .large { left: 2px }
      .busy { animation: spin 1s; right: 1px } .calm { right: 2px }
      @keyframes spin { to { opacity: 0 } }`,
    "ui/index.js": 'export * from "./parts.jsx"',
    "ui/parts.jsx": `${IMPORT}import { memo } from "react"
      import s from "../a.module.css"
      const look = variants({ base: "p-1 hover:p-2 [&_svg]:size-9" })
      export const Button = (props) => <button {...props} className={look({ className: props.className })} />
      export const Plain = memo(({ className }) => <div className={\`p-1 \${className}\`} />)
      export const Open = ({ className }) => <div className={cx(s.offered, className)} />`,
    "index.jsx": `${IMPORT}import s from "./a.module.css"
      import { Button, Open, Plain } from "./ui/index.js"
      const yes = Math.PI > 0
      const sizes = { small: s.small, large: s.large }
      export default <div>
        <a className={s.link} /><u className={s.underlined} />
        <p className={\`\${s.padded} p-1\`} /><p className={\`\${s.beside} m-1\`} />
        <Plain className={s.handed} /><Open className="px-1" />
        <Button className={s.toCompiled}><svg className={s.icon} /></Button>
        <div className="space-y-4"><p className={s.spaced} /><p /></div>
        <div className={s.prose}><em className="text-white" /></div>
        <p className={cx(s.tab, { [s.on]: yes })} />
        <p className={[s.late, s.early].join(" ")} />
        <p className={sizes[yes ? "small" : "large"]} />
        <p className={cx(s.busy, s.calm)} />
      </div>`,
  })
  expect(staying).toEqual([
    "busy",
    "calm",
    "handed",
    "link",
    "offered",
    "padded",
    "prose",
    "spaced",
  ])
})

test("a class is followed as the build follows it", async () => {
  const staying = await expectSameStyles({
    "app.css": ENTRY + FEW_COLORS,
    "a.module.css": `
      .renamed, .spread, .keyed, .either, .apart { padding: 7px }
      .spaced { margin-bottom: 7px }`,
    "parts.jsx": `import s from "./a.module.css"
      const Inner = ({ look }) => <div className={\`p-1 \${look}\`} />
      export const Renamed = (props) => <Inner look={props.className} />
      export const Card = ({ className }) => <div className={className}><b className="p-1" /></div>
      export const Stack = ({ className }) => <Box className={className}><p className={s.spaced} /><p /></Box>
      const Box = (props) => <div {...props} />`,
    "index.jsx": `${IMPORT}import s from "./a.module.css"
      import { Card, Renamed, Stack } from "./parts.jsx"
      const yes = Math.PI > 0
      const Spread = ({ className }) => <p {...{ className: \`\${className} p-1\` }} />
      export default <div>
        <Renamed className={s.renamed} /><Spread className={s.spread} />
        <p className={cx({ [s.keyed]: yes }, "p-1")} />
        <p className={yes ? s.either : "p-1"} /><Card className={s.apart} />
        <Stack className="space-y-4" />
      </div>`,
  })
  expect(staying).toEqual(["renamed", "spaced", "spread"])
})

test("generated modules keep their styles, alone and in pairs", async () => {
  const rule = fc.record({
    owner: fc.constantFrom("a", "b"),
    state: fc.constantFrom("", "", "", ":hover", ":focus", ":active", ":hover:focus", " > i"),
    query: fc.constantFrom("", "", "", "max-width: 900px", "max-width: 600px", "min-width: 48rem"),
    property: fc.constantFrom("padding", "padding-left", "padding-inline-start", "order", "order"),
    mark: fc.constantFrom(...Array(9).fill(""), " !important"),
  })
  const groups = fc.sample(fc.array(rule, { minLength: 3, maxLength: 6 }), { seed: 6, numRuns: 40 })
  const css = groups.flatMap((rules, group) =>
    rules.map(({ owner, state, query, property, mark }, index) => {
      const value = index + (property === "order" ? "" : "px")
      const text = `.${owner}${group}${state.replace("> i", `> i${group}`)} { ${property}: ${value}${mark} }`
      return query ? `@media (${query}) { ${text} }` : text
    }),
  )
  const elements = groups.map((_, n) => {
    const joins = [`cx(s.a${n}, s.b${n})`, `cx(s.b${n}, s.a${n})`, `s.a${n} + " " + s.b${n}`]
    return `<p className={${joins[n % 3]}}><i${n} /></p>`
  })
  const staying = await expectSameStyles({
    "app.css": ENTRY + FEW_COLORS,
    "a.module.css": css.join("\n"),
    "index.jsx": `${IMPORT}import s from "./a.module.css"\nexport default <div>${elements.join("")}</div>`,
  })
  expect(staying.length).toBeLessThan(groups.length)
})
