import path from "node:path"
import { createResolver } from "../files/resolver.js"

/** Resolves an `@import`, or the path of a `@plugin` or `@config`, as a host would. */
export type HostResolver = (
  specifier: string,
  folder: string,
) => Promise<string | false | undefined>

export function createCssResolver(): (specifier: string, folder: string) => string | undefined {
  const options = {
    extensions: [".css"],
    mainFields: ["style"],
    conditionNames: ["style"],
    preferRelative: true,
  }
  const plain = createResolver(options)
  const withPaths = createResolver({ ...options, tsconfig: "auto" })
  return (specifier, folder) =>
    plain.sync(folder, specifier).path ??
    withPaths.resolveFileSync(path.join(folder, "index.ts"), specifier).path ??
    // Tailwind is a peer, so where the stylesheet cannot see it, tailfold still can.
    (/^tailwindcss(?:\/|$)/.test(specifier)
      ? plain.sync(import.meta.dirname, specifier).path
      : undefined)
}
