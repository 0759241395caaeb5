import { execFileSync } from "node:child_process"
import { createHash } from "node:crypto"
import fs from "node:fs"
import os from "node:os"
import path from "node:path"
import { REPOSITORY } from "../../support/project.js"

export const hashOf = (content) => createHash("sha256").update(content).digest("hex").slice(0, 12)

/** Holds this checkout's tarball and installations. It is safe to delete between runs. */
export const CACHE = path.join(fs.realpathSync(os.tmpdir()), "tailfold-hosts", hashOf(REPOSITORY))
export const TARBALL = path.join(CACHE, "tailfold.tgz")

/** Packs what is in dist/, once for each run of the host tests. */
export function setup() {
  fs.mkdirSync(CACHE, { recursive: true })
  const output = execFileSync(
    "npm",
    ["pack", "--ignore-scripts", "--silent", "--pack-destination", CACHE],
    { cwd: REPOSITORY, encoding: "utf8" },
  )
  fs.renameSync(path.join(CACHE, output.trim().split("\n").at(-1)), TARBALL)
}
