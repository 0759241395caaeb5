import { realPath } from "../../compiler/files/paths.js"
import { type FileVerdict, verdictKey } from "../../compiler/read/aliased/file-verdict.js"
import type { LoaderContext, LoaderOptions } from "./loader-context.js"
import type { Verdicts } from "./verdicts.js"

// Under webpack the loaders run beside the CSS pass. A module's cache entry holds the key of its
// verdict, and is used only while that is still right.

interface Module {
  buildInfo?: { tailfoldVerdict?: { file: string; key: string } }
}

interface Hook<Arguments extends unknown[]> {
  tap(name: string, run: (...all: Arguments) => void): void
  tapPromise(name: string, run: (...all: Arguments) => Promise<unknown>): void
}

interface Compilation {
  fileDependencies: { addAll(files: string[]): void }
  contextDependencies: { addAll(folders: string[]): void }
}

interface Compiler {
  options: { context: string; mode: string }
  hooks: {
    thisCompilation: Hook<[]>
    compilation: Hook<[Compilation]>
    afterCompile: Hook<[Compilation]>
  }
  webpack: {
    NormalModule: {
      getCompilationHooks(compilation: Compilation): {
        loader: Hook<[LoaderContext, Module]>
        /** Rspack has none, and its loaders depend on the whole project instead. */
        needBuild?: Hook<[Module]>
      }
    }
  }
}

const NAME = "tailfold"

export function createVerdictPlugin(options: LoaderOptions): { apply(compiler: Compiler): void } {
  return {
    apply({ options: { context: rootContext, mode }, hooks, webpack }) {
      /** Set once a compilation has asked, so an app without aliases never loads the pass for this. */
      let asked: Promise<Verdicts> | undefined
      const load = async (): Promise<Verdicts> => {
        const { verdictsOf } = await import("./verdicts.js")
        const verdicts = verdictsOf({ rootContext, mode, getOptions: () => options })
        // The compilers of one build must all see the same verdicts.
        if (mode !== "production") verdicts.invalidate()
        return verdicts
      }
      const ask = async (file: string, text?: string): Promise<FileVerdict> => {
        asked ??= load()
        return (await asked).of(file, text)
      }
      hooks.thisCompilation.tap(NAME, () => {
        asked = undefined
      })
      hooks.compilation.tap(NAME, (compilation) => {
        const { loader, needBuild } = webpack.NormalModule.getCompilationHooks(compilation)
        if (!needBuild) return
        needBuild.tapPromise(NAME, async ({ buildInfo }) => {
          const known = buildInfo?.tailfoldVerdict
          return (known && known.key !== verdictKey(await ask(known.file))) || undefined
        })
        loader.tap(NAME, (context, module) => {
          context.tailfoldVerdict = async (text) => {
            const file = realPath(context.resourcePath)
            const verdict = await ask(file, text)
            if (module.buildInfo)
              module.buildInfo.tailfoldVerdict = { file, key: verdictKey(verdict) }
            return verdict
          }
        })
      })
      // A file that this compiler does not bundle can change a verdict too.
      hooks.afterCompile.tapPromise(NAME, async (compilation) => {
        const { files = [], folders = [] } = (await asked)?.watched ?? {}
        compilation.fileDependencies.addAll(files)
        compilation.contextDependencies.addAll(folders)
      })
    },
  }
}
