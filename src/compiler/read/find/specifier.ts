export const MACRO_SPECIFIER = "tailfold/macro"

/** The specifier in quotes. A `\n` after it shows that it is only part of a string, as in a bundle. */
const QUOTED = /(?:["']|[(\s]`)tailfold\/macro(?:["']|`\s*[,)])(?!\)?;?\\[rn])/

/** A cheap test that spares parsing: a file that fails it cannot use a macro. */
export function mentionsMacro(text: string): boolean {
  return text.includes(MACRO_SPECIFIER) && QUOTED.test(text)
}
