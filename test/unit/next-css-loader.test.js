import { expect, test } from "vitest"
import loader from "../../dist/src/hosts/next/css-loader.js"
import { plainCss } from "../support/compile.js"
import { project } from "../support/fixtures.js"

test.each(["app.css", "app.css.css"])(
  "adds the classes when Next calls the entry %s",
  async (name) => {
    const app = project("export default tw`order-7`")
    const input = await plainCss(app)
    const css = await new Promise((resolve, reject) => {
      const context = {
        resourcePath: app.path(name),
        rootContext: app.root,
        getOptions: () => ({ bundler: "turbopack", version: "0", distDir: ".next" }),
        async: () => (error, content) => (error ? reject(error) : resolve(content)),
        addDependency() {},
        addContextDependency() {},
        emitError: reject,
        emitWarning: reject,
      }
      loader.call(context, input)
    })
    expect(css).toMatch(/:where\(\.tf\w+\) \{\s*order: 7/)
  },
)
