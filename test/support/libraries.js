import { execFile } from "node:child_process"
import { promisify } from "node:util"
import { createProject, ENTRY, IMPORT } from "./project.js"

const run = promisify(execFile)

/** The files of a library whose src/index.js has `code`, and whose entry ends with `css`. */
export function libraryFiles(json, code, css = "") {
  return {
    "package.json": {
      version: "1.0.0",
      type: "module",
      exports: { ".": "./dist/index.js" },
      files: ["dist"],
      ...json,
    },
    "app.css": ENTRY + css,
    "src/index.js": IMPORT + code,
  }
}

/** Runs `tailfold build --library` on a new project. `links` are libraries that it has installed. */
export async function buildLibrary(files, links = {}) {
  const library = createProject(files)
  for (const [name, other] of Object.entries(links))
    library.link(`node_modules/${name}`, other.root)
  const { status, stderr } = library.cli(["build", "src", "--library"])
  if (status !== 0) throw new Error(`The library's build failed:\n${stderr}`)
  return Object.assign(library, { stderr })
}

/** Packs libraries with npm, and installs them in a project under the given names. */
export async function installPacked(project, libraries) {
  const npm = (args) =>
    run("npm", [...args, "--offline", "--ignore-scripts"], { cwd: project.root })
  const { stdout } = await npm([
    "pack",
    "--json",
    ...Object.values(libraries).map(({ root }) => root),
  ])
  const tarballs = JSON.parse(stdout).map(({ filename }) => filename)
  const specifiers = Object.keys(libraries).map((name, index) => `${name}@file:${tarballs[index]}`)
  await npm(["install", "--no-audit", "--no-fund", "--legacy-peer-deps", ...specifiers])
}

export const permutations = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, index) =>
        permutations(items.toSpliced(index, 1)).map((rest) => [item, ...rest]),
      )
