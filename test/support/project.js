import { spawnSync } from "node:child_process"
import fs from "node:fs"
import os from "node:os"
import path from "node:path"
import { runInThread } from "./cli-thread.js"

export const REPOSITORY = path.resolve(import.meta.dirname, "../..")
export const CLI = path.join(REPOSITORY, "dist/src/commands/main.js")
/** Node's flags for a process that ends within seconds. */
export const SHORT_LIVED = ["--import", new URL("./short-lived.js", import.meta.url).href]
export const IMPORT = 'import { cx, styled, tw, variants } from "tailfold/macro"\n'
export const ENTRY = '@import "tailwindcss" source(none);\n'
/** Tailwind prepares its canonical names several times faster without its palette. */
export const FEW_COLORS = "@theme { --color-*: initial; --color-white: #fff }\n"

/** `output` is stdout and stderr together. */
const withOutput = (result) => ({ ...result, output: result.stdout + result.stderr })

/** Ways to work on the files below `root`. `remove` deletes `base`. */
export function projectAt(root, base) {
  const project = {
    root,
    path: (name) => path.join(root, name),
    read: (name) => fs.readFileSync(project.path(name), "utf8"),
    exists: (name) => fs.existsSync(project.path(name)),
    /** Writes files. `null` deletes one. */
    write(changes) {
      for (const [name, content] of Object.entries(changes)) {
        const file = project.path(name)
        fs.mkdirSync(path.dirname(file), { recursive: true })
        if (content === null) fs.rmSync(file, { force: true, recursive: true })
        else
          fs.writeFileSync(
            file,
            content.constructor === Object ? JSON.stringify(content, null, 2) : content,
          )
      }
    },
    link(name, target) {
      fs.mkdirSync(path.dirname(project.path(name)), { recursive: true })
      fs.symlinkSync(path.resolve(root, target), project.path(name), "junction")
    },
    /** Runs the CLI in a process of its own. `options` are those of `spawnSync`. */
    spawnCli: (args, options) =>
      withOutput(
        spawnSync(process.execPath, [CLI, ...args], { cwd: root, encoding: "utf8", ...options }),
      ),
    /** Runs the CLI in a thread that has it loaded already, unless there are `options` for a process. */
    cli: (args, options) =>
      options ? project.spawnCli(args, options) : withOutput(runInThread(CLI, args, root)),
    remove: () => fs.rmSync(base, { recursive: true, force: true }),
  }
  return project
}

/**
 * A project in a temporary folder, with a package.json and a Tailwind entry unless `files` sets them
 * to `null`. It sees tailfold and the repository's packages. Objects are written as JSON.
 */
export function createProject(files = {}, { folder = "app" } = {}) {
  const base = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "tailfold-")))
  const project = projectAt(path.join(base, folder), base)
  fs.symlinkSync(path.join(REPOSITORY, "node_modules"), path.join(base, "node_modules"), "junction")
  project.write({ "package.json": { name: "app", type: "module" }, "app.css": ENTRY, ...files })
  project.link("node_modules/tailfold", REPOSITORY)
  return project
}
