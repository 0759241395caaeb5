import { promisify } from "node:util"
import type { UnpluginBuildContext } from "unplugin"
import { fileOf, SOURCE_ID } from "../shared/ids.js"
import type { Passes } from "../shared/passes.js"

// A module's verdict depends on other files. Making those its dependencies would build every module
// again on each save. So its cache entry holds the verdict's key, and is built again if that is old.

export interface Module {
  resource?: string
  identifier(): string
  buildInfo?: { tailfoldVerdict?: string }
}

export interface Rebuilder {
  modules: Iterable<Module>
  rebuildModule(module: Module, done: (error?: Error | null) => void): void
}

export function rememberVerdict(context: UnpluginBuildContext, key: string): undefined {
  const native = context.getNativeBuildContext?.() as { loaderContext?: { _module?: Module } }
  const buildInfo = native.loaderContext?._module?.buildInfo
  if (buildInfo) buildInfo.tailfoldVerdict = key
}

/** Builds those of a compilation's modules again that came from a cache with another verdict. */
export async function rebuildOutdated(compilation: Rebuilder, passes: Passes): Promise<void> {
  const rebuild = promisify(compilation.rebuildModule.bind(compilation))
  const seen = new Set<string>()
  // A module that is built again may import others, which come from the cache in their turn.
  for (let hasRebuilt = true; hasRebuilt; ) {
    const outdated: Module[] = []
    for (const module of [...compilation.modules]) {
      const { resource = "" } = module
      if (!SOURCE_ID.test(resource) || seen.has(module.identifier())) continue
      seen.add(module.identifier())
      if (await passes.isOutdated(fileOf(resource), module.buildInfo?.tailfoldVerdict))
        outdated.push(module)
    }
    await Promise.all(outdated.map((module) => rebuild(module)))
    hasRebuilt = outdated.length > 0
  }
}
