import path from "node:path"
import { isInside, isInstalled, realPath, relativePath } from "../../compiler/files/paths.js"
import { askChild } from "./child/client.js"
import { createLoader } from "./loader-context.js"
import { wantsSplit } from "./sheet-folder.js"

/** Makes a layout or a page import its sheet. Next.js then loads it, and waits for it, as it does any other. */
const loader = createLoader(async (context, input) => {
  const route = realPath(context.resourcePath)
  const root = realPath(context.rootContext)
  if (!isInside(root, route) || isInstalled(path.relative(root, route))) return input
  context.addDependency(path.join(root, "package.json"))
  if (!wantsSplit(root)) return input
  const { file } =
    (await askChild("sheet", context, input)) ??
    (await (await import("./split.js")).sheetOfRoute(context))
  if (!file) return input
  context.addDependency(file)
  const specifier = JSON.stringify(relativePath(path.dirname(route), file))
  return { ...input, content: `${input.content}\n;import ${specifier}\n` }
})

export { loader as default, loader as "module.exports" }
