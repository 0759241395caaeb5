import fs from "node:fs"
import path from "node:path"
import { pathToFileURL } from "node:url"
import { publint } from "publint"
import { formatMessage } from "publint/utils"
import { describe, expect, onTestFinished, test } from "vitest"
import { createProject, ENTRY, IMPORT, projectAt, REPOSITORY } from "../support/project.js"
import { createApp, install, REACT, TAILWIND } from "./support/install.js"
import { LAYOUT, NEXT, POSTCSS_CONFIG, QUIET, SLOW, startNext } from "./support/next.js"
import { CACHE, TARBALL } from "./support/pack.js"
import { run, start } from "./support/processes.js"

const manifest = JSON.parse(fs.readFileSync(path.join(REPOSITORY, "package.json"), "utf8"))
const ENTRIES = Object.keys(manifest.exports)
  .filter((key) => key !== "./package.json")
  .map((key) => path.posix.join("tailfold", key))

const SWC = { "@swc/core": "1.16.31" }
const TYPESCRIPTS = {
  "typescript-5.6": "npm:typescript@5.6.3",
  "typescript-5.9": "npm:typescript@5.9.3",
  "typescript-7": "npm:typescript@7",
}
const binary = (folder, name) => path.join(folder, "node_modules/.bin", name)

/** Loads every entry point as an ES module and from a CommonJS config, and runs the macro. */
const SMOKE = {
  "src/app.css": ENTRY,
  "src/a.js": `${IMPORT}export default tw\`p-7\``,
  "smoke.cjs": `const assert = require("node:assert")
async function check() {
  const required = ${JSON.stringify(ENTRIES)}.map((entry) => [entry, require(entry)])
  for (const [entry, value] of required) {
    const imported = await import(entry)
    assert.ok(Object.keys(imported).length > 0, entry)
    if ("default" in imported) assert.ok(value === imported.default, \`require("\${entry}") is not its default export\`)
  }
  const code = require("node:fs").readFileSync("src/a.js", "utf8")
  console.log(require("@swc/core").transformSync(code, { plugin: require("tailfold/swc-plugin")() }).code)
  console.log(require("@babel/core").transformSync(code, { filename: "src/a.js", plugins: ["macros"] }).code)
}
check()`,
}
const SMOKE_PACKAGES = { ...TAILWIND, ...SWC, "@babel/core": "7", "babel-plugin-macros": "3.1.0" }

async function checkInstallation(app, exec) {
  await exec("tailfold", ["build", "src", "--out-dir", "dist"])
  const compiled = app.read("dist/a.js").trim()
  const [name] = /tf[0-9a-z]+/.exec(compiled)
  expect(app.read("dist/tailfold.css")).toMatch(new RegExp(`\\.${name}\\)\\s*\\{\\s*padding:`))
  // Nothing else may be printed, such as a warning about `require` of an ES module.
  const { output } = await exec("node", ["smoke.cjs"])
  expect(output.split("\n").filter(Boolean)).toEqual([`${compiled};`, `${compiled};`])
}

/** The checkout's files as they are now, without what git ignores. */
async function copyCheckout(target) {
  const args = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]
  const { output } = await run("git", args, { cwd: REPOSITORY })
  for (const name of output.split("\0").filter(Boolean)) {
    const file = path.join(REPOSITORY, name)
    if (fs.existsSync(file)) fs.cpSync(file, path.join(target, name))
  }
}

describe("the tarball", () => {
  test("passes publint", async () => {
    const tarball = new Uint8Array(fs.readFileSync(TARBALL)).buffer
    const { messages, pkg } = await publint({ pack: { tarball }, level: "warning" })
    expect(messages.map((message) => formatMessage(message, pkg))).toEqual([])
  })

  test("passes are-the-types-wrong", async () => {
    // The rule is for releases of Node that cannot `require` an ES module.
    const args = [TARBALL, "--no-definitely-typed", "--ignore-rules", "cjs-resolves-to-esm"]
    const { output } = await run(binary(REPOSITORY, "attw"), args)
    for (const entry of ENTRIES) expect(output).toContain(`"${entry}"`)
  })

  test("is built afresh, without stale files and with an executable CLI", async () => {
    const copy = createProject({ "dist/src/gone.js": "", "dist/old/gone.d.ts": "" })
    onTestFinished(() => copy.remove())
    await copyCheckout(copy.root)
    const { output } = await run("npm", ["pack", "--dry-run", "--json", "--silent"], {
      cwd: copy.root,
    })
    const [{ files }] = JSON.parse(output)
    const names = files.map((file) => file.path)
    expect(names.filter((name) => name.includes("gone"))).toEqual([])
    for (const target of Object.values(manifest.exports)) expect(names).toContain(target.slice(2))
    expect(fs.statSync(copy.path(manifest.bin.tailfold)).mode & 0o111).toBe(0o111)
  })

  test("runs on the oldest Node that it names", async () => {
    const app = await createApp({ ...SMOKE_PACKAGES, node: "20.19.0" }, SMOKE)
    onTestFinished(() => app.remove())
    expect((await app.run("node", ["--version"])).output).toBe("v20.19.0\n")
    await checkInstallation(app, app.run)
  })

  test("has an ESLint plugin that the oldest ESLint of its range can run", async () => {
    const app = await createApp(
      { ...TAILWIND, eslint: "9.0.0" },
      {
        "eslint.config.cjs": 'module.exports = [require("tailfold/eslint").configs.recommended]',
        "src/app.css": ENTRY,
        "src/a.js": `${IMPORT}export default tw\`flexx\``,
      },
    )
    onTestFinished(() => app.remove())
    const { status, output } = await app.run("eslint", ["src"], { mayFail: true })
    expect(output).toMatch(/2:19 .*Did you mean `flex`\?.*tailfold\/errors/)
    expect(status).toBe(1)
  })

  test.each(Object.keys(TYPESCRIPTS))(
    "has types that need no optional peer, no React and no Node, under %s",
    async (typescript) => {
      const app = await createApp(
        { ...TAILWIND, ...TYPESCRIPTS },
        {
          "entries.ts": ENTRIES.map((entry, at) => `export * as e${at} from "${entry}"`).join("\n"),
          "button.ts": `${IMPORT}import type { VariantProps } from "tailfold/macro"
            const button = variants({ base: tw\`p-1\`, variants: { size: { sm: "p-2" } } })
            export const props: VariantProps<typeof button> = { size: "sm" }
            // @ts-expect-error
            export const wrong: string = cx(button({ size: "lg" }))`,
        },
      )
      onTestFinished(() => app.remove())
      const present = ["@types/node", "react", ...Object.keys(manifest.peerDependenciesMeta)]
      expect(
        present.filter((name) => fs.existsSync(path.join(app.installed, "node_modules", name))),
      ).toEqual([])
      const tsc = path.join(app.installed, "node_modules", typescript, "bin/tsc")
      for (const module of ["nodenext", "preserve"]) {
        const compilerOptions = { module, target: "es2022", lib: ["es2022"], types: [] }
        const checks = { strict: true, skipLibCheck: false, noEmit: true }
        app.write({ "tsconfig.json": { compilerOptions: { ...compilerOptions, ...checks } } })
        expect(await app.run("node", [tsc], { mayFail: true })).toEqual({ status: 0, output: "" })
      }
    },
  )
})

describe("a fresh project", () => {
  function createFolder(files) {
    const base = fs.mkdtempSync(path.join(CACHE, "fresh-"))
    const folder = projectAt(path.join(base, "app"), base)
    folder.write(files)
    onTestFinished(() => folder.remove())
    return folder
  }

  async function createGitUrl() {
    const { root } = createFolder({})
    await copyCheckout(root)
    const git = (...args) => run("git", args, { cwd: root })
    await git("init")
    await git("add", ".")
    const author = ["-c", "user.name=test", "-c", "user.email=test@example.com"]
    await git(...author, "commit", "--no-gpg-sign", "--message", "Test")
    return `git+${pathToFileURL(root)}`
  }

  test("resolves beside Vitest 2, which brings Vite 5", async () => {
    const devDependencies = { ...TAILWIND, vitest: "2.1.9", vite: "5.4.21" }
    const app = createFolder({ "package.json": { name: "app", devDependencies } })
    const flags = ["--package-lock-only", "--no-audit", "--legacy-peer-deps=false"]
    await run("npm", ["install", TARBALL, ...flags], { cwd: app.root })
    const { packages } = JSON.parse(app.read("package-lock.json"))
    expect(packages["node_modules/tailfold"].version).toBe(manifest.version)
    expect(packages["node_modules/vite"].version).toBe("5.4.21")
  })

  test("that follows the quick start runs `next start` without its devDependencies", {
    timeout: SLOW,
  }, async () => {
    const devDependencies = { ...TAILWIND, "@tailwindcss/postcss": TAILWIND.tailwindcss }
    const app = createFolder({
      ...POSTCSS_CONFIG,
      "package.json": { name: "app", dependencies: { ...REACT, next: NEXT.next }, devDependencies },
      "app/globals.css": ENTRY,
      "app/layout.jsx": LAYOUT,
      "app/page.jsx": `${IMPORT}export default () => <p className={tw\`order-7\`} />`,
    })
    const options = { ...QUIET, cwd: app.root }
    const readme = fs.readFileSync(path.join(REPOSITORY, "README.md"), "utf8")
    const words = /^npm (.*\btailfold\b.*)$/m.exec(readme)[1].split(" ")
    const args = words.map((word) => (word === "tailfold" ? TARBALL : word))
    await run("npm", [...args, "--no-audit"], options)
    await run(binary(app.root, "tailfold"), ["init"], options)
    await run(binary(app.root, "next"), ["build"], options)
    await run("npm", ["prune", "--omit=dev", "--no-audit"], options)
    expect(app.exists("node_modules/@tailwindcss/postcss")).toBe(false)

    const inApp = (_, args) => start(binary(app.root, "next"), args, options)
    const server = await startNext({ start: inApp }, ["start"])
    onTestFinished(() => server.stop())
    expect(await (await fetch(server.url)).text()).toMatch(/<p class="tf\w+">/)
  })

  const SOURCES = { "the tarball": () => `file:${TARBALL}`, "a git URL": createGitUrl }

  // npm with the tarball is how every other host test installs.
  test.each([
    ["npm", "a git URL"],
    ["pnpm", "the tarball"],
    ["pnpm", "a git URL"],
  ])("installs with %s from %s", async (manager, source) => {
    const tailfold = await SOURCES[source]()
    const app = createFolder({
      ...SMOKE,
      "package.json": {
        name: "app",
        type: "module",
        dependencies: { ...SMOKE_PACKAGES, tailfold },
      },
      // pnpm asks before it runs a package's scripts, and a git dependency is built by one.
      "pnpm-workspace.yaml": `strictDepBuilds: false\n${source === "a git URL" ? "dangerouslyAllowAllBuilds: true" : ""}`,
    })
    const command = manager === "npm" ? "npm" : binary(await install({ pnpm: "12" }), "pnpm")
    const cwd = app.root
    await run(command, ["install", ...(manager === "npm" ? ["--no-audit"] : [])], { cwd })
    await checkInstallation(app, (name, args) =>
      run(name === "node" ? name : binary(cwd, name), args, { cwd }),
    )
  })
})
