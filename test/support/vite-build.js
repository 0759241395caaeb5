import os from "node:os"
import tailwindcss from "@tailwindcss/vite"
import tailfold from "tailfold/vite"
import { build, createLogger } from "vite"
import { evaluate } from "./compile.js"

const ENTRY_FILE = "vite-entry.js"

/** Vite takes a build for a production one by `NODE_ENV`, which Vitest sets to "test". */
export async function inProduction(action) {
  const before = process.env.NODE_ENV
  process.env.NODE_ENV = "production"
  try {
    return await action()
  } finally {
    if (before === undefined) delete process.env.NODE_ENV
    else process.env.NODE_ENV = before
  }
}

const { availableParallelism } = os
let buildsOnOneCore = 0

/**
 * On one core, a build compiles in this process, where the compiler is loaded already. Other tests
 * show that a child process gives the same files.
 */
export async function onOneCore(action) {
  buildsOnOneCore++
  os.availableParallelism = () => 1
  try {
    return await action()
  } finally {
    if (--buildsOnOneCore === 0) os.availableParallelism = availableParallelism
  }
}

/**
 * A production build of a project's app.css and index.jsx: the script, the stylesheet, the exports of the built
 * index.jsx, and the warnings that were logged. `withTailfold: false` gives plain Tailwind's build.
 */
export async function buildWithVite(project, { minify = true, withTailfold = true } = {}) {
  project.write({
    [ENTRY_FILE]: 'import "./app.css"\nimport * as all from "./index.jsx"\nexport { all }\n',
  })
  const warnings = []
  const warn = (message) => warnings.push(message)
  const config = {
    root: project.root,
    configFile: false,
    logLevel: "warn",
    customLogger: { ...createLogger("silent"), warn, warnOnce: warn },
    plugins: [tailwindcss(), withTailfold && tailfold()],
    oxc: { jsx: { runtime: "automatic" } },
    build: {
      write: false,
      minify,
      cssMinify: minify,
      cssCodeSplit: false,
      modulePreload: false,
      chunkSizeWarningLimit: Number.POSITIVE_INFINITY,
      rolldownOptions: {
        input: project.path(ENTRY_FILE),
        external: [/^react(?:-dom)?(?:\/|$)/],
        preserveEntrySignatures: "strict",
        // A warning that depends on the machine's load would make `warnings` unsteady.
        checks: { pluginTimings: false },
        output: { format: "cjs" },
      },
    },
  }
  try {
    const { output } = await inProduction(() => onOneCore(() => build(config)))
    const { source } = output.find(({ fileName }) => fileName.endsWith(".css"))
    const { code } = output.find(({ isEntry }) => isEntry)
    return {
      code,
      css: Buffer.from(source).toString(),
      exports: evaluate(code, project.path("index.jsx")).all,
      warnings,
    }
  } finally {
    project.write({ [ENTRY_FILE]: null })
  }
}
