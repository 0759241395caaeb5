import { randomUUID } from "node:crypto"
import fs from "node:fs"
import os from "node:os"
import path from "node:path"
import type { PluginBuild } from "esbuild"
import type { Passes } from "../shared/passes.js"
import { settingsOf } from "../shared/standalone.js"

/** Files can only be watched on behalf of a module, and an entry point is always there. */
function watchFromEntryPoints(bundler: PluginBuild, files: () => Promise<string[]>): void {
  const again = {}
  bundler.onResolve({ filter: /^/ }, async ({ path, kind, namespace, resolveDir, pluginData }) => {
    if (kind !== "entry-point" || pluginData === again) return undefined
    const found = await bundler.resolve(path, { kind, namespace, resolveDir, pluginData: again })
    return found.errors.length > 0 ? undefined : { ...found, watchFiles: await files() }
  })
}

/**
 * Runs the CSS pass for each build, and has esbuild watch what it depends on. esbuild reads a source
 * after the pass has, and sees no change in one that was saved in between. It cannot be asked to build
 * again, so it watches for a file that is written when that has happened.
 */
export function followBuilds(bundler: PluginBuild, passes: Passes): void {
  const signal = path.join(os.tmpdir(), `tailfold-${randomUUID()}`)
  const clear = (): void => fs.rmSync(signal, { force: true })
  bundler.onStart(() => {
    clear()
    passes.invalidateAll()
    passes.running.start()
  })
  watchFromEntryPoints(bundler, async () => [signal, ...settingsOf(await passes.build())])
  bundler.onEnd(() => {
    passes.running.stop()
    if (!passes.isCurrent()) fs.writeFileSync(signal, "")
  })
  bundler.onDispose(clear)
}
