import type { Rollup } from "vite"

export type Chunk = Rollup.RenderedChunk

export function metadataOf({ viteMetadata }: Chunk): NonNullable<Chunk["viteMetadata"]> {
  if (viteMetadata) return viteMetadata
  throw new Error(
    "tailfold does not know this release of Vite: a chunk has no list of stylesheets.",
  )
}

/** Some chunks, and all that `next` leads to from them. */
export function closure(starts: Chunk[], next: (chunk: Chunk) => Chunk[]): Chunk[] {
  const found = new Set(starts)
  for (const chunk of found) for (const each of next(chunk)) found.add(each)
  return [...found]
}

/** The chunks of a build, and how they lead to the Tailwind entry. */
export class ChunkGraph {
  readonly all: Chunk[]
  /** The id of the Tailwind entry. */
  readonly stylesheet: string
  readonly #chunks: Record<string, Chunk>
  readonly #context: Rollup.PluginContext

  constructor(context: Rollup.PluginContext, chunks: Record<string, Chunk>, stylesheet: string) {
    this.all = Object.values(chunks)
    this.stylesheet = stylesheet
    this.#chunks = chunks
    this.#context = context
  }

  named(names: string[]): Chunk[] {
    return names.flatMap((name) => this.#chunks[name] ?? [])
  }

  entries(): Chunk[] {
    return this.all.filter(({ isEntry }) => isEntry)
  }

  lazy(): Chunk[] {
    return [...new Set(this.all.flatMap(({ dynamicImports }) => this.named(dynamicImports)))]
  }

  loadedWith(...chunks: Chunk[]): Chunk[] {
    return closure(chunks, ({ imports }) => this.named(imports))
  }

  hasEntry(chunk: Chunk): boolean {
    return this.loadedWith(chunk).some(({ moduleIds }) => moduleIds.includes(this.stylesheet))
  }

  importersOf(id: string): string[] {
    const info = this.#context.getModuleInfo(id)
    return info ? [...info.importers, ...info.dynamicImporters] : []
  }

  /** The bundled code of the modules whose ids match. */
  codeOf(pattern: RegExp): string {
    return this.all
      .flatMap(({ modules }) => Object.entries(modules))
      .map(([id, module]) => (pattern.test(id) ? (module.code ?? "") : ""))
      .join("")
  }
}
