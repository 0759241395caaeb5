/** Offsets in the linted text, which has no byte-order mark. */
export type Range = [start: number, end: number]

/** New text for a range, in the form that ESLint takes. */
export interface RangeEdit {
  range: Range
  text: string
}

/** One of `check`'s diagnostics, as plain data that can pass between threads. */
export interface Report {
  severity: "error" | "warning"
  message: string
  range: Range
  /** Edits that belong together, and are safe to apply unasked. */
  fix?: RangeEdit[]
  /** The nearest utility, which is only a guess. */
  suggestion?: RangeEdit
}
