import path from "node:path"
import { isInside, isInstalled, realPath, relativePath } from "../../compiler/files/paths.js"
import { createLoader } from "./loader-context.js"
import { askForSheet, createSheetFile, keyOfRoute, wantsSplit } from "./sheet-file.js"

/** Makes a layout or a page import its sheet. Next.js then loads it, and waits for it, as it does any other. */
const loader = createLoader(async (context, input) => {
  const route = realPath(context.resourcePath)
  const root = realPath(context.rootContext)
  if (!isInside(root, route) || isInstalled(path.relative(root, route))) return input
  context.addDependency(path.join(root, "package.json"))
  if (!wantsSplit(root)) return input
  const key = keyOfRoute(relativePath(root, route))
  const { css } = await askForSheet(context, key)
  if (css === undefined) return input
  const specifier = JSON.stringify(
    `${relativePath(path.dirname(route), createSheetFile(root))}?${key}`,
  )
  return { ...input, content: `${input.content}\n;import ${specifier}\n` }
})

export { loader as default, loader as "module.exports" }
