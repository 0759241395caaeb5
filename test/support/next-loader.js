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
