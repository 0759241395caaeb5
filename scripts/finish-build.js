// What tsc leaves undone. Emptying dist/ first would break whatever is running from it.
import fs from "node:fs"
import path from "node:path"
import { buildSync } from "esbuild"
import { printHelperTexts } from "./helper-texts.js"

const repository = path.resolve(import.meta.dirname, "..")
const dist = path.join(repository, "dist")

const helperTexts = path.join(dist, "src/compiler/rewrite/helper-texts.js")
fs.writeFileSync(helperTexts, printHelperTexts())

// This imports the file above.
const { helperFolder, helperModules } = await import(
  "../dist/src/compiler/rewrite/helper-modules.js"
)
const helpers = new Map(
  [...helperModules()].map(([name, text]) => [path.join(helperFolder(), name), text]),
)

// The output of a source that was renamed or deleted must not be packed.
for (const name of fs.readdirSync(dist, { recursive: true })) {
  const file = path.join(dist, name)
  if (file === helperTexts || file === helperFolder() || helpers.has(file)) continue
  const source = name
    .replace(".bundle", "")
    .replace(/\.d(\.[cm]?ts)$/, "$1")
    .replace(/\.([cm]?)js$/, ".$1ts")
  if (!fs.existsSync(path.join(repository, source)))
    fs.rmSync(file, { recursive: true, force: true })
}

fs.mkdirSync(helperFolder(), { recursive: true })
for (const [file, text] of helpers) fs.writeFileSync(file, text)

// A Vite build waits for this process to start, and Node loads one file much faster than 150.
const child = path.join(dist, "src/hosts/vite/child")
buildSync({
  entryPoints: [path.join(child, "main.js")],
  outfile: path.join(child, "main.bundle.js"),
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
})

const { bin } = JSON.parse(fs.readFileSync(path.join(repository, "package.json"), "utf8"))
for (const file of Object.values(bin)) fs.chmodSync(path.join(repository, file), 0o755)
