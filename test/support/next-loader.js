import loader from "../../dist/src/hosts/next/css-loader.js"

/** Runs the stylesheet loader as Turbopack would in dev. */
export function loadInNext(app, name, input, options) {
  return new Promise((resolve, reject) => {
    const context = {
      resourcePath: app.path(name),
      rootContext: app.root,
      sourceMap: true,
      getOptions: () => ({
        bundler: "turbopack",
        version: "0",
        distDir: ".next",
        base: app.root,
        ...options,
      }),
      async: () => (error, css, map) => (error ? reject(error) : resolve({ css, map })),
      addDependency() {},
      addContextDependency() {},
      emitError: reject,
      emitWarning: reject,
    }
    loader.call(context, input)
  })
}

/** Gives an app Tailwind's PostCSS plugin, after the plugins in `before`, with a step that counts its runs. */
export function countTailwindRuns(app, before = "") {
  app.write({
    "postcss.config.mjs": `import tailwind from "@tailwindcss/postcss"
      const options = { base: ${JSON.stringify(app.root)} }
      const { plugins, ...plugin } = tailwind(options)
      let runs = 0
      const count = { postcssPlugin: "count", OnceExit: (root) => void root.append(\`/* run \${++runs} */\`) }
      export default { plugins: [${before}[{ ...plugin, plugins: [...plugins, count] }, options]] }`,
  })
}

export const runsIn = (css) => Number(/run (\d+)/.exec(css)[1])
