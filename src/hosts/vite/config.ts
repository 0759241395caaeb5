import type { ResolvedConfig } from "vite"
import { failureIn } from "../../compiler/errors/tailfold-error.js"
import { bundlesHelpers } from "../shared/helpers.js"

/** Environments came with Vite 6. Its number cannot be looked up, since Vitest may run a copy of its own. */
export function requireEnvironments(config: ResolvedConfig): void {
  // Vitest 2 passes `environments.ssr` to any Vite, but only Vite itself adds the client.
  if (config.environments?.client) return
  throw failureIn(
    config.configFile,
    "tailfold/vite needs Vite 6 or later, and this config is run by an older one.",
    "Upgrade Vite, or the tool that brings it: Vitest to 3 or later, Astro to 5 or later.",
  )
}

/** The entry files of a build. Vite 8 also takes them outside `build`. */
export function inputsOf({ build, environments }: ResolvedConfig): string[] {
  const input = build.rollupOptions.input ?? environments.client?.input ?? "index.html"
  return typeof input === "string" ? [input] : Object.values(input)
}

/** Whether files import their helpers. A library's files keep their own, since they may be published one by one. */
export function sharesHelpers({ command, root, environments }: ResolvedConfig): boolean {
  const bundles = ({ build }: ResolvedConfig["environments"][string]): boolean =>
    !build.lib && bundlesHelpers(build.rollupOptions.external, root)
  return command === "serve" || Object.values(environments).every(bundles)
}

/** Tailwind's Vite plugin scans from Vite's root, and its PostCSS plugin from the working directory. */
export function basesOf({ plugins, root }: ResolvedConfig): string[] {
  const hasVitePlugin = plugins.some(({ name }) => name.startsWith("@tailwindcss/vite"))
  return hasVitePlugin ? [root] : [root, process.cwd()]
}
