import fs from "node:fs"
import path from "node:path"
import { failureIn } from "../errors/tailfold-error.js"
import { isInside, realPath, statOf } from "../files/paths.js"
import { compareText } from "../maps.js"
import { isSourceFile } from "../read/syntax/parse.js"
import { isIgnoredByGit } from "./git-ignore.js"
import type { ScanRoot, Scope } from "./scope.js"

export interface ScannedFile {
  /** The path with links resolved, as bundlers see it. */
  file: string
  /** The path by which the scan reached it. */
  reachedAs: string
  root: ScanRoot
}

export interface Scan {
  sources: ScannedFile[]
  stylesheets: ScannedFile[]
  /** Files that decide where imports lead: package.json, tsconfig.json and the like. */
  settings: string[]
  folders: ScannedFile[]
  /**
   * Files besides `stylesheets` and `sources` that can hold selectors: Sass, Less, Stylus and HTML.
   * `Build.files` does not have them, so whoever reads one must have it watched.
   */
  otherStyles: ScannedFile[]
  /**
   * The documents that are compiled to components: .mdx, .svx, or .md in a project with
   * a package that compiles it. They are not read, and may import and render any of the sources.
   */
  documents: ScannedFile[]
  /** The files and folders that were met and left out. */
  skipped: string[]
  /** Further paths to files and folders that had been found already. */
  otherPaths?: ScannedFile[]
}

export const emptyScan = (): Scan => ({
  sources: [],
  documents: [],
  stylesheets: [],
  otherStyles: [],
  settings: [],
  folders: [],
  skipped: [],
})

/** Packages that turn a .md file into a component. Astro's own Markdown cannot import anything. */
const MARKDOWN_COMPILER =
  /^(?:mdsvex|mdsx|vitepress|vuepress|nextra|fumadocs-mdx|@next\/mdx|@nuxt\/content|@nuxtjs\/mdc|@docusaurus\/core|@slidev\/cli|@mdx-js\/(?:loader|rollup|esbuild)|(?:unplugin|vite-plugin)-(?:\w+-)?(?:md|markdown))$/

function isDocument(file: string, { packages }: Scope): boolean {
  if (/\.(?:mdx|svx)$/.test(file)) return true
  return (
    file.endsWith(".md") &&
    !/^(?:README|CHANGELOG|LICENSE|CONTRIBUTING)\./.test(path.basename(file)) &&
    packages.some(({ dependencies }) => dependencies.some((name) => MARKDOWN_COMPILER.test(name)))
  )
}

/** Nothing for a folder that git ignores and that cannot be read, such as a container's data. */
function entriesIn(folder: string): fs.Dirent[] | undefined {
  try {
    return fs
      .readdirSync(folder, { withFileTypes: true })
      .sort((a, b) => compareText(a.name, b.name))
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    if (code === "ENOENT" || code === "ENOTDIR") return []
    if ((code === "EACCES" || code === "EPERM") && isIgnoredByGit(folder)) return undefined
    throw failureIn(
      folder,
      `This folder cannot be read (${code}).`,
      'Check its permissions, or list it under "exclude" in the "tailfold" key of package.json.',
    )
  }
}

/** Walks the scope. Each real file is found once, so loops of links end. */
export function scan(scope: Scope): Scan {
  const otherPaths: ScannedFile[] = []
  const result: Scan = { ...emptyScan(), otherPaths }
  const seen = new Set<string>()
  const links: ScannedFile[] = []
  const visit = (found: ScannedFile, stats: fs.Dirent | fs.Stats | undefined): void => {
    const { file, reachedAs, root } = found
    if (seen.has(file)) return void otherPaths.push(found)
    seen.add(file)
    if (stats?.isDirectory()) {
      const entries = entriesIn(file)
      if (entries) result.folders.push(found)
      for (const entry of entries ?? []) {
        const child = {
          file: file + path.sep + entry.name,
          reachedAs: reachedAs + path.sep + entry.name,
          root,
        }
        if (scope.skips(root, child.reachedAs)) result.skipped.push(child.file)
        else if (entry.isSymbolicLink()) links.push({ ...child, file: realPath(child.file) })
        else visit(child, entry)
      }
    } else if (!stats?.isFile()) return
    else if (isSourceFile(file)) result.sources.push(found)
    else if (isDocument(file, scope)) result.documents.push(found)
    else if (/\.(?:p|post)?css$/.test(file)) result.stylesheets.push(found)
    else if (/\.(?:s[ac]ss|less|styl|html?)$/.test(file)) result.otherStyles.push(found)
    else if (/[\\/](?:package|[jt]sconfig[^\\/]*)\.json$/.test(file)) result.settings.push(file)
  }
  for (const root of scope.roots)
    visit({ file: root.folder, reachedAs: root.folder, root }, statOf(root.folder))
  // Links come last, so that a file that is also there by itself keeps its own path.
  for (const link of links) {
    // A link to one of its own parents is a loop, and may lead to the whole disk.
    if (isInside(link.file, realPath(path.dirname(link.reachedAs)))) continue
    visit(link, statOf(link.file))
  }
  return result
}

/** The folders for a host that watches to any depth. A root itself holds build output. */
export function topFolders({ folders }: Scan): string[] {
  return folders
    .filter(({ reachedAs, root }) => path.dirname(reachedAs) === root.folder)
    .map(({ file }) => file)
}
