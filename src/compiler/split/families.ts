// Two declarations can only compete if their properties are of one family. Most families go by a property's
// first word. That is coarser than `cascade/properties.ts`, but holds for any property and writing mode.

const EXCEPTIONS: [RegExp, string[]][] = [
  [/^font$/, ["font", "line"]],
  [/^border-.*radius$/, ["radius"]],
  [/^(?:top|right|bottom|left)$/, ["inset"]],
  [/^(?:width|height|(?:inline|block)-size|logical-\w+)$/, ["size"]],
  [/^(?:place|justify)-/, ["align"]],
  [/^(?:page|column)-break-/, ["break"]],
  [/^(?:grid-)?(?:row-|column-)?gap$/, ["gap", "grid"]],
  [/^(?:columns$|rule|row-rule)/, ["column"]],
  [/^white-space/, ["text"]],
  [/^word-wrap$/, ["overflow"]],
  [/^(?:vertical-align|alignment-baseline)$/, ["baseline"]],
  [/^color-adjust$/, ["print"]],
  [/^(?:max-lines|block-ellipsis|continue)$/, ["line"]],
]

export function familiesOf(property: string): string[] {
  if (property.startsWith("--")) return [property]
  const name = property.toLowerCase().replace(/^-\w+-/, "")
  return EXCEPTIONS.find(([pattern]) => pattern.test(name))?.[1] ?? [name.replace(/-.*/, "")]
}
