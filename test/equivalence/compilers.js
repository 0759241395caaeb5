// This file imports only what a user would have, so that it can be copied into a project with other
// releases of Babel, SWC and Node.
import path from "node:path"
import * as babel from "@babel/core"
import * as swc from "@swc/core"
import { transform } from "tailfold"
import tailfold from "tailfold/swc-plugin"

const isTyped = (filename) => /\.[cm]?tsx?$/.test(filename)

const withBabel = (plugins, parserOpts) => (code, filename) =>
  babel.transformSync(code, {
    filename,
    cwd: path.dirname(filename),
    configFile: false,
    sourceType: filename.endsWith(".cjs") ? "script" : "module",
    parserOpts: { ...parserOpts, plugins: filename.endsWith("x") ? ["jsx"] : [] },
    plugins,
    presets: isTyped(filename) ? ["@babel/preset-typescript"] : [],
  }).code

const withSwc = (options) => (code, filename) => {
  const parser = isTyped(filename)
    ? { syntax: "typescript", tsx: filename.endsWith("x") }
    : { syntax: "ecmascript", jsx: true }
  return swc.transformSync(code, {
    filename,
    swcrc: false,
    sourceMaps: true,
    module: options.module,
    jsc: { parser, target: options.target, transform: { react: { runtime: "automatic" } } },
    plugin: tailfold({ filename }),
  }).code
}

/** Each takes a file's text and path, and returns code that esbuild can finish. */
export const COMPILERS = {
  text: (code, filename) => transform(code, { filename }).code,
  babel: withBabel(["tailfold/babel"]),
  macro: withBabel(["macros"]),
  "babel, with nodes for parentheses": withBabel(["tailfold/babel"], {
    createParenthesizedExpressions: true,
  }),
  swc: withSwc({ target: "es2022" }),
  // Lowering makes SWC rename and move things, which goes wrong if names are not resolved right.
  "swc to CommonJS": withSwc({ target: "es2015", module: { type: "commonjs" } }),
  "React Compiler, then babel": withBabel(["react-compiler", "tailfold/babel"]),
  "macro, then React Compiler": withBabel(["macros", "react-compiler"]),
}

/** What each compiler makes of each file: `{ code }`, or `{ diagnostics }`, or `{ crash }`. */
export function compileAll(root, files) {
  const attempt = (compile, name) => {
    try {
      return { code: compile(files[name], path.join(root, name)) }
    } catch (error) {
      return error.diagnostics ? { diagnostics: error.diagnostics } : { crash: error.message }
    }
  }
  const mapNames = (object, make) =>
    Object.fromEntries(Object.keys(object).map((name) => [name, make(name)]))
  return mapNames(COMPILERS, (compiler) =>
    mapNames(files, (name) => attempt(COMPILERS[compiler], name)),
  )
}
