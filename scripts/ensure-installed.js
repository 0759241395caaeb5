// Lets `npm test` and `npm run example` work alone on a fresh clone.
import { execSync } from "node:child_process"
import fs from "node:fs"
import path from "node:path"

const repository = path.resolve(import.meta.dirname, "..")
const installed = (name) => path.join(repository, "node_modules", name)

if (!fs.existsSync(installed("typescript"))) {
  execSync("npm ci --include=dev", { cwd: repository, stdio: "inherit" })
}

// The examples import tailfold by name, and find it here.
if (!fs.existsSync(installed("tailfold"))) fs.symlinkSync("..", installed("tailfold"), "dir")
