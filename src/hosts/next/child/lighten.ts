import path from "node:path"
import type { SourceMap } from "../../../compiler/rewrite/transform.js"
import type { LoaderContext } from "../loader-context.js"
import type { Answer } from "./protocol.js"

// On each save, an answer is printed and parsed three times on its way into Turbopack.

type Watched = Pick<Answer, "files" | "folders">

/** Turbopack watches a folder to any depth, apart from such names. */
const PASSED_OVER = /^(?:\.|node_modules$)/

function isBelow(folders: Set<string>, file: string): boolean {
  const parent = path.dirname(file)
  if (parent === file || PASSED_OVER.test(path.basename(file))) return false
  return folders.has(parent) || isBelow(folders, parent)
}

/** Leaves out what is named twice, or lies in one of the folders. */
export function withoutCovered({ files, folders }: Watched): Watched {
  const all = new Set(folders)
  const isNeeded = (file: string): boolean => !isBelow(all, file)
  return { files: [...new Set(files)].filter(isNeeded), folders: [...all].filter(isNeeded) }
}

/** A map without the texts of the app's other files, which are most of it. Turbopack has them, and puts them back. */
export function withoutTexts(map: object, { rootContext, resourcePath }: LoaderContext): object {
  const { sources, sourcesContent } = map as SourceMap
  const isOnDisk = (file = ""): boolean =>
    file.startsWith(rootContext + path.sep) && file !== resourcePath
  const texts = sourcesContent?.map((text, index) => (isOnDisk(sources[index]) ? null : text))
  return { ...map, sourcesContent: texts }
}
