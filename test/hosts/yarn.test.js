import fs from "node:fs"
import { expect, onTestFinished, test } from "vitest"
import { createProject, ENTRY, IMPORT } from "../support/project.js"
import { TAILWIND } from "./support/install.js"
import { TARBALL } from "./support/pack.js"
import { run } from "./support/processes.js"
import { htmlFor, VITE } from "./support/vite.js"

test("init, check and a Vite build work under Yarn's Plug'n'Play, with a workspace", async () => {
  const own = { ...TAILWIND, tailfold: `file:${TARBALL}` }
  const app = createProject({
    "package.json": {
      name: "app",
      type: "module",
      workspaces: ["../ui"],
      dependencies: { ...VITE, ...own, ui: "workspace:*" },
    },
    "yarn.lock": "",
    "vite.config.js": 'import tw from "@tailwindcss/vite"\nexport default { plugins: [tw()] }',
    "index.html": htmlFor("/main.js"),
    "app.css": ENTRY,
    "main.js": `${IMPORT}import "./app.css"\nimport { box } from "ui"\nconsole.log(box(tw\`order-7\`))`,
    // Its peers give it a virtual path.
    "../ui/package.json": { name: "ui", main: "index.js", peerDependencies: { tailfold: "*" } },
    "../ui/index.js": `${IMPORT}export const box = (more) => cx("z-33", more)`,
  })
  onTestFinished(() => app.remove())
  for (const link of ["node_modules/tailfold", "../node_modules"]) fs.unlinkSync(app.path(link))
  const registry = (await run("npm", ["config", "get", "registry"])).output.trim()
  const env = {
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
    YARN_ENABLE_IMMUTABLE_INSTALLS: "false",
    YARN_ENABLE_TELEMETRY: "false",
  }
  const yarn = (...args) =>
    run("npx", ["--yes", "--package=@yarnpkg/cli-dist@4.18.1", "yarn", ...args], {
      cwd: app.root,
      env,
    })
  await yarn("install")
  expect(app.exists(".pnp.cjs")).toBe(true)
  expect((await yarn("tailfold", "init")).output).not.toContain("Still to do")
  await yarn("tailfold", "check")
  await yarn("vite", "build")
  const sheet = fs.readdirSync(app.path("dist/assets")).find((name) => name.endsWith(".css"))
  expect(app.read(`dist/assets/${sheet}`)).toMatch(/\.tf\w+\)\{z-index:33\}/)
  expect(app.read(`dist/assets/${sheet}`)).toMatch(/\.tf\w+\)\{order:7\}/)
})
