import { expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { eventually } from "./support/dev-steps.js"
import { NUXT, SVELTEKIT } from "./support/markup-apps.js"
import { serve } from "./support/serve.js"
import { appFor, builtText, startDev } from "./support/vite.js"

const { newPage } = useBrowser()

/** The name of a class group in tailwind-merge's config, which survives minifying. */
const TAILWIND_MERGE = "fvn-normal"

/** Runs in the page. Custom properties are left out, as only their effect shows. */
const stylesInMain = () =>
  [...document.querySelectorAll("main *")].map((element) => {
    const style = getComputedStyle(element)
    const names = [...style].filter((name) => !name.startsWith("--"))
    return Object.fromEntries(names.map((name) => [name, style.getPropertyValue(name)]))
  })

test.each([
  ["SvelteKit", SVELTEKIT],
  ["Nuxt", NUXT],
])(
  "a %s app renders as before as a drop-in, without tailwind-merge, and a save shows in dev",
  { timeout: 600_000 },
  async (_, { packages, files, prepare, build, dev, output, edited, edit }) => {
    const app = await appFor(packages, { ...files, [edited]: edit('"pl-5"') }, { folder: "app" })
    const options = { env: { NUXT_TELEMETRY_DISABLED: "1", NODE_ENV: "production", TEST: "" } }
    const page = await newPage()
    const buildAndLook = async () => {
      expect((await app.run(...build, options)).output).not.toContain("[tailfold")
      await page.goto(await serve(app.path(output)))
      await page.waitForSelector("#ready")
      const closed = await page.evaluate(stylesInMain)
      await page.click("#toggle")
      await eventually(() => page.style("#toggle", "height")).toBe("28px")
      return [closed, await page.evaluate(stylesInMain)]
    }

    await app.run(...prepare, options)
    const before = await buildAndLook()
    expect(builtText(app, ".js", output)).toContain(TAILWIND_MERGE)

    await app.run("tailfold", ["init", "--drop-in"])
    expect(await buildAndLook()).toEqual(before)
    expect(await page.style("#tiny", "padding-left")).toBe("8px")
    expect(builtText(app, ".js", output).includes(TAILWIND_MERGE)).toBe(false)

    const env = { ...options.env, NODE_ENV: "development" }
    const { url } = await startDev(app, dev, { env })
    await page.goto(url, { timeout: 120_000 })
    await page.waitForSelector("#ready", { timeout: 120_000 })
    expect(await page.style("#note", "padding-left")).toBe("20px")
    // Only the markup changes, but the compiled script now needs a helper.
    app.write({ [edited]: edit('"pl-5", wide && "pl-3", String(wide)') })
    await eventually(() => page.style("#note", "padding-left")).toBe("12px")

    // Another file starts to look for the name, and is then deleted.
    const finder = edited.replace(/[^/]+\/[^/]+$/, "finder.js")
    const hasName = async () => {
      const html = await (await fetch(url)).text()
      const shown = await page.getAttribute("#note", "class").catch(() => "")
      return [/id="note" class="[^"]*pl-3/.test(html), shown.includes("pl-3")]
    }
    app.write({
      [finder]: 'export const find = () => document.querySelector(".pl-3")',
    })
    await eventually(hasName).toEqual([true, true])
    app.write({ [finder]: null })
    await eventually(hasName).toEqual([false, false])
    await eventually(() => page.style("#note", "padding-left")).toBe("12px")
  },
)
