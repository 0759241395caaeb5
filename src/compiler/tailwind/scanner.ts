import fs from "node:fs"
import { createRequire } from "node:module"
import path from "node:path"
import { findScanner } from "./installation.js"
import type { Loaded } from "./load.js"

interface SourceEntry {
  base: string
  pattern: string
  negated: boolean
}

/** The part of `@tailwindcss/oxide` that is used here. */
interface Oxide {
  Scanner: new (options: {
    sources?: SourceEntry[]
  }) => {
    readonly files: string[]
    scan(): string[]
    scanFiles(input: { content: string; extension: string }[]): string[]
  }
}

export interface Sources {
  files: Set<string>
  /** All that the files have ever held. */
  candidates: string[]
}

/** Tailwind's own search for class names. */
export interface Scanner {
  /** The files that Tailwind reads, where its automatic detection starts at `bases`. */
  filesBelow(bases: string[]): string[]
  /** Returns a function that gives those files and their names. It reads only changed ones again. */
  follow(bases: string[]): () => Sources
  /** Everything in these texts that Tailwind would try as a class name. */
  candidatesIn(texts: { file: string; text: string }[]): string[]
}

/** Tailwind passes over a file that it cannot read, and decodes nothing but UTF-8. */
export function textOf(file: string): string {
  try {
    return fs.readFileSync(file, "utf8")
  } catch {
    return ""
  }
}

/** The scanner of the user's Tailwind. */
export function loadScanner({ entry, compiler }: Loaded): Scanner {
  const folder = findScanner(path.dirname(entry)) ?? "@tailwindcss/oxide"
  const oxide = createRequire(import.meta.url)(folder) as Oxide
  const scannerFor = (bases: string[]): InstanceType<Oxide["Scanner"]> => {
    const { root } = compiler
    const automatic = bases.map((base) => ({ base, pattern: "**/*" }))
    const roots = root === "none" ? [] : root ? [root] : automatic
    const sources = [...roots.map((each) => ({ ...each, negated: false })), ...compiler.sources]
    return new oxide.Scanner({ sources })
  }
  return {
    filesBelow: (bases) => scannerFor(bases).files,
    follow(bases) {
      const scanner = scannerFor(bases)
      return () => ({ candidates: scanner.scan(), files: new Set(scanner.files) })
    },
    candidatesIn: (texts) =>
      new oxide.Scanner({}).scanFiles(
        texts.map(({ file, text }) => ({ content: text, extension: path.extname(file).slice(1) })),
      ),
  }
}
