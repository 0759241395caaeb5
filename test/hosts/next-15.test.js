import { expect, onTestFinished, test } from "vitest"
import { aliasedFiles } from "../support/aliases.js"
import { useBrowser } from "../support/browser.js"
import { IMPORT } from "../support/project.js"
import { createApp, REACT, TAILWIND } from "./support/install.js"
import {
  builtText,
  LAYOUT,
  POSTCSS_CONFIG,
  QUIET,
  SLOW,
  settle,
  startNext,
} from "./support/next.js"

const { newPage } = useBrowser()

const PACKAGES = {
  ...REACT,
  ...TAILWIND,
  "@tailwindcss/postcss": TAILWIND.tailwindcss,
  next: "15",
  sass: "1",
}

test("Next 15 builds on webpack after init, with an entry in Sass", { timeout: SLOW }, async () => {
  const app = await createApp(PACKAGES, {
    ...POSTCSS_CONFIG,
    "package.json": { name: "app", dependencies: PACKAGES, tailfold: { css: "app/globals.scss" } },
    "app/_sizes.scss": "$gutter: 13px;",
    "app/globals.scss": `@use "tailwindcss";\n@use "sizes";\n// A comment that isn't CSS.
      @theme { --spacing-gutter: #{sizes.$gutter}; }`,
    "app/page.module.scss": ".own { top: 3px }",
    "app/layout.jsx": LAYOUT.replace(".css", ".scss"),
    "app/page.jsx": `${IMPORT}import sheet from "./page.module.scss"
      export default function Page() {
        return <p className={cx("pl-gutter pr-14", sheet.own)}><b className="pl-2" /></p>
      }`,
  })
  onTestFinished(() => app.remove())
  await app.run("tailfold", ["init"])
  await app.run("next", ["build"], QUIET)
  expect(builtText(app, ".next/static", ".css")).not.toContain(".pr-14")
  const page = await newPage()
  await page.goto((await startNext(app, ["start"])).url)
  expect(await page.style("p", "padding")).toBe("0px 56px 0px 13px")
  expect(await page.style("p", "top")).toBe("3px")
  expect(await page.style("b", "padding-left")).toBe("8px")
})

const view = (padding) => `import { Kit } from "kit"
  import { Box } from "../src/box"
  import { cn } from "@/lib/utils"
  export default () => <><Box id="less" className={cn("${padding}")} /><Box id="more" className="pl-9" /><Kit /></>`

/** An app with aliases, and with macros in an installed package, that `init` has set up. */
async function createDropIn(packages, options) {
  const app = await createApp(
    { ...packages, clsx: "2", "tailwind-merge": "3" },
    {
      ...aliasedFiles({ include: ["kit"], ...options }),
      ...POSTCSS_CONFIG,
      "tsconfig.json": null,
      "jsconfig.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } },
      "src/lib/utils.ts": null,
      "src/lib/utils.js": `import { clsx } from "clsx"
        import { twMerge } from "tailwind-merge"
        export const cn = (...inputs) => twMerge(clsx(inputs))`,
      // The packages are installed two folders up.
      "next.config.mjs": `import path from "node:path"
        export default { outputFileTracingRoot: path.resolve("../..") }`,
      "node_modules/kit/package.json": { name: "kit", type: "module" },
      "node_modules/kit/index.js": `${IMPORT}import { createElement } from "react"
        export const Kit = () => createElement("p", { id: "kit", className: tw\`pl-11\` })`,
      "app/globals.css": '@import "tailwindcss";',
      "app/layout.jsx": LAYOUT,
      "app/page.jsx": view("pl-1"),
      "src/box.jsx": `"use client"
        import { cn } from "@/lib/utils"
        export const Box = ({ id, className }) => <p id={id} className={cn("pl-4", className)} />`,
    },
  )
  onTestFinished(() => app.remove())
  await app.run("tailfold", ["init"])
  return app
}

async function openDropIn({ url }) {
  const page = await newPage()
  await page.goto(url, { timeout: 240_000 })
  const paddings = ["#less", "#more", "#kit"].map((id) => page.style(id, "padding-left"))
  expect(await Promise.all(paddings)).toEqual(["4px", "36px", "44px"])
  expect(await page.getAttribute("#less", "class")).toMatch(/^tf\w+/)
  return page
}

// The first has `experimental.turbo`, and the second `turbopack`.
test.each(["15.0", PACKAGES.next])(
  "Next %s follows a save under `next dev --turbopack`",
  { timeout: SLOW },
  async (next) => {
    const app = await createDropIn({ ...PACKAGES, next })
    const page = await openDropIn(await startNext(app, ["dev", "--turbopack"]))
    await settle(page)
    app.write({ "app/page.jsx": view("pl-17") })
    await expect.poll(() => page.style("#less", "padding-left"), { timeout: 120_000 }).toBe("68px")
  },
)

test("Next 15 splits the CSS under `next build --turbopack`", { timeout: SLOW }, async () => {
  const app = await createDropIn(PACKAGES, { split: true })
  await app.run("next", ["build", "--turbopack"], QUIET)
  await openDropIn(await startNext(app, ["start"]))
  expect(builtText(app, ".next/static", ".css")).not.toContain(".pl-4")
})

test("Next 15 takes an entry in Sass under `next dev --turbopack`", { timeout: SLOW }, async () => {
  const app = await createDropIn(PACKAGES, { css: "app/globals.scss" })
  app.write({
    "app/globals.css": null,
    "app/globals.scss": '@use "tailwindcss";',
    "app/layout.jsx": LAYOUT.replace(".css", ".scss"),
    "postcss.config.mjs":
      'export default { plugins: ["@tailwindcss/postcss", "tailfold/postcss"] }',
  })
  const page = await newPage()
  await page.goto((await startNext(app, ["dev", "--turbopack"])).url, { timeout: 240_000 })
  const paddings = ["#less", "#more", "#kit"].map((id) => page.style(id, "padding-left"))
  expect(await Promise.all(paddings)).toEqual(["4px", "36px", "44px"])
})
