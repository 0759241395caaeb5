import { hash } from "node:crypto"
import path from "node:path"
import { type Options, transformSync, version } from "@swc/core"
import { TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { readUtf8 } from "../../compiler/files/read-text.js"
import { ALL_LEFT } from "../../compiler/read/aliased/file-verdict.js"
import { isTypeScript } from "../../compiler/read/syntax/parse.js"
import type { TransformResult } from "../../compiler/rewrite/transform.js"
import { transformForHost } from "../../compiler/transform.js"
import { staysInTests } from "../shared/tests.js"

/** The part of what Jest hands a transformer that matters here. */
export interface JestContext {
  config: { rootDir: string }
  configString: string
  instrument: boolean
  supportsStaticESM?: boolean
}

export interface JestTransformer {
  getCacheKey(text: string, filename: string, context: JestContext): string
  process(text: string, filename: string, context: JestContext): { code: string }
}

function defaultsFor(filename: string): Options {
  const parser = isTypeScript(filename)
    ? ({ syntax: "typescript", tsx: filename.endsWith("x"), decorators: true } as const)
    : ({ syntax: "ecmascript", jsx: true, decorators: true } as const)
  return { jsc: { parser, transform: { react: { runtime: "automatic" } } } }
}

function merge(base: unknown, over: unknown): unknown {
  const isRecord = (value: unknown): value is Record<string, unknown> =>
    typeof value === "object" && value !== null && !Array.isArray(value)
  if (!isRecord(base) || !isRecord(over)) return over ?? base
  const keys = Object.keys({ ...base, ...over })
  return Object.fromEntries(keys.map((key) => [key, merge(base[key], over[key])]))
}

/** SWC's options for a file, and the text of the config file that they name. */
function configure(given: Options, filename: string, context: JestContext): [Options, string?] {
  const { rootDir } = context.config
  const named = typeof given.configFile === "string" ? given.configFile : undefined
  const configFile = path.resolve(rootDir, named ?? ".swcrc")
  const config = named || given.swcrc !== false ? readUtf8(configFile) : undefined
  const usesFile = named !== undefined || config !== undefined
  const isModule = context.supportsStaticESM === true
  const layers = [
    // Options win over a config file, so the defaults would hide what the file says.
    usesFile ? {} : defaultsFor(filename),
    usesFile || given.env ? {} : { jsc: { target: "es2022" } },
    { jsc: { experimental: { keepImportAttributes: true } } },
    given,
    {
      filename,
      // When Jest adds coverage counters, it follows only a map that is in the code.
      sourceMaps: "inline",
      // A file that SWC found by itself would be missing from the cache key.
      swcrc: false,
      configFile: usesFile && configFile,
      module: { type: isModule ? "es6" : "commonjs" },
      // This moves `jest.mock()` above the imports.
      jsc: { transform: { hidden: { jest: true } } },
    },
  ]
  return [layers.reduce(merge, {}) as Options, config]
}

function compile(text: string, filename: string): TransformResult | null {
  try {
    const verdict = staysInTests(filename) ? ALL_LEFT : undefined
    return transformForHost(text, { filename }, { verdict })
  } catch (error) {
    // Jest would take the later lines of the message for a stack, and print them twice.
    if (error instanceof TailfoldError) error.stack = ""
    throw error
  }
}

/** Jest calls this with the options beside the transformer's name, which are SWC's. */
function createTransformer(options: object = {}): JestTransformer {
  return {
    // The compiled text stands for all that class names depend on: the package's name, its options
    // and the release of tailfold.
    getCacheKey(text, filename, context) {
      const compiled = compile(text, filename)?.code
      const swc = [version, configure(options, filename, context)]
      const { configString, instrument } = context
      return hash("sha1", JSON.stringify([text, compiled, swc, configString, instrument]))
    },
    // The text is rewritten before SWC sees it, because SWC drops comments on the way through a
    // plugin, and JSX pragmas and coverage hints are comments.
    process(text, filename, context) {
      const compiled = compile(text, filename)
      const [settings] = configure(options, filename, context)
      if (compiled) settings.inputSourceMap = JSON.stringify(compiled.map)
      return { code: transformSync(compiled?.code ?? text, settings).code }
    },
  }
}

/** The Jest transformer: `transform: { "\\.[cm]?[jt]sx?$": "tailfold/jest" }`. */
const transformer = { createTransformer }

export { transformer as default, transformer as "module.exports" }
