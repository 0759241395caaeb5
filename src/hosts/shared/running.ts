import { findPackage } from "../../compiler/config/package.js"
import { diagnosticsOf } from "../../compiler/errors/tailfold-error.js"
import { realPath } from "../../compiler/files/paths.js"
import type { ScopeOptions } from "../../compiler/scan/scope.js"

// A project may list tailfold/postcss or tailfold/babel beside a bundler's plugin. By themselves, those
// go by what each file shows alone. While a bundler's plugin runs, its verdicts must hold for them too.

/** A bundler's plugin, for as long as it builds or serves. */
export class RunningPlugin {
  readonly scope: ScopeOptions
  /** The files that it has given a verdict. */
  readonly judged = new Set<string>()

  constructor({ root, ignore, onlyRoot }: ScopeOptions) {
    this.scope = { root, ignore, onlyRoot }
  }

  start(): void {
    running.add(this)
  }

  stop(): void {
    running.delete(this)
  }
}

/** A tool that bundles its config may load this module twice. */
const KEY = Symbol.for("tailfold.running")
const shared = globalThis as { [KEY]?: Set<RunningPlugin> }
shared[KEY] ??= new Set()
const running = shared[KEY]

function packageFolderOf(root: string): string {
  try {
    return findPackage(realPath(root)).folder
  } catch (error) {
    // The build reports a broken package.json.
    diagnosticsOf(error)
    return root
  }
}

/** What the plugin that compiles the JS of the project at `root` scans, if one is running. */
export function scopeOfPlugin(root: string): ScopeOptions | undefined {
  const folder = packageFolderOf(root)
  return [...running].find(({ scope }) => packageFolderOf(scope.root) === folder)?.scope
}

/** Whether a bundler's plugin has been through a file, so that the aliased calls still in it must stay. */
export function isJudged(file: string): boolean {
  return [...running].some(({ judged }) => judged.has(file))
}
