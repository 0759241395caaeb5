import { findInstalled, type Package } from "../../compiler/config/package.js"
import { displayPath } from "../../compiler/errors/diagnostic.js"
import { foldersUp } from "../../compiler/files/paths.js"
import { Project } from "../../compiler/project.js"
import { findInWorkspace, HOSTS, requireTailwind } from "../../compiler/tailwind/installation.js"
import type { Host } from "./host.js"
import { findFile } from "./task.js"

const LOCK_FILES = {
  "package-lock.json": "npm install",
  "pnpm-lock.yaml": "pnpm add",
  "yarn.lock": "yarn add",
  "bun.lock": "bun add",
  "bun.lockb": "bun add",
}

const ASTRO_PARSER = "@astrojs/compiler"

function installCommand(project: string, names: string, isForDev = true): string {
  const rest = isForDev ? `-D ${names}` : names
  for (const folder of foldersUp(project)) {
    for (const [file, command] of Object.entries(LOCK_FILES))
      if (findFile(folder, file, "")) return `${command} ${rest}`
  }
  return `npm install ${rest}`
}

export interface Prerequisites {
  /** The Tailwind entry, as messages show it. */
  entry: string | undefined
  /** What is missing, each with its fix. */
  missing: string[]
}

/** Throws for a Tailwind that is too old, since the plugin would then break a working build. */
export async function checkPrerequisites(
  { folder, source }: Package,
  { name: hostName, bundler }: Host,
  css: string | undefined,
): Promise<Prerequisites> {
  const tailwindPlugin = bundler === "Vite" ? "@tailwindcss/vite" : "@tailwindcss/postcss"
  const missing: string[] = []
  const has = (name: string): boolean => findInWorkspace(name, folder) !== undefined
  if (has("tailwindcss")) requireTailwind(folder)
  // `next start` loads the config, and so tailfold, on a server that may have no dev dependencies.
  const isForDev = bundler !== "Next"
  const { dependencies, devDependencies } = JSON.parse(source.text)
  if (!findInstalled("tailfold", folder)) {
    const command = installCommand(folder, "tailfold", isForDev)
    missing.push(`tailfold is not installed. Run \`${command}\`.`)
  }
  if (!isForDev && devDependencies?.tailfold && !dependencies?.tailfold)
    missing.push(
      'tailfold is a dev dependency, but `next start` loads it with the config. Move it to "dependencies" in package.json, and install again.',
    )
  const advise = (name: string, packages: string, rest: string): void => {
    missing.push(`${name} is not installed. Run \`${installCommand(folder, packages)}\`${rest}.`)
  }
  const addIt = ", and add its plugin to the build"
  if (!has("tailwindcss")) advise("Tailwind CSS", `tailwindcss ${tailwindPlugin}`, addIt)
  else if (!HOSTS.some(has))
    advise(tailwindPlugin, `${tailwindPlugin}@${requireTailwind(folder)}`, addIt)
  // Older releases of Astro bring the parser.
  const astro = hostName === "Astro" && findInstalled("astro", folder)
  if (astro && !has(ASTRO_PARSER) && !findInstalled(ASTRO_PARSER, astro))
    advise(ASTRO_PARSER, ASTRO_PARSER, ", since tailfold reads the markup of .astro files with it")
  // The CSS pass finds the entry as every later build will. Faults in sources are for `check`.
  const { compiled, diagnostics } = await new Project({ root: folder, css }).build()
  for (const { message, hint, file, line } of compiled ? [] : diagnostics) {
    if (!line)
      missing.push([file && `${displayPath(file)}:`, message, hint].filter(Boolean).join(" "))
  }
  return { entry: compiled && displayPath(compiled.tailwind.loaded.entry), missing }
}
