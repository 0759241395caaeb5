import type { Statement } from "@babel/types"
import { errorAt, messageOf, type Source, type Span } from "../../errors/diagnostic.js"
import { diagnosticsOf, rethrowIfBug, throwOnErrors } from "../../errors/tailfold-error.js"
import { AstroMarkup } from "./astro-markup.js"
import { findParser, missingParser } from "./parsers.js"
import { attempt, type ParseCode, type Parts, syntaxError } from "./parts.js"
import { Snippets } from "./snippets.js"

type Compiler = typeof import("@astrojs/compiler/sync")

/** Newer releases of Astro do not bring this parser, and their front matter compiles without it. */
const OPENING_FENCE = /^(?:\s|<!--[\s\S]*?-->)*---/
const CLOSING_FENCE = /\n[ \t]*---/g

/** A line of dashes may stand in a template literal or a comment, so the first that leaves valid code ends it. */
function readFrontMatter(
  { text }: Source,
  snippets: Snippets,
): { span: Span; statements: Statement[] } {
  const start = OPENING_FENCE.exec(text)?.[0].length ?? 0
  const fences = start > 0 ? text.slice(start).matchAll(CLOSING_FENCE) : []
  let fault: unknown
  for (const { index } of fences) {
    const span = { start, end: start + index }
    try {
      return { span, statements: snippets.statements(span) }
    } catch (error) {
      const isCutShort = /Unterminated (?:template|comment)/.test(
        diagnosticsOf(error)[0]?.message ?? "",
      )
      if (!isCutShort) throw error
      fault ??= error
    }
  }
  if (fault) throw fault
  return { span: { start: 0, end: 0 }, statements: [] }
}

function refuseMacros(source: Source, scripts: Span[], specifier: string): void {
  const imports = new RegExp(`(?<!import type [^;"']*)from\\s*["']${specifier}["']`)
  throwOnErrors(
    scripts.flatMap(({ start, end }) => {
      const found = imports.exec(source.text.slice(start, end))
      if (!found) return []
      return errorAt(
        { source, start: start + found.index, end: start + found.index + found[0].length },
        "A macro cannot be compiled in a `<script>` of an Astro file.",
        "Move it to a .ts or .js file, and import its result here.",
      )
    }),
  )
}

/** A script may hold data or a shader, and a syntax error in code is Astro's to report. */
function readScript(snippets: Snippets, span: Span): Statement[] {
  try {
    return snippets.statements(span)
  } catch (error) {
    rethrowIfBug(error)
    return []
  }
}

export function readAstro(source: Source, parse: ParseCode, specifier: string): Parts {
  const snippets = new Snippets(source, parse, ".ts")
  const { span, statements } = readFrontMatter(source, snippets)
  const reader = new AstroMarkup(source, snippets)
  const markup = attempt(() => {
    const compiler = findParser<Compiler>(source.file, "@astrojs/compiler/sync", "astro")
    if (!compiler) throw missingParser(source.file, "@astrojs/compiler")
    const parseFile = (): ReturnType<Compiler["parse"]> => {
      try {
        return compiler.parse(source.text, { position: true })
      } catch (error) {
        throw syntaxError(source, span.end, messageOf(error))
      }
    }
    return reader.children(parseFile().ast.children)
  })
  refuseMacros(source, reader.scripts, specifier)
  // Astro moves exports out of the component.
  return {
    shared: statements.filter(({ type }) => /^(?:Export|Import)/.test(type)),
    instance: statements.filter(({ type }) => !/^(?:Export|Import)/.test(type)),
    apart: reader.scripts.flatMap((script) => readScript(snippets, script)),
    blocks: [span, ...reader.scripts],
    markup,
  }
}
