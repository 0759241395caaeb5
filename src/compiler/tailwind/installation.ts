import { createRequire } from "node:module"
import path from "node:path"
import { pathToFileURL } from "node:url"
import { findInstalled, findPackage } from "../config/package.js"
import { compareVersion } from "../config/version.js"
import { errorIn } from "../errors/diagnostic.js"
import { TailfoldError } from "../errors/tailfold-error.js"
import importModule from "../files/import-module.cjs"
import { createResolver } from "../files/resolver.js"
import { workspacePackages } from "../scan/scope.js"

type NodeTools = typeof import("@tailwindcss/node")

export interface Installation {
  core: typeof import("tailwindcss")
  /** `@tailwindcss/node` takes longer to load than most entries take to compile, and few need it. */
  loadNode(): Promise<NodeTools>
  optimize: NodeTools["optimize"]
}

/** The packages that run Tailwind in a build. */
export const HOSTS = [
  "@tailwindcss/postcss",
  "@tailwindcss/vite",
  "@tailwindcss/cli",
  "@tailwindcss/webpack",
  "@tailwindcss/turbopack",
]

/** Insiders builds are numbered 0.0.0. */
const isSupported = (version: string): boolean =>
  compareVersion(version, "4.1") >= 0 || version.startsWith("0.0.0-")

/** The folders of the workspace packages that a folder's package uses. */
const linkedTo = (folder: string): string[] =>
  workspacePackages(findPackage(folder)).map((each) => each.folder)

/** In a monorepo, only a package of components or of shared configs may depend on Tailwind. */
export function findInWorkspace(name: string, folder: string): string | undefined {
  return (
    findInstalled(name, folder) ??
    linkedTo(folder).flatMap((each) => findInstalled(name, each) ?? [])[0]
  )
}

/** The version of Tailwind that a folder uses. Throws if tailfold cannot work with it. */
export function requireTailwind(folder: string): string {
  const installed =
    findInWorkspace("tailwindcss", folder) ?? findInstalled("tailwindcss", import.meta.dirname)
  if (!installed) {
    throw new TailfoldError([
      errorIn(undefined, "Tailwind CSS is not installed.", "Run `npm install tailwindcss`."),
    ])
  }
  const { version } = findPackage(installed)
  if (isSupported(version)) return version
  const fix =
    compareVersion(version, "4") < 0
      ? "Run `npx @tailwindcss/upgrade` to move the project to Tailwind 4."
      : "Update `tailwindcss`, and with it `@tailwindcss/postcss` or `@tailwindcss/vite`."
  throw new TailfoldError([
    errorIn(
      undefined,
      `Tailwind ${version} is installed, and tailfold needs Tailwind 4.1 or later.`,
      fix,
    ),
  ])
}

/**
 * The folder of the package that builds the user's plain utilities, so that compiled classes come
 * from the same release. A plugin runs the compiler that it brings, whatever `tailwindcss` the
 * project has, so that version only decides among several. Without one, tailfold's own folder.
 */
function findHost(folder: string): string {
  const version = requireTailwind(folder)
  const compilerOf = (user: string): string => {
    const copy = findInstalled("@tailwindcss/node", user)
    return copy ? findPackage(copy).version : ""
  }
  const hostsOf = (user: string): string[] =>
    HOSTS.flatMap((host) => findInstalled(host, user) ?? [])
  const own = hostsOf(folder)
  const hosts = own.length > 0 ? own : linkedTo(folder).flatMap(hostsOf)
  return (
    hosts.find((host) => compilerOf(host) === version) ??
    hosts.find((host) => isSupported(compilerOf(host))) ??
    (compilerOf(folder) === version ? folder : import.meta.dirname)
  )
}

/** The folder of the `@tailwindcss/oxide` that finds the user's plain utilities, or else tailfold's own. */
export function findScanner(folder: string): string | undefined {
  const users = [findHost(folder), import.meta.dirname]
  return users.flatMap((user) => findInstalled("@tailwindcss/oxide", user) ?? [])[0]
}

export async function loadInstallation(folder: string): Promise<Installation> {
  const compiler = findInstalled("@tailwindcss/node", findHost(folder)) ?? import.meta.dirname
  const resolver = createResolver({ conditionNames: ["node", "import"] })
  const load = (name: string): Promise<never> => {
    const file = resolver.sync(path.resolve(compiler), name).path
    return importModule(file ? pathToFileURL(file).href : name) as Promise<never>
  }
  let node: NodeTools | undefined
  return {
    core: await load("tailwindcss"),
    async loadNode() {
      node ??= (await load("@tailwindcss/node")) as NodeTools
      return node
    },
    optimize(...args) {
      const require = createRequire(path.resolve(compiler, "index.js"))
      return (node ?? (require("@tailwindcss/node") as NodeTools)).optimize(...args)
    },
  }
}
