import type { Props, Table } from "./types.js"

/**
 * clsx's rules for one value, with a space before each class. It does not call itself, so every
 * copy in a bundle minifies to the same text, which compresses to almost nothing.
 */
export function join(value: unknown): string {
  if (!value) return ""
  if (typeof value == "string") return " " + value
  let classes = ""
  for (const item of ([value] as unknown[]).flat(1 / 0))
    if (typeof item == "object") {
      for (const name in item) if ((item as Props)[name]) classes += " " + name
    } else if (item && (typeof item == "string" || typeof item == "number")) classes += " " + item
  return classes
}

/** The classes for a row of a table, or else the value itself. No inherited key starts with a space. */
export function pick(value: unknown, rows: Table<string>): unknown {
  return rows[join(value)] || value
}

/** The classes for each slot of an imported value, which is a list or a map from slots to lists. */
export function bySlot(value: unknown, slots: string[], isLenient?: boolean): Table<string> {
  const isMap =
    value &&
    typeof value == "object" &&
    !Array.isArray(value) &&
    Object.values(value).some(
      (list) => list && (typeof list == "string" || typeof list == "object"),
    )
  const lists: Props = isMap ? (value as Props) : { base: value }
  const classes: Table<string> = {}
  for (const name in lists)
    if (!isLenient && !slots.includes(name))
      throw new Error(
        "tailfold: an imported object in a config has the key '" +
          name +
          "', and the slots are " +
          slots.join(", ") +
          ". Pick one of its lists, or name the slot under 'slots'.",
      )
  for (const slot of slots) classes[slot] = join(lists[slot])
  return classes
}
