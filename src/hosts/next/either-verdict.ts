import type { Build } from "../../compiler/cascade/build.js"
import { compiledClasses } from "../../compiler/cascade/compiled-class.js"
import { listsByClass } from "../../compiler/flow/collect.js"
import type { List } from "../../compiler/read/lists/list.js"

/**
 * A build whose stylesheet styles each aliased call both compiled and as written. In dev, a save that
 * changes a verdict delivers the script and the stylesheet apart, and either may come first. Calls of
 * `unused` classes are not on the page.
 */
export function forEitherVerdict(build: Build, unused: Set<string> | undefined): Build {
  if (!build.compiled?.collection.verdicts.size) return build
  const { sheet, collection, tailwind } = build.compiled
  const aliased = [...collection.verdicts.keys()]
    .flatMap((file) => collection.find(file)?.lists ?? [])
    .filter(({ isAliased, name }) => isAliased && name && !unused?.has(name))
  // A class that is in use must not get its kept names back, since `classList.remove` relies on that.
  const inUse = listsByClass(collection)
  const left = aliased.filter(({ name }) => !inUse.has(name))
  tailwind.learn(left.flatMap(({ utilities }) => utilities))
  const spare = compiledClasses(new Map(left.map((list) => [list.name, list])), sheet.ranking)
  // Pruning keeps the plain utility of each name that stays in a string.
  const asWritten = aliased.map((list): List => ({ ...list, kept: list.utilities }))
  const compiled = {
    tailwind,
    sheet: { ...sheet, classes: [...sheet.classes, ...spare] },
    collection: { ...collection, lists: [...collection.lists, ...asWritten] },
  }
  return { ...build, compiled }
}
