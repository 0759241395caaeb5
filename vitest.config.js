import { defineConfig } from "vitest/config"

// Tests run against dist/, as users do, so the scripts compile first.
const project = (name, options) => ({
  test: {
    name,
    include: [`test/${name}/**/*.test.js`],
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 60_000,
    hookTimeout: 120_000,
    ...options,
  },
})
// A worker loads Vite, Tailwind and the compiler once, and keeps them for all the files that it runs.
const inSharedWorkers = {
  isolate: false,
  setupFiles: "test/support/restore-env.js",
  // With more room for young objects, V8 collects garbage less often.
  execArgv: ["--max-semi-space-size=64"],
}
const withChromium = { globalSetup: "test/support/chromium.js" }

export default defineConfig({
  test: {
    // Tests also wait, for Chromium, watchers and servers, so it takes three to keep two cores busy.
    maxWorkers: 3,
    projects: [
      project("unit", inSharedWorkers),
      project("browser", { ...inSharedWorkers, ...withChromium }),
      project("hosts", {
        globalSetup: [withChromium.globalSetup, "test/hosts/support/pack.js"],
        maxWorkers: 2,
        sequence: { groupOrder: 1 },
        testTimeout: 240_000,
        hookTimeout: 600_000,
      }),
    ],
  },
})
