import { expect, onTestFinished, test, vi } from "vitest"
import { useBrowser } from "../support/browser.js"
import { IMPORT } from "../support/project.js"
import { CASES_CSS, checkCases, liveSource, setLayer } from "./support/cases.js"
import { checkWarmCache } from "./support/dev-steps.js"
import {
  builtText,
  checkShop,
  configOf,
  createNextApp,
  createNextExample,
  POSTCSS_CONFIG,
  QUIET,
  SLOW,
  startNext,
  TAILWIND_RULE,
  WHERE,
} from "./support/next.js"

vi.setConfig({ testTimeout: SLOW })
const { newPage } = useBrowser()

async function appWith(files) {
  const app = await createNextApp(files)
  onTestFinished(() => app.remove())
  return app
}

async function build(app, flags) {
  const { output } = await app.run("next", ["build", ...flags], QUIET)
  expect(output).not.toMatch(/tailfold\/dist/)
  return builtText(app, ".next/static", ".css")
}

async function checkBuilt(app, css, layer) {
  const server = await startNext(app, ["start"])
  const page = await newPage()
  for (const route of ["", "old"]) {
    await page.goto(server.url + route)
    await checkCases(page, app, { ...WHERE, layer })
  }
  await checkShop(page, server.url)
  await server.stop()

  expect(css, "a utility that only macros use").not.toContain(".pl-14")
  expect(css, "a plain utility").toContain(".bg-\\[\\#ff0000\\]")
  expect(css, "minified").not.toMatch(/^\s+padding-left/m)
  for (const sheet of css.split("\n"))
    expect(sheet.split("font-size:21px").length, "the classes come once").toBeLessThan(3)
  expect(builtText(app, ".next/static", ".js")).not.toContain("tailfold/macro")
}

/** Builds an app again in the utilities layer. Next's caches are warm, and must not keep the old one. */
async function checkUtilitiesLayer(app, flags) {
  setLayer(app, "utilities")
  await checkBuilt(app, await build(app, flags), "utilities")
}

const warmCache = (app, flags) => ({
  ...WHERE,
  isWarm: true,
  build: () => build(app, flags),
  clearCaches: () => app.write({ ".next": null }),
})

/** The user's own loader, which shows in the page that it ran. */
const OWN_LOADER = {
  "note-loader.cjs":
    'module.exports = (text) => `export default ${JSON.stringify("read " + text)}`',
  "app/own/hello.note": "by my loader",
  "app/own/page.jsx": 'import note from "./hello.note"\nexport default () => <p>{note}</p>',
}

test("Turbopack builds a new project, with the React Compiler and a typed config", async () => {
  const app = await appWith({
    ...OWN_LOADER,
    "app/link/page.jsx": `${IMPORT}import Link from "next/link"
      const Home = styled(Link, "underline")
      export default () => <Home href="/" $quiet>styled on the server</Home>`,
    "next.config.ts": `import type { NextConfig } from "next"
      import { withTailfold } from "tailfold/next"
      const nextConfig: NextConfig = {
        reactCompiler: true,
        experimental: { turbopackFileSystemCacheForBuild: true },
        turbopack: { ${TAILWIND_RULE.slice(0, -1)}, "*.note": { loaders: ["./note-loader.cjs"], as: "*.js" } } },
      }
      export default withTailfold(nextConfig) satisfies NextConfig`,
    "tsconfig.json": {
      compilerOptions: { allowJs: true, allowImportingTsExtensions: true, strict: true },
      include: ["next-env.d.ts", "**/*.ts", "**/*.tsx"],
    },
  })
  await checkBuilt(app, await build(app, []))
  expect(builtText(app, ".next/server", ".html")).toContain("read by my loader")
  expect(builtText(app, ".next/server", ".html")).toMatch(
    /<a class="tf\w+" href="\/">styled on the server/,
  )
  const chunks = builtText(app, ".next/static", ".js").split("\n")
  expect(chunks.find((chunk) => chunk.includes('"counter"'))).toContain("memo_cache_sentinel")

  // No file that the stylesheet has read so far changes.
  app.write({ "widgets/new.jsx": `${IMPORT}export default tw\`pl-[67px]\`` })
  expect(await build(app, [])).toContain("67px")
  await checkWarmCache(app, warmCache(app, []))
  await checkUtilitiesLayer(app, [])
})

test("Turbopack builds with PostCSS, where tailfold/postcss is listed too", async () => {
  const app = await appWith({
    "next.config.mjs": configOf(),
    "postcss.config.mjs": `const plugin = (name, from, to) => ({
        postcssPlugin: name,
        Once: (root) => root.walkDecls((decl) => { decl.value = decl.value.replace(from, to) }),
      })
      export default {
        plugins: [plugin("early", "EARLY", "71px"), "tailfold/postcss", "@tailwindcss/postcss", plugin("late", "73px", "79px")],
      }`,
    "app/globals.css": `${CASES_CSS}@theme { --spacing-early: EARLY }`,
    "app/more/page.jsx": `${IMPORT}export default () => <p className={tw\`pl-[73px]\`}><i className="pl-early" /></p>`,
  })
  const css = await build(app, [])
  await checkBuilt(app, css)
  for (const text of ["71px", "79px"]) expect(css).toContain(text)

  app.write({ "components/live.jsx": liveSource("flexx") })
  const { status, output } = await app.run("next", ["build"], { ...QUIET, mayFail: true })
  expect(status).toBe(1)
  expect(output).toMatch(/components\/live\.jsx:3:\d+ +Tailwind has no utility `flexx`/)
})

test("webpack builds with PostCSS, a CommonJS config and the user's own hook", async () => {
  const app = await appWith({
    ...OWN_LOADER,
    ...POSTCSS_CONFIG,
    "package.json": { name: "app", private: true },
    "next.config.js": `const { withTailfold } = require("tailfold/next")
      module.exports = withTailfold(async () => ({
        reactCompiler: true,
        typescript: { ignoreBuildErrors: true },
        webpack(config) {
          config.module.rules.push({ test: /\\.note$/, use: require.resolve("./note-loader.cjs") })
          return config
        },
      }))`,
  })
  await checkBuilt(app, await build(app, ["--webpack"]))
  expect(builtText(app, ".next/server", ".html")).toContain("read by my loader")
  await checkWarmCache(app, warmCache(app, ["--webpack"]))
  await checkUtilitiesLayer(app, ["--webpack"])
})

test("the example passes its type check, and its overrides win", async () => {
  const app = await createNextExample()
  onTestFinished(() => app.remove())
  await build(app, [])
  const page = await newPage()
  await page.goto((await startNext(app, ["start"])).url)
  expect(await page.style("#default", "height")).toBe("40px")
  expect(await page.style("#plain", "background-color")).not.toBe(
    await page.style("#default", "background-color"),
  )
  const paddingAfterClick = () =>
    page.click("#toggle").then(() => page.style("#toggle", "padding-left"))
  await expect.poll(paddingAfterClick, { timeout: 60_000, interval: 500 }).toBe("32px")
})

test("aliases are compiled under Turbopack and webpack, whose cache follows the tsconfig", async () => {
  const tsconfigFor = (folder) => ({
    compilerOptions: {
      allowJs: true,
      allowImportingTsExtensions: true,
      paths: { "@/*": [`./${folder}/*`] },
    },
    include: ["next-env.d.ts", "**/*.ts", "**/*.tsx"],
  })
  const app = await appWith({
    ...POSTCSS_CONFIG,
    "next.config.mjs": configOf("typescript: { ignoreBuildErrors: true }"),
    "tsconfig.json": tsconfigFor("lib"),
    "lib/utils.js": 'export const cn = (...inputs) => inputs.join(" ")',
    "app/alias/page.jsx": `import { cn } from "../../lib/utils"
      export default () => <p id="alias" className={cn("pl-[71px]")} />`,
  })
  const manifest = JSON.parse(app.read("package.json"))
  const tailfold = { ...manifest.tailfold, aliases: { "@/utils": { cn: "cx" } } }
  app.write({ "package.json": { ...manifest, tailfold } })
  const buildClass = async (flags) => {
    const css = await build(app, flags)
    return [css, /id="alias" class="(.*?)"/.exec(builtText(app, ".next/server", ".html"))[1]]
  }

  for (const flags of [[], ["--webpack"]]) {
    const [css, name] = await buildClass(flags)
    expect(name).toMatch(/^tf\w+$/)
    expect(css).toContain(`.${name}`)
  }
  app.write({ "tsconfig.json": tsconfigFor("other") })
  const [css, name] = await buildClass(["--webpack"])
  expect([name, css.includes(".pl-\\[71px\\]")]).toEqual(["pl-[71px]", true])
})
