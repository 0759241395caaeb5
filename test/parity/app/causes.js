const INHERITED =
  /color$|^(font-|text-|line-height|letter-spacing|white-space|word-|overflow-wrap|list-style|cursor|visibility|pointer-events|user-select|fill|stroke|color-scheme)/
const SCALES_WITH_FONT = /^(font-size|line-height|letter-spacing)$/
const MEASURED =
  /^(::\S+ )?(width|height|top|right|bottom|left|translate|transform(-origin)?|(max|min)-(width|height))$/
const PAINT_ONLY =
  /color$|shadow$|radius$|^(outline|opacity|cursor|fill|stroke|transition|animation)/

const propertyOf = (name) => name.replace(/^::\S+ /, "")
const parentOf = (path) => path.slice(0, path.lastIndexOf("/"))

/** Groups differing elements by cause: the class list before, and the properties that changed. */
export class Causes {
  #byKey = new Map()

  /** Takes all differences of one condition, as only together do they show what follows from what. */
  add(differences, condition) {
    const byPath = new Map()
    const roots = []
    const moved = []
    for (const difference of differences.toSorted((a, b) => a.path.length - b.path.length)) {
      const ancestors = ancestorsOf(difference.path, byPath)
      const entry = { ...difference, ...classify(difference, ancestors) }
      byPath.set(entry.path, entry)
      if (entry.source) {
        entry.cause = entry.source.cause
        entry.cause.inherited++
      } else if (entry.kind === "layout") moved.push(entry)
      else {
        entry.cause = this.#record(entry, condition)
        roots.push(entry)
      }
    }
    const movers = roots.filter(({ own }) => !own || own.some(canMoveThings))
    for (const entry of moved) {
      const mover = nearestTo(entry.path, movers)
      if (mover) mover.cause.moved++
      else movers.push({ ...entry, cause: this.#record(entry, condition) })
    }
  }

  /** Structure first, as it casts doubt on the rest. Then styles, the most frequent first. */
  list() {
    const rank = ({ kind }) => ["structure", "style", "layout"].indexOf(kind)
    return [...this.#byKey.values()].sort((a, b) => rank(a) - rank(b) || b.count - a.count)
  }

  #record({ kind, path, before, after, own }, condition) {
    const { tag, classes } = before ?? after
    const key = [kind, tag, classes, own?.map(({ name }) => name) ?? Boolean(before)].join("|")
    if (!this.#byKey.has(key)) {
      const example = { path, before, after, changes: own, condition }
      const seenIn = { place: new Set(), width: new Set(), scheme: new Set(), state: new Set() }
      this.#byKey.set(key, { kind, example, seenIn, count: 0, inherited: 0, moved: 0 })
    }
    const cause = this.#byKey.get(key)
    cause.count++
    for (const [name, value] of Object.entries(condition)) cause.seenIn[name].add(value)
    return cause
  }
}

const canMoveThings = ({ name }) => !PAINT_ONLY.test(propertyOf(name))

/** The ancestors that differ and have a cause, nearest first. */
function ancestorsOf(path, byPath) {
  const ancestors = []
  for (let at = path; at !== ""; ) {
    at = parentOf(at)
    if (byPath.get(at)?.cause) ancestors.push(byPath.get(at))
  }
  return ancestors
}

/** Gives an element's `own` changes and their `kind`, or the ancestor that is their `source`. */
function classify({ before, after, changes }, ancestors) {
  if (!changes) {
    const source = ancestors.find((ancestor) => !ancestor.changes)
    return source ? { source } : { kind: "structure" }
  }
  if (
    ancestors.length > 0 &&
    changes.some(({ from, to }) => /^\(hidden/.test(from) || /^\(hidden/.test(to))
  )
    return { source: ancestors[0] }

  const color = changes.find(({ name }) => name === "color")
  const hasMoved = changes.some(({ name }) => name === "(box)")
  const followsColor = (change) =>
    color && change !== color && change.from === color.from && change.to === color.to
  // Scripts write what they measure into inline styles, and pseudo-elements are read as laid out.
  const followsLayout = ({ name }) =>
    name === "(box)" ||
    (MEASURED.test(name) &&
      (name.startsWith("::") ? hasMoved : before.inlineStyle !== after.inlineStyle))

  const candidates = changes.filter((change) => !followsColor(change) && !followsLayout(change))
  const sources = candidates.map((change) => ancestors.find((one) => handsDown(one, change)))
  const own = candidates.filter((_, at) => !sources[at])
  if (own.length > 0)
    return { kind: own.some(({ name }) => name === "(text)") ? "structure" : "style", own }
  return sources.length > 0 ? { source: sources[0] } : { kind: "layout", own: changes }
}

function handsDown(ancestor, { name, from, to }) {
  const property = propertyOf(name)
  if (!INHERITED.test(property) || property === "background-color") return false
  const ratio = (a, b) => Number.parseFloat(a) / Number.parseFloat(b)
  return ancestor.changes?.some((change) =>
    change.name === "font-size" && SCALES_WITH_FONT.test(property)
      ? Math.abs(ratio(change.from, change.to) - ratio(from, to)) < 0.001
      : change.name === property && change.from === from && change.to === to,
  )
}

/** Layout spreads in every direction, so the nearest cause in the tree is only the best guess. */
function nearestTo(path, entries) {
  let nearest
  let longest = -1
  for (const entry of entries) {
    let shared = 0
    while (shared < path.length && path[shared] === entry.path[shared]) shared++
    if (shared > longest) [nearest, longest] = [entry, shared]
  }
  return nearest
}
