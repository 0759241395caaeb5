// Does for each edit what the Vite plugin does for a save, and answers with the milliseconds: the CSS
// pass, the file's rewrite, the stylesheet and its pieces. Tailwind's own work is not counted.
import fs from "node:fs"
import path from "node:path"
import { compile } from "@tailwindcss/node"
import { Scanner } from "@tailwindcss/oxide"
import { LocalSteps } from "../dist/src/hosts/vite/steps.js"
import { Snapshots } from "../dist/src/hosts/vite/updates/snapshots.js"

const root = process.cwd()
const entry = path.join(root, "src/app.css")
const base = path.dirname(entry)
const loading = compile(fs.readFileSync(entry, "utf8"), { base, onDependency() {} })
const scanner = new Scanner({ sources: [{ base, pattern: "**/*", negated: false }] })
const steps = new LocalSteps({ root, anchored: true })
const snapshots = new Snapshots(() => {})

process.on("message", async ({ value, files }) => {
  const [[name, source]] = Object.entries(files)
  const file = path.join(root, name)
  fs.writeFileSync(file, source)
  const code = (await loading).build(scanner.scan())
  const start = performance.now()
  steps.passes.invalidate(file)
  const { text } = await steps.addClasses(
    { code, file: entry, sourceMap: false, divided: true },
    async () => {},
  )
  await steps.compile(
    source,
    file,
    true,
    steps.passes.hasAliases ? await steps.verdictOf(file) : undefined,
  )
  snapshots.updateTo(text.texts)
  const time = performance.now() - start
  const isForClass = (css) => {
    const at = css.indexOf(`: ${value}`)
    return at !== -1 && css.slice(css.lastIndexOf("}", at) + 1, at).includes(".tf")
  }
  if (!text.texts.some(isForClass)) throw new Error(`The stylesheet has no class for ${value}.`)
  process.send(time)
})
