import fs from "node:fs"
import path from "node:path"
import { expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { commitAll, compareInStates } from "../support/migration.js"
import { REACT } from "./support/install.js"
import { serve } from "./support/serve.js"
import { appFor, builtText, VITE } from "./support/vite.js"

const { newPage } = useBrowser()

const FIXTURE = path.join(import.meta.dirname, "fixtures/ui-app")
const AFTER = {
  ...VITE,
  ...REACT,
  "@radix-ui/react-slot": "1.5.4",
  "@types/react": "19.3.4",
  "@types/react-dom": "19.3.0",
  "@vitejs/plugin-react": "6.3.1",
  "lucide-react": "1.94.0",
  typescript: "7.1.2",
}
const BEFORE = {
  ...AFTER,
  "class-variance-authority": "0.7.1",
  clsx: "2.1.1",
  "tailwind-merge": "3.7.3",
}

function filesIn(folder) {
  const names = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => /^(?:src|index|vite|tsconfig)/.test(name))
    .filter((name) => fs.statSync(path.join(folder, name)).isFile())
  return Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(folder, name))]))
}

test("an app in the manner of shadcn/ui goes through init and migrate, and looks the same", async () => {
  const before = await appFor(BEFORE, filesIn(FIXTURE))
  await before.run("vite", ["build"])
  await before.run("tailfold", ["init"])
  commitAll(before.root)
  const { output } = await before.run("tailfold", ["migrate", "src", "--write"])
  expect(output).toContain("nothing is left over")
  expect(output).toContain("uninstalled: class-variance-authority clsx tailwind-merge")
  for (const name of ["src/lib/utils.ts", "src/components/banner.module.css"])
    expect(before.exists(name), name).toBe(false)
  expect((await before.run("tailfold", ["migrate", "src"])).output).toContain("nothing to change")

  // The second installation has tailwind-merge only because tailfold asks it at build time.
  const { tailfold } = JSON.parse(before.read("package.json"))
  expect(tailfold.layer).toBe("utilities")
  const after = await appFor(AFTER, filesIn(before.root))
  after.write({ "package.json": { ...JSON.parse(after.read("package.json")), tailfold } })
  for (const name of ["class-variance-authority", "clsx"])
    expect(fs.existsSync(path.join(after.installed, "node_modules", name)), name).toBe(false)
  await after.run("tsc", [])
  await after.run("vite", ["build"])
  for (const text of ["hover:bg-brand/90", "conflictingClassGroups"]) {
    expect(builtText(before, ".js")).toContain(text)
    expect(builtText(after, ".js")).not.toContain(text)
  }

  const urls = [await serve(before.path("dist")), await serve(after.path("dist"))]
  const pages = [await newPage(), await newPage()]
  for (const [width, states] of [[1280], [400, ["rest", "hover"]]]) {
    for (const [side, page] of pages.entries()) {
      await page.resize(width)
      await page.goto(urls[side])
      await page.waitForSelector("main")
    }
    const { compared, differences } = await compareInStates(pages, "main *", states)
    expect(compared).toBeGreaterThan(120)
    expect(differences).toEqual([])
  }
})
