import tailwindcss from "@tailwindcss/vite"
import tailfold from "tailfold/vite"
import { build, createLogger } from "vite"
import { describe, expect, test } from "vitest"
import nextLoader from "../../dist/src/hosts/next/css-loader.js"
import { plainCss } from "../support/compile.js"
import { project } from "../support/fixtures.js"
import { IMPORT } from "../support/project.js"
import { inProduction } from "../support/vite-build.js"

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
    expect((await stylesheetOf({ [name]: source })).orders).toEqual([1, 2, 4])
  })

  test("warns in a server build that the sources gave no sign of", async () => {
    const { root } = project({ ...FILES, "html.js": 'export { spare } from "./ui/parts.js"' })
    const warnings = []
    const customLogger = { ...createLogger("silent"), warn: (text) => warnings.push(text) }
    const settings = { root, configFile: false, customLogger, plugins: [tailfold()] }
    await inProduction(() => build({ ...settings, build: { write: false, ssr: "html.js" } }))
    expect(warnings).toEqual([expect.stringMatching(/parts\.js:3:.*unused.*\n.*prune: false/)])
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

  /** Runs the loader without a `mode`, as Turbopack does in Next.js 16.3. */
  async function ordersOf(files, options) {
    const app = project({ ...FILES, ...files })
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
    return ordersIn(await inProduction(() => new Promise(run)))
  }

  test("loses unused classes, and the plain utilities of its macros", async () => {
    expect(await ordersOf({})).toEqual([1, 3])
    expect(await ordersOf({}, { prune: false })).toEqual([1, 1, 2, 3, 4])
  })

  test.each([
    ["a computed import", { "app/layout.js": "export default (n) => import(`../ui/${n}.js`)" }],
    ["an unknown alias", { "app/layout.js": 'export { Carousel as default } from "~ui/x"' }],
    ["MDX", { "app/post/page.mdx": 'import { Carousel } from "../../ui/carousel.js"' }],
    ["aliases in its config", {}, { hasAliases: true }],
  ])("keeps all with %s", async (_, files, options) => {
    expect(await ordersOf(files, options)).toEqual([1, 2, 3, 4])
  })
})
