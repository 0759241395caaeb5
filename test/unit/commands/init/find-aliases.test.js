import { buildCss, transform } from "tailfold"
import { describe, expect, test } from "vitest"
import { createSSRApp } from "vue"
import { compileScript, parse } from "vue/compiler-sfc"
import { renderToString } from "vue/server-renderer"
import { applyDropIn, planDropIn } from "../../../../dist/src/commands/init/drop-in.js"
import { transformForHost } from "../../../../dist/src/compiler/transform.js"
import { evaluate } from "../../../support/compile.js"
import { errorsOf, project } from "../../../support/fixtures.js"

const UTILS = `import { clsx } from "clsx"
import { twMerge } from "tailwind-merge"
export function cn(...inputs) { return twMerge(clsx(inputs)) }`

async function dropIn(dependencies, files) {
  const app = project({
    "package.json": { name: "app", type: "module", dependencies },
    "app.css": '@import "tailwindcss";',
    ...files,
  })
  await applyDropIn(app.root, await planDropIn(app.root))
  return { app, options: JSON.parse(app.read("package.json")).tailfold }
}

const compile = (app, name) => transform(app.read(name), { filename: app.path(name) })?.code
const importing = (from) => `import { cn } from "${from}"\nexport default cn("p-1")`

describe("a fresh clone has no generated tsconfig", () => {
  const KIT = [{ "@sveltejs/kit": "*" }, "svelte.config.js"]
  const NUXT = [{ nuxt: "*" }, "nuxt.config.ts"]
  test.each([
    ["$lib/utils.js", "src/lib/utils.ts", ...KIT, "{ kit: {} }"],
    ["$lib", "lib/index.ts", ...KIT, "{ kit: { files: { lib: 'lib' } } }"],
    ["$ui/cn", "src/ui/cn.ts", ...KIT, "{ kit: { alias: {\n// $ui: 'old',\n$ui: 'src/ui' } } }"],
    ["@/cn", "ui/cn.ts", ...KIT, `{ kit: { alias: { a: "b", "@/*": path.resolve("./ui/*") } } }`],
    ["~/lib/utils", "app/lib/utils.ts", ...NUXT, "{}"],
    ["@/lib/utils", "lib/utils.ts", ...NUXT, "{}"],
    ["@/lib/utils", "web/lib/utils.ts", ...NUXT, "{ srcDir: 'web/' }"],
    ["~~/lib/utils", "lib/utils.ts", ...NUXT, "{ srcDir: 'web/' }"],
  ])("`%s` leads to %s", async (specifier, file, dependencies, configFile, config) => {
    const { app, options } = await dropIn(dependencies, {
      "tsconfig.json": { extends: "./.generated/tsconfig.json" },
      [configFile]: `export default ${config}`,
      [file]: UTILS,
      "a.js": importing(specifier),
      "b.js": importing(`./${file}`),
    })
    expect(options.aliases).toEqual({ [specifier]: { cn: "cx" } })
    for (const name of ["a.js", "b.js"]) expect(compile(app, name)).not.toMatch(/cn\(|p-1/)
  })
})

test.each([
  ['export { cn } from "cnfast"', { cn: "cx" }],
  ['export { default as cn } from "cnfast"', { cn: "cx" }],
  [
    `import { extendTailwindMerge } from "tailwind-merge"
    const twMerge = extendTailwindMerge({ extend: { theme: { text: ["display"] } } })
    export const cx = twMerge
    export const sortCx = (classes) => classes`,
    { cx: "cx" },
  ],
  ['import { createTV } from "tailwind-variants"\nexport const tv = createTV({})', { tv: "tv" }],
  [`${UTILS}\nexport const mergeRefs = (...refs) => (node) => refs.map(node)`, { cn: "cx" }],
])("the helpers of `%s`", async (text, expected) => {
  const { options } = await dropIn({}, { "utils.js": text })
  expect(options.aliases).toEqual({ "./utils": expected })
})

const installed = (name, text, dependencies) => ({
  [`node_modules/${name}/package.json`]: { name, type: "module", dependencies },
  [`node_modules/${name}/index.js`]: text,
})

test("a package's `cn` is a helper if it merges as tailwind-merge does", async () => {
  const MERGE = { "tailwind-merge": "*" }
  const { options } = await dropIn(
    {},
    {
      ...installed("kit", UTILS, MERGE),
      ...installed(
        "copy",
        "export const cn = 1, twMerge = 2, twJoin = 3, createTailwindMerge = 4",
        MERGE,
      ),
      ...installed(
        "tuned",
        'import { extendTailwindMerge as e } from "tailwind-merge"\nexport const cn = e({})',
        MERGE,
      ),
      ...installed("other", "export const cn = (name) => name"),
      "utils.js": 'export { cn } from "copy"',
      "a.js": importing("kit"),
      "b.js": importing("tuned"),
      "c.js": importing("other"),
    },
  )
  expect(options.aliases).toEqual({ kit: { cn: "cx" }, "./utils": { cn: "cx" } })
})

describe("an auto-imported helper", () => {
  const CALL = 'export const look = (on) => cn("p-4", on && "p-1")'
  test.each([
    ["in Nuxt's utils", { nuxt: "*" }, { "app/utils/cn.ts": UTILS }, "./app/utils/cn"],
    [
      "as a default export",
      { nuxt: "*" },
      { "utils/cn.ts": UTILS.replace("export function cn", "export default function") },
      "./utils/cn",
    ],
    ["that is only called", { "unplugin-auto-import": "*" }, { "lib/ui.ts": UTILS }, "./lib/ui"],
    [
      "among two, by the declarations",
      { "unplugin-auto-import": "*" },
      {
        "lib/ui.ts": UTILS,
        "lib/other.ts": UTILS,
        "vite.config.ts": "export default { plugins: [AutoImport({ dts: 'types/auto.d.ts' })] }",
        "types/auto.d.ts": "declare global { const cn: typeof import('../lib/ui').cn }",
      },
      "./lib/ui",
    ],
  ])("is found and compiled %s", async (_, dependencies, files, key) => {
    const { app, options } = await dropIn(dependencies, { ...files, "look.js": CALL })
    expect(options.autoImports).toEqual({ cn: key })
    const { look } = evaluate(compile(app, "look.js").replace("export const ", "exports."))
    const { css } = await buildCss({ root: app.root })
    for (const name of look(true).split(" ")) expect(css).toContain(`.${name}`)
    expect(look(true)).not.toMatch(/\bp-\d/)
  })

  test("is not looked for without a tool that imports it", async () => {
    const { app, options } = await dropIn({}, { "utils/cn.ts": UTILS, "look.js": CALL })
    expect([options.autoImports, compile(app, "look.js")]).toEqual([undefined, undefined])
  })

  const TEMPLATE = `<template><p :class="cn('p-4', $attrs.id)" /></template>`
  const nuxtWith = (text) => dropIn({ nuxt: "*" }, { "utils/cn.ts": UTILS, "a.vue": text })

  test.each(["", "<script setup>const a = 1</script>"])(
    "is compiled in a template after `%s`",
    async (script) => {
      const { app } = await nuxtWith(script + TEMPLATE)
      const { descriptor } = parse(compile(app, "a.vue"))
      const code = compileScript(descriptor, { id: "a", inlineTemplate: true })
        .content.replace(
          /import (\{.*\}) from "vue"/g,
          (_, names) => `const ${names.replaceAll(" as ", ": ")} = require("vue")`,
        )
        .replace("export default", "module.exports =")
      const html = await renderToString(createSSRApp(evaluate(code), { id: "own" }))
      expect(html).toMatch(/class="(?!p-4)[\w-]+ own"/)
    },
  )

  test.each(["", "<script setup></script>", "<script setup>// nothing\n</script>"])(
    "imports a bundler's shared helper where the template sees it, after `%s`",
    async (script) => {
      const { app } = await nuxtWith(script + TEMPLATE)
      const options = [{ filename: app.path("a.vue") }, { helperModule: "helpers" }]
      const { descriptor, errors } = parse(transformForHost(app.read("a.vue"), ...options).code)
      const { content } = compileScript(descriptor, { id: "a", inlineTemplate: true })
      expect(errors).toEqual([])
      expect(content).toContain('from "helpers/')
      expect(content).not.toMatch(/_ctx\._tf|p-4/)
    },
  )

  test.each([
    ["a name of the file", `<script setup>const cn = () => ""</script>`],
    ["a prop", "<script setup>defineProps({ cn: Function })</script>"],
    ["a template that sees no script", "<script>export default {}</script>"],
  ])("stays as it is for %s", async (_, script) => {
    const { app } = await nuxtWith(script + TEMPLATE)
    expect(compile(app, "a.vue")).toBeUndefined()
  })

  test("must be among the aliases", async () => {
    const tailfold = { aliases: { "./a": { cn: "cx" } }, autoImports: { cn: "./b" } }
    const [error] = await errorsOf({ "package.json": { tailfold } })
    expect(error.message).toBe(
      "`autoImports` takes `cn` from `./b`, which `aliases` does not list.",
    )
  })
})
