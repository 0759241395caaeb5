const shorten = (value) => (value.length > 60 ? `${value.slice(0, 60)}…` : value || "(unset)")

function groupBy(items, keyOf) {
  const groups = new Map()
  for (const item of items) {
    const key = keyOf(item)
    if (!groups.has(key)) groups.set(key, [])
    groups.get(key).push(item)
  }
  return [...groups]
}

/** Sides and corners are left out, so that one cause makes one group. */
function headingOf({ isDropped, differing }) {
  const names = differing.map((key) =>
    key.replace("self ", "").replace(/\b(?:top|right|bottom|left)\b(?:-(?:left|right))?/, "*"),
  )
  const distinct = [...new Set(names)]
  const more = distinct.length > 4 ? ` and ${distinct.length - 4} more` : ""
  return `tailwind-merge ${isDropped ? "drops the earlier" : "keeps both"}; differs in ${distinct.slice(0, 4).join(", ")}${more}`
}

/** Every pair, by cause. A line `a b → c d` stands for each of `a` and `b` before each of the rest. */
export function describePairs(differences) {
  return groupBy(differences, headingOf)
    .sort(([a], [b]) => a.localeCompare(b))
    .flatMap(([heading, members]) => {
      const [{ earlier, later, differing, expected, actual }] = members
      const [key] = differing
      const byEarlier = groupBy(members, ({ earlier }) => earlier.name)
      const byLater = groupBy(byEarlier, ([, pairs]) =>
        pairs.map(({ later }) => later.name).join(" "),
      )
      return [
        `${heading} (${members.length})`,
        ...byLater.map(([laters, rows]) => `  ${rows.map(([name]) => name).join(" ")} → ${laters}`),
        `  e.g. ${earlier.name} → ${later.name}, ${key}: expected ${shorten(expected[key])}, found ${shorten(actual[key])}`,
      ]
    })
    .join("\n")
}
