import tailwindcss from "@tailwindcss/vite"
import tailfold from "tailfold/vite"
import { build, createLogger } from "vite"
import { inProduction, onOneCore } from "./vite-build.js"

export const htmlOf = (script) =>
  `<!doctype html><link rel="icon" href="data:,"><body><script type="module" src="/${script}"></script>`

/** A project with `split` turned on or off. */
export function setSplit(app, split) {
  const manifest = JSON.parse(app.read("package.json"))
  app.write({ "package.json": { ...manifest, tailfold: { ...manifest.tailfold, split } } })
}

/**
 * A minified Vite build of a project's index.html. `entry` is the CSS that the page links, `sheetsOf(file)`
 * that of a module's lazy chunk, and `log` what tailfold printed. `inChild` lets it use a child process.
 */
export async function buildPages(app, options = {}) {
  const { split = true, build: more = {}, plugins = [], inChild = false } = options
  setSplit(app, split)
  const lines = []
  const keep = (message) => message.includes("[tailfold]") && lines.push(message.trim())
  const run = () =>
    build({
      root: app.root,
      configFile: false,
      logLevel: "warn",
      customLogger: { ...createLogger("silent"), info: keep, warn: keep },
      plugins: [tailwindcss(), tailfold(), ...plugins],
      oxc: { jsx: { runtime: "automatic" } },
      build: { manifest: true, assetsInlineLimit: 0, ...more },
    })
  const { output } = await inProduction(inChild ? run : () => onOneCore(run))
  const manifest = JSON.parse(app.read("dist/.vite/manifest.json"))
  const sheetsOf = (file) => (manifest[file].css ?? []).map((name) => app.read(`dist/${name}`))
  const linked = [...app.read("dist/index.html").matchAll(/href="\/([^"]+\.css)"/g)]
  return {
    entry: linked.map(([, name]) => app.read(`dist/${name}`)).join("\n"),
    sheetsOf,
    count: output.filter(({ fileName }) => fileName.endsWith(".css")).length,
    log: lines.join("\n"),
  }
}
