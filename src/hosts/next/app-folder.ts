import path from "node:path"
import { fileURLToPath } from "node:url"
import { realPath, statOf } from "../../compiler/files/paths.js"

// Next tells a config nothing about its app, and `next build apps/web` keeps the working directory.

/** Next runs a TypeScript config under the name next.config.compiled.js. */
const CONFIG = /[\\/]next\.config\.(?:compiled\.)?[cm]?[jt]s$/

/** The files of the functions that are running, innermost first. */
function callingFiles(): string[] {
  const { prepareStackTrace, stackTraceLimit } = Error
  Error.stackTraceLimit = Number.POSITIVE_INFINITY
  Error.prepareStackTrace = (_, sites) => sites.flatMap((site) => site.getFileName() ?? [])
  const names = new Error().stack as unknown as string[]
  Object.assign(Error, { prepareStackTrace, stackTraceLimit })
  return names.map((name) => (name.startsWith("file:") ? fileURLToPath(name) : name))
}

const hasRoutes = (folder: string): boolean =>
  ["app", "pages", "src/app", "src/pages"].some((name) => statOf(path.join(folder, name)))

/**
 * The folder of the app whose config is being loaded. It is not known for a config that only exports
 * a shared one, if Next was started somewhere else.
 */
export function findAppFolder(): string | undefined {
  const config = callingFiles().findLast((file) => CONFIG.test(file))
  const folder = [config ? path.dirname(config) : [], process.cwd()].flat().find(hasRoutes)
  return folder && realPath(folder)
}
