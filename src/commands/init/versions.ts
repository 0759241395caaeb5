import path from "node:path"
import { findInstalled, findPackage, type Package } from "../../compiler/config/package.js"
import { compareVersion } from "../../compiler/config/version.js"
import { displayPath } from "../../compiler/errors/diagnostic.js"
import { readText } from "../../compiler/files/read-text.js"
import { ruleFormOf } from "../../hosts/next/release.js"
import { requireNoMacros, runsAsWritten } from "../../hosts/next/without-loaders.js"
import type { Host } from "./host.js"
import { refuse } from "./refuse.js"
import { commandsOf } from "./scripts.js"
import type { Task } from "./task.js"

/** The first major release of each package that runs on Vite 6. */
const FIRST_WITH_VITE_6: Record<string, number> = { vite: 6, vitest: 3, astro: 5, nuxt: 3 }

/** The installed version of a package or, before an install, the one that package.json holds it to. */
function versionOf({ folder, source }: Package, name: string): string | undefined {
  const { dependencies, devDependencies } = JSON.parse(source.text)
  const installed = findInstalled(name, folder)
  if (installed) return findPackage(installed).version
  return /^[~^]?(\d[\w.-]*)$/.exec(dependencies?.[name] ?? devDependencies?.[name] ?? "")?.[1]
}

const isBefore = (version: string | undefined, major: number): boolean =>
  compareVersion(version, String(major)) < 0

/** Says which Vite is at the end of a chain of dependencies, if it is too old for the plugin. */
function describeOldVite(project: Package, chain: string[]): string | undefined {
  const [user = "vite"] = chain
  const version = versionOf(project, user)
  const folder = [...chain, "vite"].reduce<string | undefined>(
    (from, name) => from && findInstalled(name, from),
    project.folder,
  )
  const vite = folder && findPackage(folder)
  // Another package may stand in for Vite under its name, with numbers of its own.
  const isOld = vite
    ? /^(?:rolldown-)?vite$/.test(vite.name) && isBefore(vite.version, 6)
    : isBefore(version, FIRST_WITH_VITE_6[user] ?? 0)
  if (!isOld) return undefined
  if (user === "vite") return `This project uses Vite ${version}`
  return `${user} ${version} runs ${vite ? `Vite ${vite.version}` : "an older Vite"}`
}

/** Says what a script does that runs an old Next.js with Turbopack. Throws if macros would fail there. */
function checkNext(project: Package): string[] {
  const version = versionOf(project, "next") ?? ""
  const usesTurbopack = commandsOf(project).some(({ command }) =>
    /\bnext\b.*\s--turbo(?:pack)?\b/.test(command),
  )
  if (!usesTurbopack || ruleFormOf(version) !== "none") return []
  requireNoMacros({ root: project.folder }, version)
  return [`${runsAsWritten(version)} To use the macros, upgrade to Next.js 15 or later.`]
}

/**
 * Throws where the edits would break a project that works. Returns the tasks that are safe, and a
 * note for each of the others.
 */
export function checkVersions(project: Package, host: Host): { tasks: Task[]; notes: string[] } {
  const needs = "and tailfold/vite needs Vite 6 or later"
  const requireVite = (chain: string[]): void => {
    const old = describeOldVite(project, chain)
    const hint = `Upgrade ${chain[0] ?? "vite"}, and run this again.`
    if (old) refuse(`${old}, ${needs}. Nothing was changed.`, hint)
  }
  const notes = host.bundler === "Next" ? checkNext(project) : []
  if (host.viteConfig) requireVite(host.framework?.bringsVite ?? [])

  const testChain = project.dependencies.includes("vitest") ? ["vitest"] : []
  const others = host.tasks.filter(
    ({ file }) => file !== host.viteConfig && /^vite(?:st)?\./.test(path.basename(file)),
  )
  const isShared = ({ file }: Task): boolean =>
    /["']\.\/vite\.config\b/.test(readText(file)?.text ?? "")
  // Vitest would load the plugin with the app's config, and every test would fail.
  if (host.viteConfig && !host.framework?.config && others.every(isShared)) requireVite(testChain)

  const old = others.length > 0 && describeOldVite(project, testChain)
  if (!old) return { tasks: host.tasks, notes }
  for (const { file } of others)
    notes.push(
      `${displayPath(file)} is not set up: ${old}, ${needs}. Upgrade it and run this again, or macros will throw there.`,
    )
  return { tasks: host.tasks.filter((task) => !others.includes(task)), notes }
}
