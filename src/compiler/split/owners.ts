import { type Build, requireCompiled } from "../cascade/build.js"
import { contains, displayPath, type Span } from "../errors/diagnostic.js"
import { isInstalled } from "../files/paths.js"
import { listsByClass } from "../flow/collect.js"
import type { Module } from "../flow/module.js"
import { obtain } from "../maps.js"
import { filesScanned, type Scanned, splitAt } from "../reach/mentions.js"
import { tokenize } from "../read/lists/list.js"
import type { Declaration } from "../read/usage/usage.js"
import { namedInEntry } from "../tailwind/named-in-entry.js"
import { loadScanner, type Scanner, textOf } from "../tailwind/scanner.js"

/** The start of a name that is put together at run time, as in `bg-${color}` or `"bg-" + color`. */
const NAME_START = /(?<![\w:/.-])-?[a-z][\w:/.-]{0,40}[-:](?=\$?\{|["'`]\s*\+)/g

const overlaps = (one: Span, other: Span): boolean => one.start < other.end && other.start < one.end

/**
 * Tells which code can put a class on an element. A compiled class belongs to the declarations that have
 * its list, and a plain utility to those that have it as a class. Any other mention makes it everyone's.
 */
export class Owners {
  /** The names that only their owners need. */
  readonly names = new Set<string>()
  readonly #byDeclaration = new Map<Declaration, string[]>()
  readonly #byFile = new Map<string, Set<string>>()
  /** Each file's text without its classes. */
  readonly #rests: { file: string; text: string }[] = []
  readonly #safelist: ReadonlySet<string>
  readonly #starts: string[]
  readonly #scanner: Scanner

  constructor(build: Build, scanned: Scanned) {
    const { collection, tailwind } = requireCompiled(build)
    this.#scanner = loadScanner(tailwind.loaded)
    const judged = new Map(collection.modules.map((module) => [module.source.file, module]))
    const sources = new Set(build.scan.sources.map(({ file }) => file))
    const modules = new Map<string, Module>()
    for (const file of filesScanned(build, scanned)) {
      const text = textOf(file)
      const mayOwn = sources.has(file) && !isInstalled(file) && /class/i.test(text)
      const module = judged.get(file) ?? (mayOwn ? collection.find(file) : undefined)
      if (module) modules.set(file, module)
      const spans = module && !isInstalled(file) ? this.#addPlain(module) : []
      const { rest } = splitAt(text, module, [...spans, ...(module?.compiledSpans ?? [])])
      this.#rests.push({ file, text: rest })
    }
    const shared = new Set(this.#scanner.candidatesIn(this.#rests))
    // A verdict copies a list, but not its spans. A lowered utility has only its place in an attribute.
    for (const { name, kept, source, spans } of collection.lists) {
      const declarations = (modules.get(source.file)?.usage?.declarations ?? []).filter(
        ({ lists, classes }) =>
          lists.some((list) => list.spans === spans) ||
          classes.some((each) => spans.some((span) => overlaps(span, each))),
      )
      if (declarations.length === 0) for (const each of [name, ...kept]) shared.add(each)
      for (const each of declarations) this.#add(source.file, each, [name, ...kept])
    }
    this.#safelist = namedInEntry(tailwind)
    const starts = [...modules.values()].flatMap(
      ({ source }) => source.text.match(NAME_START) ?? [],
    )
    this.#starts = [...new Set(starts)]
    const written = new Set([...this.#byFile.values()].flatMap((names) => [...names]))
    const compiled = listsByClass(collection)
    tailwind.learn([...written].filter((name) => !compiled.has(name)))
    for (const name of written) {
      const isUtility = (): boolean =>
        Boolean(tailwind.utility(name)) && !this.#safelist.has(name) && !this.#startOf(name)
      if (!shared.has(name) && (compiled.has(name) || isUtility())) this.names.add(name)
    }
  }

  #startOf(name: string): string | undefined {
    return this.#starts.find((start) => name.startsWith(start))
  }

  #add(file: string, declaration: Declaration, names: string[]): void {
    obtain(this.#byDeclaration, declaration, () => []).push(...names)
    const inFile = obtain(this.#byFile, file, () => new Set())
    for (const name of names) if (name) inFile.add(name)
  }

  /** Notes the classes of a file that are not compiled, and gives their places. */
  #addPlain({ source, usage, compiledSpans }: Module): Span[] {
    return (usage?.declarations ?? []).flatMap((declaration) => {
      const plain = declaration.classes.filter(
        (each) => !compiledSpans.some((span) => contains(span, each)),
      )
      for (const { text } of plain) this.#add(source.file, declaration, tokenize(text))
      return plain
    })
  }

  ofDeclarations(declarations: Iterable<Declaration>): Set<string> {
    return new Set([...declarations].flatMap((each) => this.#byDeclaration.get(each) ?? []))
  }

  /** The names that some bundled modules can put on an element. */
  ofCode(modules: { file: string; code: string }[]): Set<string> {
    const texts = modules.map(({ code }) => ({ file: "module.js", text: code }))
    const found = new Set(this.#scanner.candidatesIn(texts).filter((name) => this.names.has(name)))
    // A compiler may have escaped a sign of the name.
    for (const { file, code } of modules)
      for (const name of this.#byFile.get(file) ?? [])
        if (/["'`&<>\\]|[^!-~]/.test(name) || code.includes(name)) found.add(name)
    return found
  }

  filesWith(name: string): string[] {
    return [...this.#byFile].filter(([, names]) => names.has(name)).map(([file]) => file)
  }

  /** Completes the sentence "It is in the entry, because …" for a name that has no owner. */
  whyShared(name: string): string {
    if (this.#safelist.has(name)) return "the entry names it, in `@source inline()` or in a rule"
    const start = this.#startOf(name)
    if (start) return `some code puts names together that start with \`${start}\``
    const rest = this.#rests.find(
      (each) => each.text.includes(name) && this.#scanner.candidatesIn([each]).includes(name),
    )
    return rest
      ? `${displayPath(rest.file)} has it outside a class attribute, from where it can get to any page`
      : "no source of the app has it as a class"
  }
}
