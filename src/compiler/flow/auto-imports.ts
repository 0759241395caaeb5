import path from "node:path"
import { foldersUp, stampOf } from "../files/paths.js"
import { readText } from "../files/read-text.js"

/** Where Nuxt and unplugin-vue-components declare the components that a template need not import. */
const DECLARATIONS = [".nuxt/components.d.ts", "components.d.ts", "src/components.d.ts"]

const DECLARED = /(\w+)['"]?: (?:\w+<)?typeof import\(['"](\.[^'"]*)['"]\)(?:\[['"]|\.)(\w+)/g

export interface AutoImport {
  /** An absolute path, which may lack its extension. */
  specifier: string
  name: string
}

const known = new Map<string, { stamp: string; components: Map<string, AutoImport> }>()

function componentsIn(file: string): Map<string, AutoImport> | undefined {
  const stamp = stampOf(file)
  if (!stamp) return undefined
  if (known.get(file)?.stamp !== stamp) {
    const components = new Map<string, AutoImport>()
    for (const [, tag = "", from = "", name = ""] of readText(file)?.text.matchAll(DECLARED) ?? [])
      components.set(tag, { specifier: path.resolve(path.dirname(file), from), name })
    known.set(file, { stamp, components })
  }
  return known.get(file)?.components
}

/** The export that a tag of a Vue template stands for, if a tool imports it. */
export function findAutoImport(importer: string, tag: string): AutoImport | undefined {
  for (const folder of foldersUp(path.dirname(importer))) {
    if (!stampOf(path.join(folder, "package.json"))) continue
    return DECLARATIONS.map((name) => componentsIn(path.join(folder, name))?.get(tag)).find(Boolean)
  }
  return undefined
}
