import { spawnSync } from "node:child_process"
import { build } from "esbuild"
import { transform } from "tailfold"
import { withTailfold } from "tailfold/next"
import { describe, expect, test } from "vitest"
import { conditionOf, sourceFilterFor } from "../../../../dist/src/hosts/next/condition.js"
import { aliasedFiles } from "../../../support/aliases.js"
import { evaluate, load } from "../../../support/compile.js"
import { errorsOf, project } from "../../../support/fixtures.js"
import { REPOSITORY } from "../../../support/project.js"
import { mask } from "../../../support/snippet.js"
import { buildWithVite } from "../../../support/vite-build.js"

const CN = 'import { cn } from "@/lib/utils"\n'
const TV = 'import { tv } from "tailwind-variants"\n'
const app = (files, options) => project({ ...aliasedFiles(options), ...files })
const compile = (text, name = "src/a.tsx", { path } = app()) =>
  transform(text, { filename: path(name) })?.code

describe("keys", () => {
  test.each(["@/lib/utils", "./lib/utils", "./lib/utils.js", "../src/lib/utils/index.ts"])(
    "%s is a spelling of the path",
    (specifier) => {
      const code = compile(`import { cn as join } from "${specifier}"\nel.className = join("p-1")`)
      expect(mask(code).trim()).toBe('el.className = "#"')
    },
  )

  test("another module's `cn` is left alone", () => {
    expect(compile('import { cn } from "./utils"\ncn("p-1")')).toBeUndefined()
  })

  test("paths are found through `references` and `extends`, and read again after a change", () => {
    const created = app({
      "tsconfig.json": { references: [{ path: "./tsconfig.app.json" }] },
      "tsconfig.app.json": { extends: "./config/base" },
      "config/base.json": { compilerOptions: { paths: { "@/*": ["../other/*"] } } },
    })
    const source = 'import { cn } from "./lib/utils"\ncn("p-1")'
    expect(compile(source, "src/a.ts", created)).toBeUndefined()
    created.write({ "config/base.json": { compilerOptions: { paths: { "@/*": ["../src/*"] } } } })
    expect(compile(source, "src/a.ts", created)).toMatch(/"tf\w+"/)
  })

  test("a wrong target is refused", async () => {
    const [error] = await errorsOf(app({}, { aliases: { clsx: { default: "tw" } } }))
    expect(error.message).toMatch(/`aliases` must be an object that maps/)
  })

  test("Turbopack's condition lets aliased files through", () => {
    const { content } = conditionOf(sourceFilterFor({ root: app().root }))
    const texts = [CN, 'import join from "clsx"', 'import "tailfold/macro"', 'import "react"']
    expect(texts.map((text) => content.test(text))).toEqual([true, true, true, false])
  })

  test("it lets all of an app's own files through if the app's folder is not known", () => {
    const [[{ condition }]] = Object.values(withTailfold({}).turbopack.rules)
    expect(condition.any).toContainEqual({ not: "foreign" })
  })
})

describe("calls", () => {
  test("constants are compiled, and put-together names pass through", async () => {
    const { result } = await load(
      app({
        "index.jsx": `${CN}const card = "p-4", looks = { a: "m-1" }, none = ""
        const all = (code, n) => [cn(card, looks.a, none || "m-2"), cn(\`p-1 flag:\${code} \${code}-\${n} m-1 \${code}\`, "w-" + n)]
        export const result = all("de", 0)`,
      }),
    )
    expect(result.map(mask)).toEqual(["# # #", "# flag:de de-0 # de w-0"])
  })

  test("only the names that have lost their last use leave an import", () => {
    const code = compile(`import { cn, shout } from "@/lib/utils"
      import { cva, type VariantProps } from "class-variance-authority"
      import clsx from "clsx"
      cn("p-1"); cva("p-1"); clsx("p-1"); [].map(clsx)`)
    expect(code.match(/import .*/g)).toEqual([
      'import { shout } from "@/lib/utils";',
      'import type { VariantProps } from "class-variance-authority";',
      'import clsx from "clsx"',
    ])
  })

  test("an import that only markup uses goes too", () => {
    const code = compile(
      `<script>${CN}const a = cn("p-1")</script><p class={cn("p-2")} />`,
      "src/a.svelte",
    )
    expect(mask(code)).toBe('<script>\nconst a = "#"</script><p class={"#"} />')
  })

  test.each([
    [
      "the helper's own file",
      "src/lib/utils.ts",
      'import clsx from "clsx"\nexport const cn = (a) => clsx(a)',
    ],
    ["an ignored file", "src/a.ts", `${CN}cn("p-1")\n// tailfold-ignore-file`],
    ["an ignored call", "src/a.ts", `${CN}// tailfold-ignore: why\n\ncn("p-1",\ncn("p-2"))`],
    ["an ignored element", "src/a.tsx", `${CN}<>{/* tailfold-ignore */}\n<p id={cn("p-1")} /></>`],
    ["a file that does not parse", "src/a.ts", `${CN}cn("p-1"`],
  ])("%s is not changed", (_, name, text) => {
    expect(compile(text, name)).toBeUndefined()
  })

  test("an unknown token is an error that names `keep`", async () => {
    const [error] = await errorsOf(app({ "src/a.ts": `${CN}cn("p-1 toaster")` }))
    expect([error.line, error.hint]).toEqual([2, expect.stringContaining('"toaster" to "keep"')])
  })

  test("`check` lists what stays, with the reason", () => {
    const source = `${CN}${TV}import { theme } from "some-theme"
      export const all = [].map(cn)
      export const merge = (...inputs) => cn(inputs)
      const parent = tv({ base: "p-1" })
      export const child = tv({ extend: parent, ...window.more })
      export const themed = tv({ extend: theme })
      export const tuned = tv({ base: "p-1" }, { twMerge: false })
      // tailfold-ignore
      export const meant = [cn("p-1"), cn]
      export const compiled = cn("p-1")`
    const { stdout, status } = app({ "src/a.ts": source }).cli(["check", "--json"])
    expect(JSON.parse(stdout).aliases.left.map(({ line, reason }) => [line, reason])).toEqual(
      [
        [4, /used as a value/],
        [5, /part of a helper/],
        [6, /not compiled builds on it/],
        [7, /known at build time/],
        [8, /from the package `some-theme`/],
        [9, /second argument/],
        [11, /tailfold-ignore/],
        [11, /used as a value/],
      ].map(([line, message]) => [line, expect.stringMatching(message)]),
    )
    expect(status).toBe(0)
  })
})

describe("definitions give the classes that their libraries give", () => {
  const PROPS = `const values = [undefined, null, "", true, false, "sm", "lg", 0]
    export const props = [undefined, ...values.flatMap((size) => values.map((on) => ({ size, on, other: on, className: "k-own" })))]\n`
  const SIZES = 'size: { sm: "k-sm", lg: ["k-lg", ring], 0: "k-zero" }'

  /** The exports of index.jsx, compiled and as written. With `keep`, both have the same class names. */
  async function loadBoth(files) {
    const shared =
      'export const ring = "k-ring", parts = { base: "k-part", icon: "k-icon-part", none: "k-no" }'
    const created = app({ "shared.js": shared, ...files }, { keep: ["k-*"] })
    const entryPoints = [created.path("index.jsx")]
    const { outputFiles } = await build({ entryPoints, bundle: true, write: false, format: "cjs" })
    return [await load(created), evaluate(outputFiles[0].text)]
  }

  const sorted = (classes) => (classes ?? "").split(" ").filter(Boolean).sort().join(" ")
  const resultsOf = (definition, props) =>
    props.map((each) => {
      const result = definition(each)
      if (typeof result !== "object") return sorted(result)
      const more = { size: "lg", class: "k-more" }
      return Object.entries(result)
        .map(([slot, of]) => [slot, sorted(of()), sorted(of(more))])
        .sort()
    })

  function expectSame([compiled, original], { isCompiled, stays = [], fieldsOf = () => [] }) {
    const { props, ...definitions } = original
    for (const [name, definition] of Object.entries(definitions)) {
      expect(isCompiled(compiled[name]), name).toBe(!stays.includes(name))
      expect(resultsOf(compiled[name], props), name).toEqual(resultsOf(definition, props))
      expect(fieldsOf(compiled[name]), name).toEqual(fieldsOf(definition))
    }
  }

  test("tailwind-variants", async () => {
    const head = `${TV}import { parts, ring } from "./shared.js"\n`
    const plain = `{ base: "k-base", variants: { ${SIZES}, on: { true: "k-on", false: "k-off" } }, defaultVariants: { size: "sm" },
      compoundVariants: [{ on: false, size: ["sm", "lg"], class: "k-both" }, { other: true, className: "k-other" }] }`
    const slotted = `{ base: "k-root", slots: { icon: "k-icon" }, variants: { size: { sm: { icon: "k-small" } }, on: { true: "k-lit", false: parts } },
      compoundSlots: [{ slots: ["base", "icon"], on: undefined, class: "k-dim" }] }`
    const child = (
      parent,
    ) => `tv({ extend: ${parent}, base: "k-child", variants: { tone: { a: "k-a" }, size: { lg: "k-big" } },
      defaultVariants: { size: "lg", tone: "a" }, compoundVariants: [{ on: true, class: "k-late" }] })`
    const both = await loadBoth({
      "parents.js": `${head}export const plain = tv(${plain}), slotted = tv(${slotted})`,
      "left.js": `// tailfold-ignore-file
        ${head}import { plain, slotted } from "./parents.js"
        export const left = tv(${plain}), leftSlots = tv(${slotted}), leftChild = ${child("plain")}, leftHeir = ${child("slotted")}`,
      "index.jsx": `${head}${PROPS}import { plain, slotted } from "./parents.js"
        import { left, leftSlots } from "./left.js"
        export * from "./left.js"
        export { plain, slotted }
        export const a = ${child("plain")}, b = ${child("slotted")}, c = ${child("left")}, d = ${child("leftSlots")}
        export const e = ${child("[plain, slotted]")}, f = ${child("c")}, empty = tv({})
        export const g = tv({ extend: plain, base: "k-g", slots: { icon: "k-i" } })
        export const h = tv({ extend: plain, base: "k-lost", slots: { base: "k-h" } })`,
    })
    expectSame(both, {
      isCompiled: (definition) => "tailfold" in definition,
      stays: ["left", "leftSlots", "leftChild", "leftHeir"],
      fieldsOf: ({ variantKeys, defaultVariants, variants }) => [
        variantKeys,
        defaultVariants,
        Object.keys(variants.size ?? {}),
      ],
    })
  })

  test("cva 0.7 and 1.0", async () => {
    const config = `variants: { ${SIZES}, on: { true: { "k-on": true }, false: null } }, defaultVariants: { size: "sm" },
      compoundVariants: [{ on: true, size: "lg", class: "k-both" }, { other: true, className: "k-other" }]`
    const head = 'import { cva } from "cva"\nimport { ring } from "./shared.js"\n'
    const child = (
      parent,
    ) => `cva({ composes: ${parent}, base: "k-child", variants: { size: { lg: "k-big" } },
      compoundVariants: [{ other: false, class: "k-late" }] })`
    const both = await loadBoth({
      "parent.js": `${head}export const parent = cva({ base: "k-base", ${config} })`,
      "left.js": `// tailfold-ignore-file
        ${head}import { parent } from "./parent.js"
        export const left = cva({ base: "k-base", ${config} }), leftChild = ${child("parent")}`,
      "index.jsx": `${head}${PROPS}import { cva as old } from "class-variance-authority"
        import { parent } from "./parent.js"
        import { left } from "./left.js"
        export * from "./left.js"
        export { parent }
        export const a = old("k-base", { ${config} }), b = ${child("parent")}, c = ${child("[left]")}`,
    })
    expectSame(both, {
      isCompiled: (definition) => "options" in definition,
      stays: ["left", "leftChild"],
      fieldsOf: ({ config }) => [config?.defaultVariants, Object.keys(config?.variants.size ?? {})],
    })
  })
})

test("a cva definition has no members where nothing can read them", () => {
  const hasMembers = (rest, keyword = "const") =>
    compile(`import { cva } from "cva"\n${keyword} a = cva({ base: "p-1" })\n${rest}`).includes(
      "options: {}, defaults",
    )
  expect(hasMembers("a(window.props); type A = typeof a")).toBe(false)
  expect(hasMembers("", "export const")).toBe(true)
  for (const use of [
    "export { a }",
    "export default a",
    "a.config",
    "Object.keys(a)",
    "cva({ composes: a })",
  ])
    expect(hasMembers(use), use).toBe(true)
})

test("a Vite build has no tailwind-merge, cva or clsx, unless a call stays", async () => {
  const source = `import { cva } from "class-variance-authority"
    import { cn, shout } from "./src/lib/utils"
    const button = cva("p-1", { variants: { size: { lg: "p-2" } } })
    export const look = (size) => cn(button({ size }), "m-1", shout("own"))`
  const created = app({ "index.jsx": source }, { exclude: ["generated.js"] })
  const { code, css, exports } = await buildWithVite(created, { minify: false })
  expect(code).not.toMatch(/tailwind-merge|class-variance-authority|clsx/)
  expect(mask(exports.look("lg"))).toBe("# # # OWN")
  for (const name of exports.look("lg").match(/tf\w+/g)) expect(css).toContain(`.${name}`)

  created.write({
    "generated.js": 'import { cn } from "./src/lib/utils"\nexport const merged = cn("p-1", "p-2")',
    "index.jsx": `${source}\nexport { merged } from "./generated.js"`,
  })
  const second = await buildWithVite(created, { minify: false })
  expect(second.code).toContain("tailwind-merge")
  expect(second.exports.merged).toBe("p-2")
})

test("compiled TypeScript passes the type check, with each library's `VariantProps`", () => {
  const source = `${CN}import { cva as old, type VariantProps } from "class-variance-authority"
    import { cva, type VariantProps as NewProps } from "cva"
    import { tv, type VariantProps as TvProps } from "tailwind-variants"
    const a = old("p-1", { variants: { size: { lg: "p-2" } } })
    const b = cva({ composes: cva({ variants: { size: { lg: "p-2" } } }), base: "p-1" })
    const c = tv({ extend: tv({ slots: { icon: "p-1" } }), variants: { size: { lg: { icon: "p-2" } } } })
    export const all = (x: VariantProps<typeof a>, y: NewProps<typeof b>, z: TvProps<typeof c>): string =>
      cn(a(x), b(y), c(z).icon({ className: "own" }), c.variantKeys)
    export type Join = typeof cn
    // @ts-expect-error
    export const wrong: TvProps<typeof c> = { size: "xl" }`
  const created = app({ "src/lib/utils.ts": "export const cn = (...all: unknown[]) => all.join()" })
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: "preserve",
    types: [],
    paths: { "@/*": ["./src/*"] },
  }
  const code = compile(source, "src/a.ts", created)
  expect(code).not.toContain("p-1")
  created.write({ "src/a.ts": code, "tsconfig.json": { compilerOptions } })
  const tsc = `${REPOSITORY}/node_modules/typescript/bin/tsc`
  const { stdout, status } = spawnSync(process.execPath, [tsc], {
    cwd: created.root,
    encoding: "utf8",
  })
  expect([stdout, status]).toEqual(["", 0])
})
