import type { Build } from "../../compiler/cascade/build.js"
import { findPackage } from "../../compiler/config/package.js"
import { unlessInvalid } from "../../compiler/errors/tailfold-error.js"
import { realPath } from "../../compiler/files/paths.js"

// A project may list tailfold/postcss or tailfold/babel beside a bundler's plugin. By themselves, those
// go by what each file shows alone. While a bundler's plugin runs, its verdicts must hold for them too.

/** A bundler's plugin, for as long as it builds or serves. */
export class RunningPlugin {
  readonly root: string
  /** The CSS pass for an entry, made for the plugin's JS. */
  readonly build: (entry: string) => Promise<Build>
  /** The files that it has given a verdict. */
  readonly judged = new Set<string>()

  constructor(root: string, build: RunningPlugin["build"]) {
    this.root = root
    this.build = build
  }

  start(): void {
    // The one that started last has seen the latest files.
    running.delete(this)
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
  // The build reports a broken package.json.
  return unlessInvalid(() => findPackage(realPath(root)).folder) ?? root
}

/** The plugin that compiles the JS of the project at `root`, if one is running. */
export function runningPlugin(root: string): RunningPlugin | undefined {
  const folder = packageFolderOf(root)
  return [...running].findLast((plugin) => packageFolderOf(plugin.root) === folder)
}

/** Whether a bundler's plugin has been through a file, so that the aliased calls still in it must stay. */
export function isJudged(file: string): boolean {
  return [...running].some(({ judged }) => judged.has(file))
}
