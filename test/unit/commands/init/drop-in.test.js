import { expect, test } from "vitest"
import { project } from "../../../support/fixtures.js"

const UTILS = `import { clsx } from "clsx"
import { twMerge } from "tailwind-merge"
export function cn(...inputs) { return twMerge(clsx(inputs)) }`

const SOURCES = {
  "src/lib/utils.js": UTILS,
  "src/button.jsx": `import { cva } from "class-variance-authority"
import { cn } from "@/lib/utils"
const look = cva("px-4 js-button", { variants: { size: { sm: "h-8 itmes-center *:nope" } } })
export const Button = ({ size, className }) => <button className={cn(look({ size }), "card", className)} />`,
  "src/page.jsx": `import { cn } from "./lib/utils.js"
export const all = ["p-1", "p-2"].map(cn)
document.querySelector(".js-button")`,
}

const MANIFEST = `{
\t"name": "app",
\t"dependencies": { "vite": "*", "class-variance-authority": "*", "tailwind-merge": "*" }
}
`

const appWith = (files) =>
  project({
    "package.json": MANIFEST,
    "jsconfig.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } },
    "tsconfig.json": { compilerOptions: { allowJs: true, paths: { "@/*": ["./src/*"] } } },
    "vite.config.js": "export default { plugins: [] }",
    "app.css": '@import "tailwindcss";\n.card { color: red }',
    ...SOURCES,
    ...files,
  })
const optionsOf = (app, file = "package.json") => JSON.parse(app.read(file)).tailfold

test("init --drop-in writes the options, reports, and changes no source", () => {
  const app = appWith({})
  const { status, output } = app.cli(["init", "--drop-in"])
  expect(status, output).toBe(0)
  expect(optionsOf(app)).toEqual({
    layer: "utilities",
    aliases: { "@/lib/utils": { cn: "cx" }, "class-variance-authority": { cva: "variants" } },
    aliasesInTests: false,
    keep: ["/^\\*\\:nope$/", "itmes-center"],
  })
  expect(app.read("package.json")).toContain('\n\t"tailfold": {\n\t\t"layer": "utilities",\n')
  expect(app.read("vite.config.js")).toContain("tailfold()")
  for (const [name, text] of Object.entries(SOURCES)) expect(app.read(name)).toBe(text)
  expect(output).toContain("Compiled: 2 of 3 calls (66%).")
  expect(output).toMatch(/src\/page\.jsx:2:\d+ {2}`cn`: It is used as a value/)
  expect(output).toMatch(/Look for typos.*: `\*:nope`(?:,| and) `itmes-center`\./)

  const before = [app.read("package.json"), app.read("vite.config.js")]
  expect(app.cli(["init", "--drop-in"]).status).toBe(0)
  expect([app.read("package.json"), app.read("vite.config.js")]).toEqual(before)
})

test("a new project's helper and cva are aliased before anything imports them", () => {
  const app = appWith({ "src/button.jsx": null, "src/page.jsx": null })
  expect(app.cli(["init", "--drop-in"]).status).toBe(0)
  expect(optionsOf(app).aliases).toEqual({
    "./src/lib/utils": { cn: "cx" },
    "class-variance-authority": { cva: "variants" },
  })
})

test("a helper that does more than join and merge is named and left out", () => {
  const app = appWith({ "src/lib/utils.js": UTILS.replace("))", ')) + " themed"') })
  const { output } = app.cli(["init", "--drop-in"])
  expect(output).toMatch(
    /not an alias: 1\n +src\/button\.jsx:4:\d+ {2}`cn`: "aliases" does not list/,
  )
  expect(Object.keys(optionsOf(app).aliases)).not.toContain("@/lib/utils")
})

test("a file that does not parse is named, and the rest is set up", () => {
  const app = appWith({ "src/broken.js": 'import { cn } from "./lib/utils.js"\nconst = cn("p-1")' })
  const { status, output } = app.cli(["init", "--drop-in"])
  expect(output).toMatch(/broken\.js:2:\d+ {2}Warning: Syntax error/)
  expect(status).toBe(0)
})

test("each workspace package gets its aliases, and the entry's the layer", () => {
  const app = appWith({
    "package.json": { name: "app", dependencies: { vite: "*", ui: "*" } },
    "src/lib/utils.js": null,
    "src/page.jsx": null,
    "src/button.jsx": 'import { cn } from "ui/utils.js"\nexport default cn("p-1")',
    "app.css": null,
    "../ui/package.json": { name: "ui" },
    "../ui/utils.js": UTILS,
    "../ui/card.js": 'import { cn } from "./utils.js"\nexport default cn("p-2")',
    "../ui/app.css": '@import "tailwindcss";',
  })
  app.link("node_modules/ui", "../ui")
  const { output } = app.cli(["init", "--drop-in"])
  expect(output).toContain("Compiled: 2 of 2 calls (100%).")
  expect(optionsOf(app)).toEqual({
    aliases: { "ui/utils.js": { cn: "cx" } },
    aliasesInTests: false,
  })
  expect(optionsOf(app, "../ui/package.json")).toEqual({
    layer: "utilities",
    aliases: { "./utils": { cn: "cx" } },
    aliasesInTests: false,
  })
})

test.each([
  [
    "nothing to compile",
    {
      "src/lib/utils.js": null,
      "src/button.jsx": null,
      "package.json": { name: "app", dependencies: { vite: "*" } },
    },
    /No `cn` helper/,
  ],
  [
    "the other layer",
    { "package.json": { name: "app", tailfold: { layer: "components" } } },
    /needs "layer": "utilities"/,
  ],
])("with %s it changes nothing, and says why", (_, files, message) => {
  const app = appWith(files)
  const before = [app.read("package.json"), app.read("vite.config.js")]
  const { status, output } = app.cli(["init", "--drop-in"])
  expect([status, output]).toEqual([1, expect.stringMatching(message)])
  expect([app.read("package.json"), app.read("vite.config.js")]).toEqual(before)
})

test("plain init mentions the drop-in where it would help", () => {
  expect(appWith({}).cli(["init"]).output).toContain("--drop-in")
  const without = appWith({ "package.json": { name: "app", dependencies: { vite: "*" } } })
  expect(without.cli(["init"]).output).not.toContain("--drop-in")
})

test("check --fix keeps the unknown tokens of code that is added later", () => {
  const app = appWith({})
  app.cli(["init", "--drop-in"])
  app.write({
    "src/toast.jsx": 'import { cn } from "@/lib/utils"\nexport default cn("toaster p-1")',
  })
  expect(app.cli(["check"]).status).toBe(1)
  expect(app.cli(["check", "--fix"]).status).toBe(0)
  expect(optionsOf(app).keep.at(-1)).toBe("toaster")
})

test("a call that has to stay is listed with its cause, and is no warning", () => {
  const app = appWith({
    "src/shared.js": 'export const roomy = "p-8"',
    "src/page.jsx": `import { cn } from "@/lib/utils"
import { roomy } from "./shared.js"
export default <p className={cn(roomy, "p-2")} />`,
  })
  const { status, output } = app.cli(["init", "--drop-in"])
  expect(status).toBe(0)
  expect(output).toMatch(
    /would win: 1\n +src\/page\.jsx:3:30 {2}`cn`: .*`p-8` \(src\/shared\.js:1:/,
  )
  expect(output).not.toContain("Warning")
})
