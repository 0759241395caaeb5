import tailwindcss from "@tailwindcss/vite"
import tailfold from "tailfold/vite"
import { createServer } from "vite"
import { expect, onTestFinished, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { project } from "../support/fixtures.js"
import { IMPORT } from "../support/project.js"

const { newPage } = useBrowser()
const ENTRY_IMPORT = 'import "./app.css"\n'
const script = (order) => `${IMPORT}document.body.className = tw\`order-${order}\``

test("a save and a new file show under Vite's bundled dev server", async () => {
  const app = project({
    "index.html": '<body><script type="module" src="/main.js"></script></body>',
    "main.js": ENTRY_IMPORT + script(7),
  })
  const server = await createServer({
    root: app.root,
    configFile: false,
    logLevel: "silent",
    plugins: [tailwindcss(), tailfold()],
    experimental: { bundledDev: true },
    server: { host: "127.0.0.1", port: 0 },
  })
  onTestFinished(() => server.close())
  await server.listen()
  const page = await newPage()
  await page.goto(server.resolvedUrls.local[0])
  const order = () => expect.poll(() => page.style("body", "order"), { timeout: 20_000 })
  await order().toBe("7")
  app.write({ "main.js": ENTRY_IMPORT + script(8) })
  await order().toBe("8")
  app.write({ "new.js": script(9), "main.js": `${ENTRY_IMPORT}import "./new.js"` })
  await order().toBe("9")
})
