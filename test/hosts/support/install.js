import fs from "node:fs"
import path from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { projectAt, REPOSITORY } from "../../support/project.js"
import { CACHE, hashOf, TARBALL } from "./pack.js"
import { run, start } from "./processes.js"

export const REACT = { react: "19.3.1", "react-dom": "19.3.1" }
export const TAILWIND = { tailwindcss: "4.3.5" }

function isRunning(pid) {
  try {
    return process.kill(pid, 0)
  } catch {
    return false
  }
}

/** Test files run side by side, and two may want the same installation. */
async function withLock(file, work) {
  for (;;) {
    try {
      fs.writeFileSync(file, String(process.pid), { flag: "wx" })
      break
    } catch (error) {
      if (error.code !== "EEXIST") throw error
      await sleep(500)
      const holder = await fs.promises.readFile(file, "utf8").catch(() => "")
      if (holder && !isRunning(Number(holder))) fs.rmSync(file, { force: true })
    }
  }
  try {
    await work()
  } finally {
    fs.rmSync(file, { force: true })
  }
}

/**
 * Installs the packed tarball and the given packages outside the checkout, and returns the folder.
 * The packages are kept for the next run, and only tailfold's own files are replaced.
 */
export async function install(packages) {
  const own = JSON.parse(fs.readFileSync(path.join(REPOSITORY, "package.json"), "utf8"))
  const key = hashOf(JSON.stringify([Object.entries(packages).sort(), own.dependencies, own.bin]))
  const folder = projectAt(path.join(CACHE, key))
  const packed = hashOf(fs.readFileSync(TARBALL))
  await withLock(`${folder.root}.lock`, async () => {
    if (!folder.exists("installed")) {
      fs.rmSync(folder.root, { recursive: true, force: true })
      const dependencies = { ...packages, tailfold: `file:${TARBALL}` }
      folder.write({ "package.json": { private: true, dependencies } })
      const npm = (...flags) =>
        run("npm", ["install", "--no-audit", "--no-fund", ...flags], { cwd: folder.root })
      // npm's cache may know a new release of one package, but not yet of its dependencies.
      await npm("--prefer-offline").catch(() => npm("--prefer-online"))
    } else if (folder.read("installed") !== packed) {
      const cwd = folder.path("node_modules/tailfold")
      for (const name of fs.readdirSync(cwd))
        if (name !== "node_modules") fs.rmSync(path.join(cwd, name), { recursive: true })
      await run("tar", ["-xzf", TARBALL, "--strip-components=1"], { cwd })
      fs.chmodSync(path.join(cwd, own.bin.tailfold), 0o755)
    }
    folder.write({ installed: packed })
  })
  return folder.root
}

/**
 * A project that sees the packed tarball and `packages`. It has the methods of `createProject`, and:
 * - `run(command, args, options)`, which resolves to `{ status, output }`, and rejects for a failure
 *   unless `options.mayFail` is set;
 * - `start(command, args, options)`, for a server or a watcher. See `start` in processes.js.
 *
 * Commands are looked up among the installed packages first. `remove()` stops what was started and
 * deletes the project. The default folder has a space and brackets, which trip up globs.
 */
export async function createApp(packages, files = {}, { folder = "my (copy)" } = {}) {
  const installed = await install(packages)
  const base = fs.mkdtempSync(path.join(installed, "app-"))
  const project = projectAt(path.join(base, folder), base)
  project.write({
    "package.json": {
      name: "app",
      private: true,
      type: "module",
      dependencies: { ...packages, tailfold: "*" },
    },
    ".gitignore": "node_modules\ndist\nout\n.next\n",
    ...files,
  })
  const PATH = path.join(installed, "node_modules/.bin") + path.delimiter + process.env.PATH
  const inApp = (options) => ({ cwd: project.root, ...options, env: { PATH, ...options?.env } })
  const started = []
  return {
    ...project,
    installed,
    run: (command, args, options) => run(command, args, inApp(options)),
    start(command, args, options) {
      started.push(start(command, args, inApp(options)))
      return started.at(-1)
    },
    async remove() {
      await Promise.all(started.map(({ stop }) => stop()))
      project.remove()
    },
  }
}
