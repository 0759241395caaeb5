const TITLES = {
  structure: "The structure differs",
  style: "Styles differ",
  layout: "The layout differs, with no changed style to explain it",
}

export function printCauses(causes, { verbose }) {
  const shorten = (items, limit) =>
    verbose || items.length <= limit
      ? items
      : [...items.slice(0, limit), `and ${items.length - limit} more`]

  for (const [index, { kind, example, seenIn, count, inherited, moved }] of causes.entries()) {
    const { before, after, changes, path, condition } = example
    const conditions = [seenIn.width, seenIn.scheme, seenIn.state].map((all) => [...all].join(", "))
    const lines = [
      `before: ${before ? tagOf(before) : "no such element"}`,
      `after:  ${after ? tagOf(after) : "no such element"}`,
      ...shorten(changes?.map(({ name, from, to }) => `${name}: ${from} → ${to}`) ?? [], 8),
      `when: ${conditions.join("; ")}`,
      `where: ${shorten([...seenIn.place], 4).join(", ")}`,
    ]
    if (verbose) lines.push(`example: ${path} (${Object.values(condition).join(", ")})`)
    if (inherited + moved > 0)
      lines.push(`consequences: ${inherited} inherited, ${moved} in layout`)
    console.log(`\n${index + 1}. ${TITLES[kind]} (${count}×)\n   ${lines.join("\n   ")}`)
  }
}

const tagOf = ({ tag, classes }) => (classes ? `<${tag} class="${classes}">` : `<${tag}>`)
