import type { DevEnvironment, EnvironmentModuleNode, Rollup } from "vite"
import { verdictFor } from "../../compiler/aliases/verdicts.js"
import { realPath } from "../../compiler/files/paths.js"
import { obtain } from "../../compiler/maps.js"
import { ALL_LEFT, type FileVerdict, verdictKey } from "../../compiler/read/aliased/file-verdict.js"
import { staysInTests } from "../shared/tests.js"
import type { State } from "./state.js"

/** The verdict for a module that has aliases. Nothing if it is to be judged by what it shows alone. */
export async function verdictOfModule(
  state: State,
  context: Rollup.TransformPluginContext,
  file: string,
): Promise<FileVerdict | undefined> {
  const { environment } = context
  const { steps, passes, isTest } = state
  state.running.judged.add(file)
  if (isTest && staysInTests(file)) return ALL_LEFT
  // A test may well be a file that is not scanned, in a package that has no Tailwind entry.
  if (isTest && !(await passes?.decide())?.compiled?.collection.find(file)) return undefined
  const verdict = await steps.verdictOf(file)
  const served = { realFile: realPath(file), key: verdictKey(verdict) }
  if (environment.mode === "dev" && !environment.config.isBundled)
    obtain(state.served, environment, () => new Map()).set(file, served)
  // A bundled dev server transforms a module again only for a file that the module watches.
  else if (state.server)
    for (const each of (await passes?.decide())?.files ?? []) context.addWatchFile(each)
  return verdict
}

/** Invalidates and returns the modules of an environment whose verdict is no longer the one they were served with. */
export async function invalidateOutdated(
  { passes, served, watchers }: State,
  environment: DevEnvironment,
): Promise<EnvironmentModuleNode[]> {
  const keys = served.get(environment)
  const build = keys && (await passes?.decide())
  // While Tailwind cannot be loaded, the page shows that error, and the modules can wait.
  if (!keys || !build?.compiled) return []
  const modules: EnvironmentModuleNode[] = []
  for (const [file, { realFile, key }] of [...keys]) {
    if (key === verdictKey(verdictFor(build, realFile))) continue
    keys.delete(file)
    modules.push(...(environment.moduleGraph.getModulesByFile(file) ?? []))
    environment.moduleGraph.onFileChange(file)
    // Nuxt keeps the modules that it has run on the server until it hears this.
    for (const watcher of watchers) watcher.emit("all", "change", file)
  }
  return modules
}
