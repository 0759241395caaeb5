import { expect, onTestFinished, test } from "vitest"
import { IMPORT } from "../support/project.js"
import { createApp } from "./support/install.js"
import { builtText, LAYOUT, PACKAGES, POSTCSS_CONFIG, QUIET, SLOW } from "./support/next.js"

const FILES = {
  ...POSTCSS_CONFIG,
  // The packages are installed two folders up.
  "next.config.mjs": `import path from "node:path"
    import { withTailfold } from "tailfold/next"
    export default withTailfold({ turbopack: { root: path.resolve("../..") } })`,
  "app/globals.css": '@import "tailwindcss";',
  "app/layout.jsx": LAYOUT,
  "app/page.jsx": `${IMPORT}export default () => <p className="order-70"><i className={tw\`order-71\`} /></p>`,
  "components/unused.jsx": `${IMPORT}export const Unused = () => <p className={tw\`order-72\`} />`,
}

// Releases differ in what they tell a loader about the mode.
test.each(["16.0.0", PACKAGES.next])(
  "a build with Next.js %s is pruned",
  { timeout: SLOW },
  async (next) => {
    const app = await createApp({ ...PACKAGES, next }, FILES)
    onTestFinished(() => app.remove())
    await app.run("next", ["build"], QUIET)
    const css = builtText(app, ".next/static", ".css")
    expect(css).toContain(".order-70{")
    expect(css).toMatch(/:where\(\.tf\w+\)\{order:71\}/)
    expect(css, "a utility that only a macro has").not.toContain(".order-71")
    expect(css, "a class that nothing imports").not.toContain("order:72")
    expect(css + app.read(".next/server/app/index.html"), "an anchor").not.toContain("tf000")
  },
)
