import type { Source } from "../errors/diagnostic.js"
import { stampOf } from "../files/paths.js"
import { readText } from "../files/read-text.js"
import type { Module } from "../flow/module.js"
import { LIMITS } from "../limits.js"
import { haveSameItems, obtain } from "../maps.js"
import { classesNamedIn, type Sought, soughtIn } from "../outside/sought-names.js"
import type { Scan } from "../scan/scan.js"

/** Tests and stories are no part of the app, so what they do with classes decides nothing. */
export const isTestFile = (file: string): boolean =>
  /\.(?:test|spec|cy|stories|story)\.[^./\\]+$|[\\/]__(?:tests|mocks)__[\\/]/.test(file)

interface Searched {
  /** The module that was searched, or else the file's stamp. */
  version: Module | string
  sought: Sought[]
  /** Only looked for once some name turns out to be no utility. */
  named?: string[]
}

function readSource(file: string): Source {
  const text = readText(file)?.text ?? ""
  return { file, text: text.length > LIMITS.fileSize ? "" : text }
}

export const styleFilesOf = ({ stylesheets, otherStyles }: Scan): string[] =>
  [...stylesheets, ...otherStyles].map(({ file }) => file)

/** The class names that the project's stylesheets and scripts look for. Each file is searched once. */
export class Lookups {
  #files = new Map<string, Searched>()
  #sought: Sought[] = []
  readonly #isSought = new Map<string, boolean>()
  #named: Set<string> | undefined

  /** `loaded` are the files that Tailwind reads. The build lets their selectors see compiled classes. */
  update(scan: Scan, modules: ReadonlyMap<string, Module>, loaded: ReadonlySet<string>): Sought[] {
    const isStyle = (file: string): boolean => /\.(?:p|post|s)?css$/.test(file)
    const files = new Set([
      ...scan.sources.map(({ file }) => file).filter((file) => !isTestFile(file)),
      ...styleFilesOf(scan),
      ...[...loaded].filter(isStyle),
    ])
    const before = this.#files
    this.#files = new Map()
    this.#named = undefined
    for (const file of files) {
      const module = modules.get(file)
      const [version, known] = [module ?? stampOf(file), before.get(file)]
      const isWidened = loaded.has(file)
      if (known?.version === version && !isWidened) this.#files.set(file, known)
      else if (isWidened) this.#files.set(file, { version: "", sought: [] })
      else this.#files.set(file, { version, sought: soughtIn(module?.source ?? readSource(file)) })
    }
    const sought = [...this.#files.values()]
      .flatMap((each) => each.sought)
      .filter(({ isOnRoot }) => !isOnRoot)
    if (!haveSameItems(sought, this.#sought)) this.#isSought.clear()
    this.#sought = sought
    return sought
  }

  isSought(name: string): boolean {
    const isLookedFor = (): boolean =>
      this.#sought.some(({ kind, matches }) => kind !== "added" && matches(name))
    // A name that was cut from a source would keep all of that version of the source in memory.
    return this.#isSought.get(name) ?? obtain(this.#isSought, structuredClone(name), isLookedFor)
  }

  /** Whether some stylesheet has a selector for a class. */
  hasSelectorFor(name: string): boolean {
    this.#named ??= new Set(
      [...this.#files].flatMap(([file, searched]) => {
        const { version } = searched
        searched.named ??= classesNamedIn(
          typeof version === "string" ? readSource(file) : version.source,
        )
        return searched.named
      }),
    )
    return this.#named.has(name)
  }
}
