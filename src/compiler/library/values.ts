const STRING = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/.source
const NAME = /--(?:\\.|[\w\u0080-\uffff-])+/.source

/** Every word of a text that could name a custom property. */
export const namesIn = (text: string): string[] => text.match(new RegExp(NAME, "g")) ?? []

export const replaceNames = (text: string, replace: (name: string) => string): string =>
  text.replace(new RegExp(`(?<![\\w-])${NAME}`, "g"), replace)

function closingOf(value: string, start: number): number {
  const signs = new RegExp(`\\\\.|${STRING}|[()]`, "g")
  signs.lastIndex = start
  for (let depth = 1, sign = signs.exec(value); sign; sign = signs.exec(value)) {
    if (sign[0] === "(") depth++
    else if (sign[0] === ")" && --depth === 0) return sign.index
  }
  return value.length
}

export const readVariable = (name: string, fallback: string | undefined): string =>
  fallback === undefined ? `var(${name})` : `var(${name}, ${fallback})`

/** Rewrites each outermost `var()` of a value. What stands in a string is left alone. */
export function replaceVariables(
  value: string,
  replace: (name: string, fallback: string | undefined) => string,
): string {
  const starts = new RegExp(`\\\\.|${STRING}|(?<![\\w-])var\\(\\s*(${NAME})\\s*`, "g")
  let [result, at] = ["", 0]
  for (let match = starts.exec(value); match; match = starts.exec(value)) {
    if (match[1] === undefined) continue
    const end = closingOf(value, starts.lastIndex)
    const rest = value.slice(starts.lastIndex, end)
    result += value.slice(at, match.index)
    result += replace(match[1], rest.startsWith(",") ? rest.slice(1).trim() : undefined)
    at = starts.lastIndex = end + 1
  }
  return result + value.slice(at)
}

/** Rewrites each word of a value that could name keyframes. */
export function replaceWords(value: string, replace: (word: string) => string): string {
  return value.replace(/(?:\\.|[\w\u0080-\uffff.%-])+\(?/g, (word) =>
    word.endsWith("(") || word.startsWith("--") ? word : replace(word),
  )
}
