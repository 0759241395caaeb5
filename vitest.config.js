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
const withChromium = { globalSetup: "test/support/chromium.js" }

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      project("unit"),
      project("browser", withChromium),
      project("hosts", {
        globalSetup: [withChromium.globalSetup, "test/hosts/support/pack.js"],
        testTimeout: 240_000,
        hookTimeout: 600_000,
      }),
    ],
  },
})
