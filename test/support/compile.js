import fs from "node:fs"
import { createRequire } from "node:module"
import { compile } from "@tailwindcss/node"
import { build } from "esbuild"
import { buildCss, transform } from "tailfold"

/** Plain Tailwind's stylesheet for some class names, under a project's entry. */
export async function plainCss(project, classes = []) {
  const compiler = await compile(project.read("app.css"), { base: project.root, onDependency() {} })
  return compiler.build(classes)
}

/** Runs CommonJS code as a file of a project, and returns its exports. */
export function evaluate(code, file = import.meta.filename) {
  const module = { exports: {} }
  new Function("module", "exports", "require", code)(module, module.exports, createRequire(file))
  return module.exports
}

/** An esbuild plugin that only rewrites the macros. */
export const macrosPlugin = {
  name: "macros",
  setup(bundler) {
    bundler.onLoad({ filter: /\.[cm]?[jt]sx?$/ }, ({ path: filename }) => {
      const result = transform(fs.readFileSync(filename, "utf8"), { filename })
      return result && { contents: result.code, loader: "default" }
    })
  },
}

/** Compiles a file and all that it imports, and returns its exports. */
export async function load(project, entry = "index.jsx") {
  const external = ["react", "react-dom"]
  const options = {
    bundle: true,
    write: false,
    format: "cjs",
    platform: "node",
    jsx: "automatic",
    external,
    logLevel: "silent",
  }
  const { outputFiles } = await build({
    ...options,
    entryPoints: [project.path(entry)],
    plugins: [macrosPlugin],
  })
  return evaluate(outputFiles[0].text, project.path(entry))
}

/** Both passes: the entry file's exports, and the stylesheet. */
export async function compileProject(project, entry) {
  const { css } = await buildCss({ root: project.root })
  return { css, exports: await load(project, entry) }
}
