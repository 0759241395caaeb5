import tailwindcss from "@tailwindcss/vite"
import { build as esbuild } from "esbuild"
import tailfoldEsbuild from "tailfold/esbuild"
import tailfold from "tailfold/vite"
import { build, createServer } from "vite"
import { expect, onTestFinished, test } from "vitest"
import { project } from "../../../support/fixtures.js"
import { IMPORT } from "../../../support/project.js"

const PART = `${IMPORT}export default (more) => cx("p-1", more)`
const FILES = {
  "index.html": '<script type="module" src="/main.js"></script>',
  "a.js": PART,
  "b.js": PART,
  "main.js": `import a from "./a.js"
    export const all = [a(["x"]), (await import("./b.js")).default({ y: 1 })].join(" ")
    globalThis.all = all`,
}
const RESULT = /^tf\w+(?: \S+)* x tf\w+(?: \S+)* y$/

const configOf = ({ root }, more) => ({
  root,
  configFile: false,
  logLevel: "silent",
  plugins: [tailwindcss(), tailfold()],
  ...more,
})

const copiesIn = (code) => code.match(/function \w*join\b|function _tf_join\$/g).length

test.each([
  ["pages", {}, 1],
  ["a server", { ssr: "main.js" }, 1],
  ["a library", { lib: { entry: "main.js", formats: ["es"] } }, 2],
  [
    "a config with no bundled packages",
    { rolldownOptions: { external: /^[^./]/ }, ssr: "/main.js" },
    2,
  ],
])("Vite's build of %s has as few copies of a helper as it can", async (_, options, copies) => {
  const more = { build: { write: false, minify: false, ...options } }
  const [{ output }] = [await build(configOf(project(FILES), more))].flat()
  const code = output.map((file) => file.code ?? "").join("\n")
  expect(copiesIn(code)).toBe(copies)
  expect(code).not.toMatch(/from\s*["'][^"']*tailfold/)
})

test("a dev server serves the helpers to the server's modules", async () => {
  const server = await createServer(
    configOf(project(FILES), { server: { watch: null, ws: false } }),
  )
  onTestFinished(() => server.close())
  expect((await server.ssrLoadModule("/main.js")).all).toMatch(RESULT)
})

test("esbuild without bundling leaves no import of a helper", async () => {
  const app = project(FILES)
  const { outputFiles } = await esbuild({
    absWorkingDir: app.root,
    entryPoints: ["a.js"],
    outdir: "dist",
    write: false,
    logLevel: "silent",
    plugins: [tailfoldEsbuild()],
  })
  const { text } = outputFiles.find(({ path }) => path.endsWith("a.js"))
  expect([copiesIn(text), text.includes("import")]).toEqual([1, false])
})
