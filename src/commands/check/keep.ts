import type { Build } from "../../compiler/cascade/build.js"
import type { Package } from "../../compiler/config/package.js"
import { packageOfFile } from "../../compiler/config/package.js"
import { isInstalled } from "../../compiler/files/paths.js"
import { writeFiles } from "../../compiler/files/write-files.js"
import { obtain } from "../../compiler/maps.js"
import { isUnknownToken } from "../../compiler/tailwind/diagnose.js"
import { withOptions } from "../package-options.js"

/** In `keep`, a star stands for any text, and slashes or a caret start a regular expression. */
const asEntry = (token: string): string =>
  /\*|^[/^]/.test(token) ? `/^${token.replace(/[^\w-]/g, "\\$&")}$/` : token

/**
 * Adds the tokens of aliased calls that Tailwind does not know to `keep`, so that `check` and the
 * build stop reporting them. Returns them by the package.json that was changed.
 */
export function keepUnknownTokens({ compiled }: Build): Map<string, string[]> {
  const unknown = new Map<Package, Set<string>>()
  for (const list of compiled?.collection.lists ?? []) {
    if (!compiled || !list.isAliased || isInstalled(list.source.file)) continue
    const { tailwind } = compiled
    const misplaced = list.prefixed.filter(
      (token) => !tailwind.prefix || !token.startsWith(tailwind.prefix),
    )
    for (const token of [
      ...list.utilities.filter((each) => isUnknownToken(tailwind, each)),
      ...misplaced,
    ])
      obtain(unknown, packageOfFile(list.source.file), () => new Set()).add(token)
  }
  for (const { name, list, why } of compiled?.collection.keptNames ?? [])
    if (why === "unknown" && !isInstalled(list.source.file))
      obtain(unknown, packageOfFile(list.source.file), () => new Set()).add(name)
  const tokens = [...unknown].map(([{ source }, names]) => ({ source, names: [...names].sort() }))
  writeFiles(
    new Map(
      tokens.map(({ source, names }) => [
        source.file,
        withOptions(source, { keep: names.map(asEntry) }),
      ]),
    ),
  )
  return new Map(tokens.map(({ source, names }) => [source.file, names]))
}
