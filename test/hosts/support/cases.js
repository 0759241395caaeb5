import fs from "node:fs"
import path from "node:path"
import { expect } from "vitest"
import { IMPORT } from "../../support/project.js"

// One small React app that every host builds, and what it must look like.

const PIXEL =
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="

export const CASES_CSS = `@import "tailwindcss";
@theme {
  --color-moss: rgb(10, 120, 30);
  --spacing-gutter: 13px;
}
`

/** The component that the dev-mode steps edit. */
export const liveSource = (list, { imports = "", children = "" } = {}) =>
  `${IMPORT}${imports}export function Live() {
  return <div id="live" className={tw\`${list}\`}>live${children}</div>
}
`

const BUTTON = `${IMPORT}const button = variants({
  base: "px-2 lg:px-9 bg-[#0000ff] hover:bg-[#000080]",
  variants: { size: { sm: "h-8", lg: "h-12 p-4" } },
  defaultVariants: { size: "sm" },
})
export function Button({ size, className, ...props }: { size?: "sm" | "lg"; className?: string }) {
  return <button type="button" className={button({ size, className })} {...props} />
}
`

const WRAPPER = `${IMPORT}import { Button } from "./button.EXT"
export function WideButton({ className, ...props }) {
  return <Button className={cx("h-20", className)} {...props} />
}
`

const CASES = `${IMPORT}import { Button } from "./button.EXT"
import { Live } from "./live.jsx"
import { WideButton } from "./a-wrapper.jsx"

const stack = variants({
  variants: { gap: { tight: "gap-1", loose: "gap-6" } },
  responsive: { gap: ["md"] },
})
const Stack = ({ gap }) => <div id="responsive" className={stack({ gap })} />
const Title = styled("h1", { base: "text-[21px] mt-1", variants: { spaced: { true: "mt-7" } } })

export default function Cases() {
  return (
    <main id="cases">
      <Button id="default">a</Button>
      <Button id="large" size="lg">b</Button>
      <Button id="plain" className="bg-[#ff0000]">c</Button>
      <Button id="compiled" className={tw\`bg-[#00ff00]\`}>d</Button>
      <WideButton id="wrapped">e</WideButton>
      <WideButton id="rewrapped" className={tw\`h-5\`}>f</WideButton>
      <div id="group" className={tw\`group/row p-2\`}>
        <span id="member" className={tw\`group-hover/row:underline\`}>g</span>
      </div>
      <p id="themed" className={tw\`text-moss ml-gutter\`}>h</p>
      <p id="animated" className={tw\`animate-pulse border\`}>i</p>
      <p id="image" className={tw\`bg-[url(./sky.png)] pt-1\`}>j</p>
      <Stack gap={{ base: "tight", md: "loose" }} />
      <Title id="styled" spaced>k</Title>
      <Live />
    </main>
  )
}
`

/** Neither package is installed, nor the clsx that `cn` uses, so a host fails unless it drops each import. */
export const CASES_ALIASES = {
  "./src/lib/utils": { cn: "cx" },
  "class-variance-authority": { cva: "variants" },
  "tailwind-variants": { tv: "tv" },
}

const UTILS = `import { clsx } from "clsx"
import { twMerge } from "tailwind-merge"
export const cn = (...inputs) => twMerge(clsx(inputs))
`

/** It never names tailfold, so a host that only looks for the macros passes it over. */
export const ALIASED = `import { cva } from "class-variance-authority"
import { tv } from "tailwind-variants"
import { cn } from "./lib/utils"
const badge = cva("pt-1 pb-1", { variants: { size: { lg: "pt-5" } } })
const card = tv({ slots: { title: "mb-1" }, variants: { wide: { false: { title: "mb-3" } } } })
export const Aliased = ({ size }) => (
  <p id="aliased" className={cn(badge({ size }), card().title(), size && "pb-0")}>l</p>
)
`

/**
 * The app's files. `<folder>/cases.jsx` exports the component to show, which needs no client state.
 * The host adds its config and an entry that imports that file and the stylesheet `css`.
 * With `typescript`, one of the components is a .tsx file. With `aliases`, the host must set that
 * option to `CASES_ALIASES`.
 */
export function caseFiles({
  folder = "src",
  css = "src/app.css",
  typescript = true,
  aliases = false,
} = {}) {
  const extension = typescript ? "tsx" : "jsx"
  const cases = CASES.replace("EXT", extension)
  return {
    [css]: CASES_CSS,
    [path.posix.join(path.posix.dirname(css), "sky.png")]: Buffer.from(PIXEL, "base64"),
    [`${folder}/button.${extension}`]: typescript ? BUTTON : BUTTON.replace(/: \{ size\?.*\}/, ""),
    [`${folder}/a-wrapper.jsx`]: WRAPPER.replace("EXT", extension),
    [`${folder}/cases.jsx`]: cases,
    [`${folder}/live.jsx`]: liveSource("pl-3 text-moss"),
    ...(aliases && {
      [`${folder}/aliased.jsx`]: ALIASED,
      [`${folder}/lib/utils.js`]: UTILS,
      [`${folder}/cases.jsx`]: `import { Aliased } from "./aliased.jsx"\n${cases.replace("<Live />", '<Live /><Aliased size="lg" />')}`,
    }),
  }
}

/** An entry for hosts that render in the browser. It lies beside cases.jsx and app.css. */
export const CLIENT_ENTRY = `import { createRoot } from "react-dom/client"
import "./app.css"
import Cases from "./cases.jsx"
createRoot(document.getElementById("root")).render(<Cases />)
`

/** Sets the `layer` option, so that an app which has been built can serve for the other layer too. */
export function setLayer(app, layer) {
  const json = JSON.parse(app.read("package.json"))
  app.write({ "package.json": { ...json, tailfold: { ...json.tailfold, layer } } })
}

/** The compiled classes, without the anchors that a dev server adds. */
export const classesIn = (text) => [...new Set(text.match(/\btf(?!000)[0-9a-z]{7,10}\b/g))].sort()

/** The classes in the stylesheet that the installed CLI builds for a folder of the app. */
async function classesOfCli(app, folder) {
  const outDir = fs.mkdtempSync(path.join(app.installed, "cli-"))
  await app.run("tailfold", ["build", folder, "--out-dir", outDir])
  const css = fs.readFileSync(path.join(outDir, "tailfold.css"), "utf8")
  fs.rmSync(outDir, { recursive: true })
  return classesIn(css)
}

/** Runs in the page. */
async function loadImage(element) {
  const image = new Image()
  image.src = /^url\("(.*)"\)$/.exec(getComputedStyle(element).backgroundImage)[1]
  await image.decode()
  return image.naturalWidth
}

/** A plain override of a background removes the hover colour in one layer, and keeps it in the other. */
const PLAIN_ON_HOVER = { components: "rgb(255, 0, 0)", utilities: "rgb(0, 0, 128)" }

/** Checks a page from `useBrowser().newPage()` that has been sent to the app. */
export async function checkCases(page, app, { folder = "src", layer = "components" } = {}) {
  await page.waitForSelector("#cases", { timeout: 120_000 })
  await expect.poll(() => page.style("#default", "height"), { timeout: 60_000 }).toBe("32px")
  const expectStyles = async (rows) => {
    for (const [selector, property, value] of rows)
      expect(await page.style(selector, property), `${selector} ${property}`).toBe(value)
  }

  await expectStyles([
    ["#default", "background-color", "rgb(0, 0, 255)"],
    ["#large", "height", "48px"],
    ["#large", "padding-left", "36px"],
    ["#plain", "background-color", "rgb(255, 0, 0)"],
    ["#compiled", "background-color", "rgb(0, 255, 0)"],
    ["#wrapped", "height", "80px"],
    ["#rewrapped", "height", "20px"],
    ["#member", "text-decoration-line", "none"],
    ["#themed", "color", "rgb(10, 120, 30)"],
    ["#themed", "margin-left", "13px"],
    ["#animated", "border-top-width", "1px"],
    ["#responsive", "row-gap", "24px"],
    ["#styled", "font-size", "21px"],
    ["#styled", "margin-top", "28px"],
    ["#live", "padding-left", "12px"],
  ])
  if (app.exists(`${folder}/aliased.jsx`)) {
    expect(await page.getAttribute("#aliased", "class")).toMatch(/^tf\w+(?: tf\w+)+$/)
    await expectStyles([
      ["#aliased", "padding-top", "20px"],
      ["#aliased", "padding-bottom", "0px"],
      ["#aliased", "margin-bottom", "12px"],
    ])
  }
  const frames = (element) => element.getAnimations()[0]?.effect.getKeyframes().length
  expect(await page.$eval("#animated", frames), "keyframes").toBeGreaterThan(0)
  expect(await page.$eval("#image", loadImage), "url()").toBe(1)

  for (const [hovered, ...row] of [
    ["#plain", "#plain", "background-color", PLAIN_ON_HOVER[layer]],
    ["#compiled", "#compiled", "background-color", "rgb(0, 0, 128)"],
    ["#group", "#member", "text-decoration-line", "underline"],
  ]) {
    await page.hover(hovered, { force: true })
    await expectStyles([row])
  }

  await page.resize(500)
  await expectStyles([
    ["#default", "padding-left", "8px"],
    ["#large", "padding-left", "16px"],
    ["#responsive", "row-gap", "4px"],
  ])
  await page.resize(1280)

  const shown = classesIn(await page.$eval("#cases", (element) => element.outerHTML))
  expect(shown.length).toBeGreaterThan(12)
  expect(await classesOfCli(app, folder)).toEqual(expect.arrayContaining(shown))
}
