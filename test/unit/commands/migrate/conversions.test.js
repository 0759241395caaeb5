import { describe, expect, test } from "vitest"
import { load } from "../../../support/compile.js"
import { project } from "../../../support/fixtures.js"
import { CN, migrateProject, UTILS } from "../../../support/migration.js"

const CX = 'import { cx } from "tailfold/macro"\n'
const CVA = 'import { cva } from "class-variance-authority"\n'
const TV = 'import { tv } from "tailwind-variants"\n'
const BUTTON = `${CN}export const Button = ({ className }) => <b className={cn("p-2 hover:p-3", className)} />\n`

const ON_DEFAULT_LAYER = {
  "package.json": { name: "app", type: "module", tailfold: { layer: "components" } },
}

/** Migrates some files beside the usual `cn` helper, and checks that a second run changes nothing. */
async function run(files, folder) {
  const app = project({
    "utils.js": UTILS,
    ...(typeof files === "string" ? { "index.jsx": files } : files),
  })
  const { left, checks } = await migrateProject(app, folder)
  expect((await migrateProject(app, folder)).changed, "a second run").toEqual([])
  return { app, left, checks, text: app.exists("index.jsx") ? app.read("index.jsx") : undefined }
}

describe("joining functions", () => {
  test("each library's becomes cx, and its import goes", async () => {
    const imports = [
      ['import clsx from "clsx"', "clsx"],
      ['import { clsx as c } from "clsx/lite"', "c"],
      ['import classNames from "classnames"', "classNames"],
      ['import { twMerge } from "tailwind-merge"', "twMerge"],
      ['import * as merge from "tailwind-merge"', "merge.twJoin"],
      ['import { cn } from "cn"', "cn"],
      ['import { cx } from "class-variance-authority"', "cx"],
      ['import { cn } from "tailwind-variants"', "cn"],
      ['import { cn } from "./utils.js"', "cn"],
    ]
    const source = (name) => `export const f = (on) => ${name}("flex", on && "p-2")\n`
    const { app, left } = await run(
      Object.fromEntries(
        imports.map(([line, name], index) => [`${index}.js`, `${line}\n${source(name)}`]),
      ),
    )
    expect(left).toEqual([])
    for (const index of imports.keys()) expect(app.read(`${index}.js`)).toBe(CX + source("cx"))
    expect(app.exists("utils.js")).toBe(false)
  })

  test("nested calls become one, and own class names become kept tokens", async () => {
    const { text } = await run(`import clsx from "clsx"
import { twMerge } from "tailwind-merge"
export const f = (active, on) => twMerge(clsx("card group p-2", { active, open: on, "js-x m-1": on }, [\`a \${on ? "b" : ""}\`], false && "c"))
`)
    expect(
      text,
    ).toBe(`${CX}export const f = (active, on) => cx(".card group p-2", { ".active": active, ".open": on, ".js-x m-1": on }, [\`.a \${on ? ".b" : ""}\`], false && ".c")
`)
  })

  test("a name of the project's own that is put together at run time passes through", async () => {
    const { app } = await run(`${CN}export const f = (name) => cn(name && \`input-\${name}\`)\n`)
    expect((await load(app)).f("age")).toBe("input-age")
    expect(app.exists("utils.js")).toBe(false)
  })

  test("a name that is taken, or shadowed, is not used for a macro", async () => {
    const { text } =
      await run(`${CN}export const Dot = ({ cx }) => <circle cx={cx} className={cn("p-1")} />
export const other = (cn) => cn("p-1")
`)
    expect(text).toBe(`import { cx as tailfoldCx } from "tailfold/macro"
export const Dot = ({ cx }) => <circle cx={cx} className={tailfoldCx("p-1")} />
export const other = (cn) => cn("p-1")
`)
  })

  test("CommonJS stays CommonJS", async () => {
    const { app } = await run({
      "a.cjs": `const clsx = require('clsx');\nexports.f = () => clsx('p-1');\n`,
    })
    expect(app.read("a.cjs")).toBe(
      `const { cx } = require('tailfold/macro');\nexports.f = () => cx('p-1');\n`,
    )
  })

  test("line endings, a BOM, tabs, quotes, comments and directives survive", async () => {
    const lines = (...all) => `\uFEFF${all.join("\r\n")}\r\n`
    const { app, text } = await run({
      ...ON_DEFAULT_LAYER,
      "button.jsx": BUTTON,
      "index.jsx": lines(
        "'use client';",
        "",
        "import {Button} from './button.jsx'; // ours",
        "// 🎉",
        "export default <Button",
        "\tclassName='m-1",
        "\t\tp-4' />;",
      ),
      "map.js": lines("/** Sizes. */", "export const big = 'p-9 before:content-[\\'\\\\2192\\']';"),
      "use.js": `${CN}import { big } from "./map.js"\nexport default cn(/* first */ 'own after:content-[\\'a\\']', big, 'p-1')\n`,
    })
    expect(text).toBe(
      lines(
        "'use client';",
        "",
        "import {Button} from './button.jsx'; // ours",
        "import {tw} from 'tailfold/macro';",
        "// 🎉",
        "export default <Button",
        "\tclassName={tw`m-1",
        "\t\tp-4`} />;",
      ),
    )
    expect(app.read("map.js")).toBe(
      lines(
        "import { tw } from 'tailfold/macro';",
        "",
        "/** Sizes. */",
        "export const big = tw`p-9 before:content-['\\2192']`;",
      ),
    )
    expect(app.read("use.js")).toContain(
      "cx(/* first */ '.own after:content-[\\'a\\']', big, 'p-1')",
    )
  })
})

describe("literals that reach a migrated function", () => {
  test("become tw on the default layer, through wrappers, barrels, loops, defaults and class components", async () => {
    const { text, left } = await run({
      ...ON_DEFAULT_LAYER,
      "button.jsx": BUTTON,
      "ui.js": 'export * from "./button.jsx"\nexport { Button as default } from "./button.jsx"\n',
      "index.jsx": `import { Component, createElement, memo } from "react"
import Same, * as ui from "./ui.js"
const Wrapper = memo(({ className = "p-1", ...rest }) => <Same {...rest} className={className} />)
const Menu = Object.assign(() => null, { Item: (props) => <Wrapper {...props} /> })
class Old extends Component { render() { return <Same className={this.props.className} /> } }
const pad = (big) => { let size = "p-5"; if (big) size = "p-6"; return size }
export default ({ on }) => <div className="p-0">
  <ui.Button className="p-4" /><Menu.Item className={on ? "p-7" : undefined} /><Wrapper /><Old className="p-10" />
  <Same className={pad(on)} />{["p-8"].map((each) => <Same key={1} className={each} />)}
  <Same className="own" />{createElement(Same, { className: "p-9" })}
</div>
`,
    })
    expect(left).toEqual([])
    expect(text.match(/(?<=tw`)[^`]+/g).sort()).toEqual([
      "p-1",
      "p-10",
      "p-4",
      "p-5",
      "p-6",
      "p-7",
      "p-8",
      "p-9",
    ])
    expect(text).toContain('<div className="p-0">')
    expect(text).toContain('className="own"')
  })

  test("are found in components that nest widely and deeply, or hold themselves", async () => {
    const levels = Array.from({ length: 14 }, (_, level) => {
      const children = `<C${level} className="p-2" />`.repeat(5)
      return `const C${level + 1} = ({ className }) => <b className={cn("m-1", className)}>${children}</b>\n`
    })
    const { text, left } = await run(
      `${CN}const C0 = ({ className }) => <i className={cn(className)}><C0 className="p-2" /></i>\n${levels.join("")}`,
    )
    expect([left, text.match(/"p-2"/g).length, text.includes("cn(")]).toEqual([[], 71, false])
  })

  test("stay plain under the utilities layer, unless a later list or string must beat them", async () => {
    const { text, left, checks } = await run({
      "button.jsx": BUTTON,
      "index.jsx": `${CN}import { Button } from "./button.jsx"
const [WIDE, NARROW, ITALIC] = ["m-4", "m-1", "italic"]
const Last = ({ className }) => <i className={cn(className, "p-1")} />
export default <><Button className="p-4" /><Last className="p-5" /><Last className="flex" /><b className={cn(ITALIC, WIDE, NARROW)} /></>
`,
    })
    expect([left, checks]).toEqual([[], []])
    expect(text.match(/(?<=tw`)[^`]+/g)).toEqual(["m-4", "p-5"])
  })

  test.each([
    ['const mode = "hidden"', 'mode === "hidden"', "reads its text"],
    ['const mode: "inline" = "inline"', "1", "A type names this string"],
    ['const mode = "inline"', "<i title={mode} />", "other than classes"],
    ['const mode = "grid"', "<i style={{ display: mode }} />", "other than classes"],
    ['const mode = "grid"', 'localStorage.setItem("mode", mode)', "other than classes"],
  ])("stay, and keep their call, for %s with %s", async (declaration, use, reason) => {
    const source = `${CN}${declaration}\nexport const A = () => <p className={cn(mode, "block")}>{${use}}</p>\n`
    const { app, left } = await run({ "a.tsx": source })
    expect(app.read("a.tsx")).toBe(source)
    expect(left).toEqual([
      expect.stringMatching(new RegExp(`^a.tsx:2:.*${reason}`)),
      expect.stringMatching(/^a.tsx:3:.*stays a plain utility/),
    ])
  })

  test("meet the classes of a parent with asChild, and only then", async () => {
    const { text, left } = await run({
      ...ON_DEFAULT_LAYER,
      "index.jsx": `${CN}import { Slot } from "@radix-ui/react-slot"
function Button({ asChild, ...props }) {
  const Comp = asChild ? Slot : "button"
  return <Comp className={cn("p-2 hover:p-3")} {...props} />
}
export const A = (props) => <Button {...props}><i className="p-1" /><b /></Button>
export const B = () => <Button asChild><a className="p-4" /></Button>
`,
    })
    expect(left).toEqual([])
    expect(text).toContain('<i className="p-1" />')
    expect(text).toMatch(/<a className=\{tw`p-4`\} \/>/)
  })

  test("a value that cannot be traced is pointed out if strings follow it", async () => {
    const { text, left, checks } = await run(`${CN}import { useContext } from "react"
export const A = () => <a className={cn("p-1", useContext(X).cls)} />
export const B = () => <a className={cn(useContext(X).cls, "p-2")} />
`)
    expect([text.includes("cn("), left]).toEqual([false, []])
    expect(checks).toEqual([
      expect.stringMatching(/^index.jsx:4:41 These classes cannot be traced/),
    ])
  })

  test("a caller outside the folder is never changed, and keeps a component that it would break", async () => {
    const caller =
      'import { Button } from "./ui/button.jsx"\nexport default <Button className="p-4" />\n'
    const { app, text, left } = await run(
      { ...ON_DEFAULT_LAYER, "index.jsx": caller, "ui/button.jsx": BUTTON.replace("./", "../") },
      "ui",
    )
    expect(text).toBe(caller)
    expect(app.read("ui/button.jsx")).toContain("cn(")
    expect(left).toEqual([
      expect.stringMatching(/`p-4` \(.*index.jsx:2:34\) stays a plain utility/),
    ])
  })

  test("classes for a package that is written with Tailwind stay plain", async () => {
    const { text, left } = await run({
      "node_modules/styled/package.json": {
        name: "styled",
        peerDependencies: { tailwindcss: "*" },
      },
      "node_modules/bare/package.json": { name: "bare", devDependencies: { tailwindcss: "*" } },
      "index.jsx": `${CN}import { A } from "styled"
import { B } from "bare"
export default <A classNames={{ root: cn("p-1") }}><B className={cn("p-2")} /></A>
`,
    })
    expect(text).toContain('{ root: cn("p-1") }}><B className={cx("p-2")}')
    expect(left).toEqual([expect.stringContaining("hands its classes to `styled`")])
  })
})

describe("definitions", () => {
  test("cva becomes variants, with its type", async () => {
    const source = (imports, name) => `${imports}
export const a = ${name}("flex own", { variants: { size: { sm: "p-1", lg: ["p-4", "big"] } } })
export interface Props extends VariantProps<typeof a> {}
`
    const { app } = await run({
      "a.ts": source('import { cva, type VariantProps } from "class-variance-authority"', "cva"),
    })
    expect(app.read("a.ts")).toBe(
      source('import { variants, type VariantProps } from "tailfold/macro"', "variants")
        .replace("own", ".own")
        .replace("big", ".big"),
    )
  })

  test("the cva beta's composes, compose and defineConfig are converted", async () => {
    const { app, text, left } = await run({
      "config.js": `import { defineConfig } from "cva/config"
import { twMerge } from "tailwind-merge"
export const { cva, cx, compose } = defineConfig({ hooks: { onComplete: (className) => twMerge(className) } })
`,
      "index.jsx": `import { compose, cva } from "./config.js"
const box = cva({ base: "p-4" })
const card = cva({ composes: [box], base: "p-2" })
export const both = compose(box, card)
`,
    })
    expect(left).toEqual([])
    expect(app.exists("config.js")).toBe(false)
    expect(text).toBe(`import { variants } from "tailfold/macro"
const box = variants({ base: "p-4" })
const card = variants({ extend: [box], base: "p-2" })
export const both = variants({ extend: [box, card] })
`)
  })

  test("a compound is found through spreads and members of constants", async () => {
    const { text } = await run(`${TV}const shared = { compounds: [{ big: false, class: "small" }] }
export const a = tv({ variants: { big: { true: "big" } }, compoundVariants: [...shared.compounds] })
`)
    expect(text).toContain("defaultVariants: { big: false }")
  })

  test("tailwind-variants' unset booleans stay false", async () => {
    const app = project({
      "index.jsx": `${TV}export const a = tv({
  variants: { on: { true: "yes", false: "no" }, big: { true: "big" } },
  compoundVariants: [{ big: false, class: "small" }], // last
})
export const b = tv({ extend: a, variants: { x: { false: "nox" } }, defaultVariants: { on: true } }, { twMerge: false })
export const c = tv({ slots: { icon: "i" }, variants: { on: { false: { icon: "off" } } } })
`,
    })
    const results = async () => {
      const { a, b, c } = await load(app)
      const all = [{}, { on: true }, { on: false, big: true }, { x: true }]
      return all.flatMap((props) =>
        [a(props), b(props), c(props).icon()].map((each) => each.split(" ").sort()),
      )
    }
    const before = await results()
    expect((await migrateProject(app)).left).toEqual([])
    expect(await results()).toEqual(before)
    expect(app.read("index.jsx")).toContain(
      "], // last\n  defaultVariants: { on: false, big: false },\n})",
    )
    expect(app.read("index.jsx")).toContain("defaultVariants: { on: true, x: false } })")
  })
})

describe("what cannot be converted is left, and listed", () => {
  const CASES = {
    "half a utility": [
      `${CN}export const f = (n) => cn(\`p-\${n}\`)`,
      "2:25 It would not compile: `p-${…}` is half",
    ],
    "a default that is no option": [
      `${CVA}export const a = cva("", { variants: { s: { a: "p-1" } }, defaultVariants: { s: "b" } })`,
      "has no option `b`",
    ],
    "an imported config": [
      `${CVA}import { sizes } from "./sizes.js"\nexport const a = cva("", { variants: { sizes } })`,
      "this value is imported",
    ],
    "a config that is read": [
      `${TV}const a = tv({ base: "p-1" })\nexport const keys = a.variantKeys`,
      "reads its config",
    ],
    "a parent's option over a child's base": [
      `${TV}const a = tv({ variants: { s: { a: "p-1" } } })\nexport const b = tv({ extend: a, base: "p-2" })`,
      /`p-1` .* replaces `p-2`/,
    ],
    "a later class that loses without a merger": [
      `import clsx from "clsx"\nexport const f = (on) => clsx("p-4", on && "p-2")`,
      /`p-4` .* beats the later `p-2`/,
    ],
    "a function used as a value": [
      `import clsx from "clsx"\nexport const f = (all) => all.map(clsx)`,
      "used as a value",
    ],
    "an export without a counterpart": [
      `import bind from "classnames/dedupe"\nexport const a = bind("p-1")`,
      "no counterpart of `classnames/dedupe`",
    ],
  }

  test.each(Object.keys(CASES))("%s", async (name) => {
    const [source, reason] = CASES[name]
    const { text, left } = await run({
      "sizes.js": 'export const sizes = { sm: "p-1" }',
      "index.jsx": source,
    })
    expect(text).toBe(source)
    expect(left.join("\n")).toMatch(reason)
  })

  test("a definition and a helper that the markup of a Vue file uses", async () => {
    const source = `${CVA}export const a = cva("p-1")\n`
    const { app, text, left } = await run({
      "index.jsx": source,
      "A.vue": `<script setup>\n${CN}import { a } from "./index.jsx"\n</script>\n<template><i :class="cn(a(), 'p-2')" /></template>\n`,
    })
    expect([text, app.read("utils.js")]).toEqual([source, UTILS])
    expect(left.join()).toContain("A.vue may use it in markup")
  })

  test("branches that exclude each other are no conflict", async () => {
    const { left } = await run(`import clsx from "clsx"
export const f = (size, on) => clsx(size === "lg" && "p-4", { "p-2": size === "sm" || size === "md", "m-4": on, "m-2": !on })
`)
    expect(left).toEqual([])
  })
})

describe("the layer", () => {
  const USE = `${CN}export const a = cn("p-1")\n`

  test.each([
    [
      '{\r\n\t"name": "app"\r\n}\r\n',
      '{\r\n\t"name": "app",\r\n\t"tailfold": {\r\n\t\t"layer": "utilities"\r\n\t}\r\n}\r\n',
    ],
    ['{ "tailfold": { "keep": [] } }', '{ "tailfold": { "keep": [], "layer": "utilities" } }'],
  ])("is set in the layout of %j", async (before, after) => {
    const { app } = await run({ "package.json": before, "index.jsx": USE })
    expect(app.read("package.json")).toBe(after)
  })

  test.each([
    ["has macros", { "index.jsx": USE, "old.js": `${CX}export const b = cx("m-1")` }],
    ["merges nothing", { "index.jsx": 'import clsx from "clsx"\nexport const a = clsx("p-1")' }],
  ])("stays, with a note, in a project that %s", async (_, files) => {
    const { app, text, checks } = await run(files)
    expect(text).toContain('cx("p-1")')
    expect(app.read("package.json")).not.toContain("layer")
    expect(checks).toEqual([expect.stringContaining("on the components layer")])
  })
})

describe("code from real projects", () => {
  const CLSX = 'import clsx from "clsx"\n'
  const wrapperOf = (options) => `import { tv as base } from "tailwind-variants"
export const tv = (options, config) => base(${options}, { ...config, twMergeConfig: {} })\n`
  const WRAPPED = `import { tv } from "./tv.js"
export const [a, b] = [tv({ base: "p-1" }), tv({ base: "p-2" })]\n`

  test.each([
    'let o = {}; o = { ...o, a: 1 }; export const a = clsx("p-1", o.b)',
    'export const row = (n) => <li className={clsx("p-1")}>{n.kids.map((k) => row(k))}</li>',
    'const a = b, b = a; export const c = clsx("p-1", a())',
  ])("what refers to itself is converted: %s", async (source) => {
    const { text, left } = await run(CLSX + source)
    expect([text, left]).toEqual([CX + source.replace("clsx", "cx"), []])
  })

  test("a file that is too deep to read is named, and left working", async () => {
    const deep = `${CN}export const a = cn("p-1", ${"[".repeat(20000)}${"]".repeat(20000)})`
    const app = project({ "utils.js": UTILS, "deep.js": deep, "index.jsx": BUTTON })
    const { status, stderr } = app.cli(["migrate", ".", "--write", "--force"])
    expect([status, app.read("deep.js"), app.read("utils.js")]).toEqual([0, deep, UTILS])
    expect(stderr).toMatch(/deep.js.*nested too deeply/)
  })

  test("a string that a tv option which stays also uses is not compiled", async () => {
    const sizes = 'export const small = "p-1"\n'
    const { app } = await run({
      "sizes.js": sizes,
      "index.jsx": `${CN}${TV}import { small } from "./sizes.js"
export const kept = tv({ base: "p-4", variants: { size: { sm: small } } })
export const keys = kept.variantKeys
export const a = cn(small, "p-0")\n`,
    })
    expect(app.read("sizes.js")).toBe(sizes)
  })

  test("the arrays and tables that a config imports become tw", async () => {
    const { app, left } = await run({
      "shared.js":
        'export const ring = ["ring-2", "own p-4"]\nexport const tones = { a: "bg-white" }\n',
      "index.jsx": `${TV}import { ring, tones } from "./shared.js"
export const a = tv({ base: [...ring, "p-1"], variants: { tone: { a: tones.a } } })\n`,
    })
    expect(left).toEqual([])
    expect(app.read("shared.js").match(/(?<=tw`)[^`]+/g)).toEqual([
      "ring-2",
      ".own p-4",
      "bg-white",
    ])
  })

  test("a file that a Tailwind plugin imports gets no macro, and its list is copied", async () => {
    const shared = 'export const ring = ["p-4", "ring-2"]\nexport const base = {}\n'
    const { app, text, left } = await run({
      "app.css": '@import "tailwindcss";\n@plugin "./plugin.js";',
      "plugin.js":
        'import { base } from "./shared.js"\nexport default ({ addBase }) => addBase(base)',
      "shared.js": shared,
      "index.jsx": `${TV}import { ring } from "./shared.js"\nexport const a = tv({ base: [...ring, "p-1"] })\n`,
    })
    expect([app.read("shared.js"), left]).toEqual([shared, []])
    expect(text).toContain('variants({ base: ["p-4 ring-2", "p-1"] })')
  })

  test("an invalid class that displaced a utility is pointed out", async () => {
    const { left, checks } =
      await run(`${CN}const A = ({ className }) => <i className={cn("w-full", className)} />
export default <A className="-w-full" />`)
    expect([left, checks]).toEqual([
      [],
      [expect.stringMatching(/dropped `w-full`.* for `-w-full`/)],
    ])
  })

  test("a definition whose child under asChild now wins is converted, with a note", async () => {
    const { text, left, checks } = await run(`${CN}${CVA}import { Slot } from "@radix-ui/react-slot"
const look = cva("inline-flex")
const Btn = ({ asChild, className, ...props }) => { const Tag = asChild ? Slot : "b"; return <Tag className={cn(look(), className)} {...props} /> }
export default <Btn asChild><a className="flex" /></Btn>`)
    expect([text.includes("cva"), left]).toEqual([false, []])
    expect(checks).toEqual([expect.stringMatching(/Nothing merged `inline-flex`.*`flex`/)])
  })

  test("a project's own tv wrapper is converted, and goes", async () => {
    const { app, text, left } = await run({ "tv.js": wrapperOf("options"), "index.jsx": WRAPPED })
    expect([text.match(/variants\(/g).length, left, app.exists("tv.js")]).toEqual([2, [], false])
  })

  test("each definition of a wrapper that does more is counted", async () => {
    const { text, left } = await run({
      "tv.js": wrapperOf('{ base: "m-1", ...options }'),
      "index.jsx": WRAPPED,
    })
    expect(text).toBe(WRAPPED)
    expect(left).toEqual(Array(2).fill(expect.stringContaining("wrapper of `tv`")))
  })

  test("the slots and variants that a tv config only mentions are declared", async () => {
    const { text, left, checks } = await run(
      `${TV}export const a = tv({ slots: { icon: "p-1" }, variants: { on: { true: { gone: "m-1" } } }, compoundVariants: [{ round: true, class: "p-2" }] })`,
    )
    expect(text).toContain('{ icon: "p-1", gone: "" }')
    expect(text).toContain('round: { true: "" }')
    expect([left, checks]).toEqual([[], [expect.stringMatching(/`gone`.*`round`/)]])
  })

  test("a package whose users may read variantKeys is told", async () => {
    const { checks } = await run({
      "package.json": { name: "ui", exports: "./index.jsx" },
      "index.jsx": `${TV}export const pill = tv({ base: "p-1" })`,
    })
    expect(checks).toEqual([expect.stringContaining("variantKeys")])
  })

  test("a cn is not converted apart from its cva", async () => {
    const source = `${CN}${CVA}const look = cva("p-1", window.config)
export const A = ({ className }) => <i className={cn(look(), className)} />`
    expect((await run(source)).text).toBe(source)
  })

  test("a nested package with its own Tailwind entry is skipped", async () => {
    const inner = `${CLSX}export const a = clsx("p-1")`
    const { app, text, left } = await run({
      "index.jsx": BUTTON,
      "site/package.json": { name: "site" },
      "site/site.css": '@import "tailwindcss";',
      "site/a.js": inner,
    })
    expect([text.includes("cx("), app.read("site/a.js")]).toEqual([true, inner])
    expect(left).toEqual([expect.stringContaining("This package is skipped")])
  })
})

describe("the cn helper", () => {
  const use = (from) => `import { cn, other } from "${from}"\nexport const a = cn("p-1", other)\n`

  test("goes with its comment, imports and re-exports, and leaves the rest of its file", async () => {
    const { app, text } = await run({
      "utils.js": `${UTILS.replace("export", "/** Joins classes. */\nexport")}\nexport const other = ""\n`,
      "lib.js": 'export { cn, other } from "./utils.js"\n',
      "index.jsx": use("./lib.js"),
    })
    expect(app.read("utils.js")).toBe('export const other = ""\n')
    expect(app.read("lib.js")).toBe('export { other } from "./utils.js"\n')
    expect(text).toBe(`import { other } from "./lib.js"\n${CX}export const a = cx("p-1", other)\n`)
  })

  test("leaves a module behind for an export * that leads to it", async () => {
    const { app } = await run({
      "lib.js": 'export * from "./utils.js"\nexport const other = ""\n',
      "index.jsx": use("./lib.js"),
    })
    expect(app.read("utils.js")).toBe("export {}\n")
  })

  test.each([
    ["a call that is left", { "a.js": `${CN}export const f = (n) => cn(\`p-\${n}\`)` }],
    ["an MDX file", { "page.mdx": `${CN}\n<a className={cn("p-1")} />` }],
    ["a file that does not parse", { "a.js": `${CN}cn("p-1"` }],
    ["a namespace import", { "a.js": 'import * as u from "./utils.js"\nexport const f = [u.cn]' }],
    ["the users of a package", { "package.json": { name: "ui", exports: "./utils.js" } }],
  ])("stays for %s", async (_, files) => {
    expect((await run(files)).app.read("utils.js")).toBe(UTILS)
  })
})
