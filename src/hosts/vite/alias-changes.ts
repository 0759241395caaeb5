import path from "node:path"
import type { ViteDevServer } from "vite"
import { findPackage } from "../../compiler/config/package.js"
import { unlessInvalid } from "../../compiler/errors/tailfold-error.js"
import { obtain } from "../../compiler/maps.js"
import type { State } from "./state.js"

function aliasesIn(manifest: string): string {
  // The CSS pass reports a broken package.json. Until it is mended, no alias is compiled.
  return (
    unlessInvalid(() => JSON.stringify(findPackage(path.dirname(manifest)).config.aliases)) ?? "{}"
  )
}

export function noteAliases({ servedAliases }: State, manifest: string): void {
  obtain(servedAliases, manifest, () => aliasesIn(manifest))
}

/** Any module may be compiled otherwise under other aliases. For a tsconfig, Vite does this itself. */
export function reloadIfAliasesChanged(
  { servedAliases }: State,
  server: ViteDevServer,
  changed: string,
): void {
  const file = path.resolve(changed)
  const before = servedAliases.get(file)
  if (before === undefined || before === aliasesIn(file)) return
  servedAliases.clear()
  for (const { moduleGraph, hot } of Object.values(server.environments)) {
    moduleGraph.invalidateAll()
    hot.send({ type: "full-reload" })
  }
}
