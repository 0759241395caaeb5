import { messageOf } from "../../compiler/errors/diagnostic.js"
import { obtain } from "../../compiler/maps.js"
import { BlockingWorker } from "./blocking-worker.js"
import type { RangeEdit, Report } from "./report.js"

interface Position {
  line: number
  column: number
}

/** The part of ESLint's rule context that is used here. ESLint's own types may not be installed. */
interface Context {
  filename: string
  physicalFilename: string
  sourceCode: { text: string; getLocFromIndex(index: number): Position }
  report(descriptor: {
    message: string
    loc: { start: Position; end: Position }
    fix?: () => RangeEdit[]
    suggest?: { desc: string; fix: () => RangeEdit }[]
  }): void
}

export interface Rule {
  meta: { type: "problem"; docs: { description: string }; fixable: "code"; hasSuggestions: true }
  create(context: unknown): { Program(): void }
}

/** Far above the first build of a large project. */
const TIMEOUT_MS = 120_000

const worker = new BlockingWorker<{ file: string; text: string }, Report[]>(
  new URL("./lint-file.js", import.meta.url),
  TIMEOUT_MS,
)

/** By the object that both rules are given for a file, so that they share one answer. */
const answers = new WeakMap<object, Report[]>()

function reportsFor({ filename, physicalFilename, sourceCode }: Context): Report[] {
  // A block that a processor has cut out of a file, as from Markdown, is no source of the build.
  if (filename !== physicalFilename) return []
  return obtain(answers, sourceCode, (): Report[] => {
    try {
      return worker.call({ file: filename, text: sourceCode.text })
    } catch (error) {
      // A rule that throws would take the reports of all other rules with it.
      const message = `tailfold could not check this file: ${messageOf(error)}`
      return [{ severity: "error", message, range: [0, 0] }]
    }
  })
}

function show(context: Context, { message, range: [start, end], fix, suggestion }: Report): void {
  const { sourceCode } = context
  const positionAt = (offset: number): Position =>
    sourceCode.getLocFromIndex(Math.min(offset, sourceCode.text.length))
  context.report({
    message,
    loc: { start: positionAt(start), end: positionAt(end) },
    fix: fix && (() => fix),
    suggest: suggestion && [{ desc: `Change to \`${suggestion.text}\`.`, fix: () => suggestion }],
  })
}

/** A rule that shows the diagnostics of one severity. */
export function createRule(severity: Report["severity"]): Rule {
  return {
    meta: {
      type: "problem",
      docs: { description: `Show the ${severity}s of \`tailfold check\`` },
      fixable: "code",
      hasSuggestions: true,
    },
    create: (given) => ({
      Program() {
        const context = given as Context
        for (const report of reportsFor(context))
          if (report.severity === severity) show(context, report)
      },
    }),
  }
}
