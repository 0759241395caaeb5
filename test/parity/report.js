const EXAMPLES = 3
const CHANGES = 4

/** Differences as text, grouped by the properties that differ, the largest group first. */
export function describeDifferences(differences) {
  const groups = new Map()
  for (const difference of differences) {
    const names = difference.changes.map((change) => change.slice(0, change.indexOf(": ")))
    const key = names.slice(0, CHANGES).join(", ") + (names.length > CHANGES ? ", …" : "")
    if (!groups.has(key)) groups.set(key, [])
    groups.get(key).push(difference)
  }
  return [...groups]
    .sort(([, a], [, b]) => b.length - a.length)
    .flatMap(([key, members]) => {
      const examples = members
        .filter(({ label }, at) => members.findIndex((other) => other.label === label) === at)
        .slice(0, EXAMPLES)
      return [
        `${members.length} × ${key} (expected ≠ found)`,
        ...examples.flatMap(({ label, condition, classes, changes }) => [
          `  ${label} (${condition})`,
          `    class="${classes}"`,
          `    ${changes.slice(0, CHANGES).join("; ")}`,
        ]),
      ]
    })
    .join("\n")
}
