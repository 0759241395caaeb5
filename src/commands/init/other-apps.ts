import type { Build } from "../../compiler/cascade/build.js"
import { findPackage, packageOfFile } from "../../compiler/config/package.js"
import { isInside } from "../../compiler/files/paths.js"
import { specifiersIn } from "../../compiler/read/aliased/class-libraries.js"
import { entriesAmong } from "../../compiler/tailwind/entry.js"
import { textOf } from "../../compiler/tailwind/scanner.js"

/**
 * The folders of packages inside the project, such as a docs site, that have a Tailwind entry of their own
 * and that the project takes nothing from.
 */
export function findOtherApps(root: string, { scan, compiled }: Build): string[] {
  if (!compiled) return []
  const { collection, tailwind } = compiled
  const stylesheets = scan.stylesheets.filter((each) => each.root.own).map(({ file }) => file)
  const folders = new Set(entriesAmong(stylesheets).map((file) => packageOfFile(file).folder))
  folders.delete(findPackage(root).folder)
  const isUsed = (folder: string): boolean => {
    const isItsOwn = (file: string | undefined): boolean => !!file && isInside(folder, file)
    const importsIt = ({ file }: { file: string }): boolean =>
      !isItsOwn(file) &&
      specifiersIn(textOf(file)).some((each) => isItsOwn(collection.resolve(file, each)))
    return (
      [tailwind.loaded.entry, ...tailwind.loaded.files.keys()].some(isItsOwn) ||
      scan.sources.some(importsIt)
    )
  }
  return [...folders].filter((folder) => !isUsed(folder))
}
