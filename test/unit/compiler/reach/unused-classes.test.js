import tailwindcss from "@tailwindcss/vite"
import tailfold from "tailfold/vite"
import { build, createLogger } from "vite"
import { describe, expect, test } from "vitest"
import { Project } from "../../../../dist/src/compiler/project.js"
import { createReachTest } from "../../../../dist/src/compiler/reach/unused.js"
import { placeOfList } from "../../../../dist/src/compiler/read/lists/list.js"
import nextLoader from "../../../../dist/src/hosts/next/css-loader.js"
import { plainCss } from "../../../support/compile.js"
import { project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"
import { inProduction, onOneCore } from "../../../support/vite-build.js"

// Each list is `order-N`, so the numbers in a stylesheet tell which classes it has.
const ordersIn = (css) =>
  [...css.matchAll(/[{;\s]order: ?(\d+)/g)].map((match) => Number(match[1])).sort((a, b) => a - b)
const exporting = (name, order) => `${IMPORT}export const ${name} = () => tw\`order-${order}\`\n`

describe("a Vite app", () => {
  const FILES = {
    "index.html": '<script type="module" src="/main.js"></script>',
    "main.js": `import "./app.css"
      import { used } from "./ui/index.js"
      document.body.className = used()
      document.onclick = () => import("./lazy.js").then(console.log)`,
    "ui/index.js": 'export * from "./parts.js"',
    "ui/parts.js": `${exporting("used", 1)}export const spare = () => tw\`order-2\``,
    "ui/carousel.js": exporting("Carousel", 3),
    "ui/carousel.test.js": 'import { Carousel } from "./carousel.js"\nCarousel()',
    "lazy.js": exporting("lazy", 4),
  }

  async function stylesheetOf(files, { options, plugins = [] } = {}) {
    const { root } = project({ ...FILES, ...files })
    const { output } = await inProduction(() =>
      build({
        root,
        configFile: false,
        logLevel: "silent",
        plugins: [tailwindcss(), tailfold(options), ...plugins],
        build: { write: false },
      }),
    )
    const { fileName, source } = output.find((each) => each.fileName.endsWith(".css"))
    return { fileName, orders: ordersIn(String(source)) }
  }

  test.each(["components", "utilities"])("loses unused classes in the %s layer", async (layer) => {
    const files = { "package.json": { name: "app", type: "module", tailfold: { layer } } }
    expect((await stylesheetOf(files)).orders).toEqual([1, 4])
  })

  test("keeps them under `prune: false`", async () => {
    expect((await stylesheetOf({}, { options: { prune: false } })).orders).toEqual([1, 2, 3, 4])
  })

  test.each([
    ["entry-server.js", 'import { spare } from "./ui/parts.js"\nexport const page = spare'],
    ["html.js", 'import { spare } from "./ui/parts.js"\nexport const render = spare'],
    ["script.js", 'import { spare } from "./ui/parts.js"\nconsole.log(spare())'],
  ])("keeps what a separate build of %s may use", async (name, source) => {
    expect((await onOneCore(() => stylesheetOf({ [name]: source }))).orders).toEqual([1, 2, 4])
  })

  test("warns in a server build that the sources gave no sign of", async () => {
    const { root } = project({ ...FILES, "html.js": 'export { spare } from "./ui/parts.js"' })
    const warnings = []
    const customLogger = { ...createLogger("silent"), warn: (text) => warnings.push(text) }
    const settings = { root, configFile: false, customLogger, plugins: [tailfold()] }
    await inProduction(() => build({ ...settings, build: { write: false, ssr: "html.js" } }))
    // On a busy machine the bundler also warns of slow plugins.
    const own = warnings.filter((text) => text.startsWith("[tailfold]"))
    expect(own).toEqual([expect.stringMatching(/parts\.js:3:.*unused.*\n.*prune: false/)])
  })

  test.each([
    [
      "through a file that is not scanned",
      "./.generated/job.js",
      'import { Carousel } from "../ui/carousel.js"\npostMessage(Carousel())',
    ],
    [
      "with `import()`",
      "./job.js",
      'onmessage = () => import("./ui/carousel.js").then((ui) => postMessage(ui.Carousel()))',
    ],
  ])("keeps a class that only a worker loads, %s", async (_, name, source) => {
    const start = `new Worker(new URL("${name}", import.meta.url), { type: "module" })`
    const files = { "main.js": `${FILES["main.js"]}\n${start}`, [name]: source }
    expect((await stylesheetOf(files)).orders).toContain(3)
  })

  test("keeps all if a plugin may add imports to a worker", async () => {
    const files = {
      "package.json": { type: "module", devDependencies: { "unplugin-auto-import": "*" } },
      "main.js": `${FILES["main.js"]}\nimport Job from "./job.js?worker"\nnew Job()`,
      "job.js": "postMessage(Carousel())",
    }
    expect((await stylesheetOf(files)).orders).toEqual([1, 2, 3, 4])
  })

  test("keeps a class that a plugin imports, under another file name", async () => {
    const addition = '\nimport { Carousel } from "./ui/carousel.js"\nconsole.log(Carousel())'
    const autoImport = {
      name: "auto-import",
      transform: (code, id) => (id.endsWith("/main.js") ? code + addition : null),
    }
    const { orders, fileName } = await stylesheetOf({}, { plugins: [autoImport] })
    expect(orders).toEqual([1, 3, 4])
    expect(fileName).not.toBe((await stylesheetOf({})).fileName)
  })
})

describe("a Next.js app", () => {
  const FILES = {
    "app/page.js": 'import { used } from "./_parts/used.js"\nexport default used',
    "app/_parts/used.js": exporting("used", 1),
    "app/_parts/spare.js": exporting("Spare", 2),
    "app/about/page.js": 'export { about as default } from "../../ui/about.js"',
    "ui/about.js": exporting("about", 3),
    "ui/carousel.js": exporting("Carousel", 4),
  }

  const through = (file, component) => ({
    "app/layout.js": `export { Carousel as default } from "${file}"`,
    [`app/${file}`]: `export * from "${component}"`,
  })
  const excluding = (folder) => ({ "package.json": { tailfold: { exclude: [folder] } } })

  /** Runs the loader without a `mode`, as Turbopack does in Next.js 16.3. */
  async function stylesheetOf(files, options, links = {}) {
    const app = project({ ...FILES, ...files })
    for (const [name, target] of Object.entries(links)) app.link(`node_modules/${name}`, target)
    const input = await plainCss(app, ["order-1"])
    const run = (resolve, reject) => {
      const context = {
        resourcePath: app.path("app.css"),
        rootContext: app.root,
        getOptions: () => ({ bundler: "turbopack", version: "0", distDir: ".next", ...options }),
        async: () => (error, content) => (error ? reject(error) : resolve(content)),
        addDependency() {},
        addContextDependency() {},
        emitError: reject,
        emitWarning: reject,
      }
      nextLoader.call(context, input)
    }
    return inProduction(() => new Promise(run))
  }
  const ordersOf = async (...given) => ordersIn(await stylesheetOf(...given))

  test("loses unused classes, and the plain utilities of its macros", async () => {
    expect(await ordersOf({})).toEqual([1, 3])
    expect(await ordersOf({}, { prune: false })).toEqual([1, 1, 2, 3, 4])
  })

  test.each([
    ["a computed import", { "app/layout.js": "export default (n) => import(`../ui/${n}.js`)" }],
    ["an unknown alias", { "app/layout.js": 'export { Carousel as default } from "~ui/x"' }],
    ["MDX", { "app/post/page.mdx": 'import { Carousel } from "../../ui/carousel.js"' }],
    ["aliases in its config", {}, { hasAliases: true }],
    ["a generated file", through("../.generated/index.js", "../ui/carousel.js")],
    ["a file outside the package", through("../../shared/index.js", "../app/ui/carousel.js")],
    [
      "an excluded file",
      { ...through("../old/index.js", "../ui/carousel.js"), ...excluding("old") },
    ],
    [
      "an excluded route",
      {
        "app/old/page.js": 'export { Carousel as default } from "../../ui/carousel.js"',
        ...excluding("app/old"),
      },
    ],
    [
      "an excluded page that is named like a config",
      {
        "pages/site.config.js": 'export { Carousel as default } from "../ui/carousel.js"',
        ...excluding("pages/site.config.js"),
      },
    ],
    [
      "Markdown that is compiled",
      { "package.json": { dependencies: { "@next/mdx": "*" } }, "app/post/page.md": "# Post" },
    ],
    [
      "a computed worker",
      {
        "app/layout.js":
          "export default (n) => new Worker(new URL(`../ui/${n}.js`, import.meta.url))",
      },
    ],
  ])("keeps all with %s", async (_, files, options) => {
    expect(await ordersOf(files, options)).toEqual([1, 2, 3, 4])
  })

  test("keeps the plain utility of a call that stays", async () => {
    const withCall = (attribute) => ({
      "package.json": { tailfold: { layer: "utilities", aliases: { clsx: { clsx: "cx" } } } },
      "app/layout.js": `import { clsx } from "clsx"
        export default ({ on }) => <p ${attribute}={clsx(on && "order-1")} />`,
      "app/page.js": "",
    })
    const plainRules = async (files) => (await stylesheetOf(files)).match(/\.order-1\b/g)
    expect(await plainRules(withCall("tw"))).toHaveLength(1)
    expect(await plainRules(withCall("className"))).toBeNull()
  })

  test("still drops classes beside an excluded config of a tool", async () => {
    const files = { "eslint.config.js": "export default []", ...excluding("eslint.config.js") }
    expect(await ordersOf(files)).toEqual([1, 3])
  })

  test("still drops classes beside data, assets and excluded files that nothing imports", async () => {
    const files = {
      ...excluding("old"),
      "old/index.js": 'export * from "../ui/carousel.js"',
      "app/data.json": "[]",
      "app/notes.md": "# Notes",
      "app/layout.js": `import data from "./data.json"
        export default (n) => [data, new URL("./logo.png", import.meta.url), new URL(\`./\${n}.png\`, import.meta.url)]`,
    }
    expect(await ordersOf(files)).toEqual([1, 3])
  })

  test.each([
    [
      "a worker's address",
      {
        "app/layout.js":
          'export default () => new Worker(new URL("../ui/carousel.js", import.meta.url))',
      },
    ],
    [
      "`import =`",
      { "app/layout.ts": 'import ui = require("../ui/carousel.js")\nexport default ui.Carousel' },
    ],
    [
      "each file that a name without an extension can mean",
      {
        "app/layout.js": 'export { Carousel as default } from "../ui/carousel"',
        "ui/carousel.tsx": "export const Carousel = 0",
      },
    ],
    [
      "every condition of `imports`",
      {
        "package.json": {
          imports: { "#ui": { browser: "./ui/carousel.js", default: "./ui/about.js" } },
        },
        "app/layout.js": 'export * from "#ui"',
      },
    ],
  ])("follows %s", async (_, files) => {
    expect(await ordersOf(files)).toEqual([1, 3, 4])
  })

  test.each([
    [
      "kit/card",
      { exports: { "./*": { "react-server": "./src/*.rsc.jsx", default: "./src/*.jsx" } } },
    ],
    ["kit", { exports: { node: { production: "./src/card.rsc.jsx" }, browser: "./src/card.jsx" } }],
    ["kit", { main: "./src/card.rsc.jsx", module: "./src/card.jsx" }],
    ["kit/src/card.jsx", { browser: { "./src/card.jsx": "./src/card.rsc.jsx" } }],
  ])("follows %s to each file of a workspace package with %j", async (specifier, fields) => {
    const files = {
      "package.json": { dependencies: { kit: "*" } },
      "app/layout.js": `export { Card as default } from "${specifier}"`,
      "../kit/package.json": { name: "kit", ...fields },
      "../kit/src/card.jsx": exporting("Card", 5),
      "../kit/src/card.rsc.jsx": exporting("Card", 6),
      "../kit/src/spare.rsc.jsx": exporting("Spare", 7),
    }
    expect(await ordersOf(files, {}, { kit: "../kit" })).toEqual([1, 3, 5, 6])
  })

  test("keeps a scanned package that only another package imports", async () => {
    const files = {
      "package.json": { tailfold: { include: ["kit"] } },
      "app/layout.js": 'export { Card as default } from "outer"',
      "node_modules/outer/package.json": { name: "outer", dependencies: { inner: "*" } },
      "node_modules/outer/index.js": 'export * from "inner"',
      "node_modules/inner/package.json": { name: "inner", dependencies: { kit: "*" } },
      "node_modules/inner/index.js": 'export * from "kit"',
      "node_modules/kit/package.json": { name: "kit" },
      "node_modules/kit/index.js": exporting("Card", 5),
    }
    expect(await ordersOf(files)).toContain(5)
  })
})

describe("whether a place can run", () => {
  const FILES = {
    "src/main.js": 'import { used } from "./ui/parts.js"\nused()',
    "src/ui/parts.js": `${exporting("used", 1)}export const spare = () => tw\`order-2\``,
    "src/ui/parts.test.js": `${exporting("tested", 3)}tested()`,
    "src/routes/about.js": exporting("about", 4),
  }

  test.each([
    ["is known", {}, "dead"],
    ["is not known with MDX", { "post.mdx": "" }, "unknown"],
    [
      "is not known with auto-imports",
      { "package.json": { dependencies: { nuxt: "*" } } },
      "unknown",
    ],
    ["is not known with a virtual module", { "src/pages.js": 'import "virtual:pages"' }, "unknown"],
    ["is not known in a library", { "package.json": { exports: { "./*": "./src/*" } } }, "unknown"],
  ])("%s", async (_, files, otherwise) => {
    const build = await new Project({ root: project({ ...FILES, ...files }).root }).build()
    const reachOf = createReachTest(build)
    const answers = build.compiled.collection.lists.map((list) => [
      list.utilities[0],
      reachOf(placeOfList(list)),
    ])
    expect(Object.fromEntries(answers)).toEqual({
      "order-1": "reachable",
      "order-2": otherwise,
      "order-3": otherwise,
      "order-4": "reachable",
    })
  })
})
