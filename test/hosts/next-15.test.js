import { expect, onTestFinished, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { IMPORT } from "../support/project.js"
import { createApp, REACT, TAILWIND } from "./support/install.js"
import { builtText, LAYOUT, POSTCSS_CONFIG, QUIET, SLOW, startNext } from "./support/next.js"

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
