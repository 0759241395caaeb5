import { spawnSync } from "node:child_process"
import path from "node:path"
import { transformSync } from "@babel/core"
import tailfoldBabel from "tailfold/babel"
import tailfoldJest from "tailfold/jest"
import { expect, test } from "vitest"
import { project } from "../../../support/fixtures.js"
import { IMPORT, REPOSITORY } from "../../../support/project.js"

const SOURCE = `${IMPORT}import { twMerge } from "tailwind-merge"
export const aliased = twMerge("p-4", "p-2")
export const macro = tw\`m-1\``

const manifest = (aliasesInTests) => ({
  name: "app",
  type: "module",
  tailfold: { aliases: { "tailwind-merge": { twMerge: "cx" } }, aliasesInTests },
})

const throughBabel = (name) => (filename, cwd) =>
  transformSync(SOURCE, { filename, cwd, caller: { name }, plugins: [tailfoldBabel] }).code

const throughJest = (filename, rootDir) =>
  tailfoldJest
    .createTransformer()
    .process(SOURCE, filename, { config: { rootDir }, supportsStaticESM: true }).code

test.each([
  ["tailfold/jest", false, true, throughJest],
  ["tailfold/jest", undefined, false, throughJest],
  ["babel-jest", false, true, throughBabel("babel-jest")],
  ["babel-jest", undefined, false, throughBabel("babel-jest")],
  ["babel-loader", false, false, throughBabel("babel-loader")],
])("%s with aliasesInTests %s leaves the call: %s", (_, option, stays, compile) => {
  const app = project({ "package.json": manifest(option), "a.js": SOURCE })
  const code = compile(app.path("a.js"), app.root)
  expect(code.includes('twMerge("p-4", "p-2")')).toBe(stays)
  expect(code).toMatch(/macro = "tf\w+"/)
})

test("Vitest follows the option of each file's package, and always compiles macros", () => {
  const app = project({
    "package.json": manifest(undefined),
    "a.js": SOURCE,
    "new/package.json": manifest(false),
    "new/a.js": SOURCE,
    "vite.config.js":
      'import tailfold from "tailfold/vite"\nexport default { plugins: [tailfold()] }',
    "a.test.js": `import * as stored from "./a.js"
      import * as fresh from "./new/a.js"
      test("prints", () => process.stdout.write(\`=\${[stored.aliased, fresh.aliased, fresh.macro]}=\`))`,
  })
  const vitest = path.join(REPOSITORY, "node_modules/vitest/vitest.mjs")
  const run = () => {
    const args = [vitest, "run", "--globals", "--experimental.fsModuleCache"]
    return spawnSync(process.execPath, args, { cwd: app.root, encoding: "utf8" }).stdout
  }
  expect(run()).toMatch(/=tf\w+ tf\w+,p-2,tf\w+=/)
  app.write({ "package.json": manifest(false) })
  expect(run()).toMatch(/=p-2,p-2,tf\w+=/)
})
