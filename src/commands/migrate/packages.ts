import { findPackage } from "../../compiler/config/package.js"
import { PACKAGES, packageOf, specifiersIn } from "../../compiler/read/aliased/class-libraries.js"
import type { Workspace } from "../shared/workspace.js"
import { unreadTexts } from "./classes/clean-up.js"

/** The class-name libraries in package.json that no file imports any more. */
export function unusedPackages(workspace: Workspace): string[] {
  const { sources, stylesheets } = workspace.scan
  const own = [...sources, ...stylesheets].filter(({ root }) => root.own)
  const texts = [
    ...own.map(({ file }) => workspace.source(file)?.text ?? ""),
    ...unreadTexts(workspace),
  ]
  const used = new Set(texts.flatMap(specifiersIn).map(packageOf))
  // Some versions of tailwind-variants expect the project to install it.
  if (used.has("tailwind-variants")) used.add("tailwind-merge")
  const { dependencies } = findPackage(workspace.root)
  return PACKAGES.filter((name) => dependencies.includes(name) && !used.has(name))
}
