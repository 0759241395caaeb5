import type { Build } from "../../compiler/cascade/build.js"
import { keptNamesInApp } from "../../compiler/check/kept-names.js"
import type { Package } from "../../compiler/config/package.js"
import { packageOfFile } from "../../compiler/config/package.js"
import { isInstalled } from "../../compiler/files/paths.js"
import { obtain } from "../../compiler/maps.js"
import type { List } from "../../compiler/read/lists/list.js"
import { withOptions } from "./package-options.js"
import { writeFormatted } from "./write-formatted.js"

/** In `keep`, a star stands for any text, and slashes or a caret start a regular expression. */
const asEntry = (token: string): string =>
  /\*|^[/^]/.test(token) ? `/^${token.replace(/[^\w-]/g, "\\$&")}$/` : token

/**
 * Adds the tokens of aliased calls that Tailwind does not know to `keep`, so that `check` and the
 * build stop reporting them. Returns them by the package.json that was changed.
 */
export function keepUnknownTokens(build: Build): Map<string, string[]> {
  const unknown = new Map<Package, Set<string>>()
  const add = (name: string, { source: { file } }: List): void => {
    if (!isInstalled(file)) obtain(unknown, packageOfFile(file), () => new Set()).add(name)
  }
  for (const { name, list, why } of keptNamesInApp(build)) if (why === "unknown") add(name, list)
  // A marker such as `group` takes no variant.
  const prefix = build.compiled?.tailwind.prefix
  for (const list of build.compiled?.collection.lists ?? [])
    for (const token of list.isAliased ? list.prefixed : [])
      if (!prefix || !token.startsWith(prefix)) add(token, list)
  const tokens = [...unknown].map(([{ source }, names]) => ({ source, names: [...names].sort() }))
  writeFormatted(
    new Map(
      tokens.map(({ source, names }) => [
        source.file,
        withOptions(source, { keep: names.map(asEntry) }),
      ]),
    ),
  )
  return new Map(tokens.map(({ source, names }) => [source.file, names]))
}
