import path from "node:path"
import { foldersUp, statOf } from "../../compiler/files/paths.js"
import { readText } from "../../compiler/files/read-text.js"

const NAMES = [
  "package.json",
  ".postcssrc",
  ...[".postcssrc", "postcss.config"].flatMap((stem) =>
    ["json", "js", "mjs", "cjs", "ts", "mts", "cts"].map((extension) => `${stem}.${extension}`),
  ),
]

/** The files that may hold the PostCSS config of some folders, nearest first. */
export function* postcssFilesOf(...folders: string[]): Generator<string> {
  for (const folder of new Set(folders.flatMap((each) => [...foldersUp(each)])))
    yield* NAMES.map((name) => path.join(folder, name)).filter(statOf)
}

/** Whether a folder's PostCSS config seems to have a plugin, without running it. */
export function mentionsPostcssPlugin(folder: string, plugin: string): boolean {
  return [...postcssFilesOf(folder)].some((file) => {
    const text = readText(file)?.text ?? ""
    // A package.json also names the plugin as a dependency.
    const start = path.basename(file) === "package.json" ? text.search(/"postcss"\s*:\s*\{/) : 0
    return start !== -1 && text.includes(plugin, start)
  })
}
