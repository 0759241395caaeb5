const STATES = ["rest", "hover", "focus"]

/** Compares what the two apps show now, in each colour scheme and forced state. */
export class Comparison {
  totals = { states: 0, compared: 0, differing: 0 }

  constructor(sides, causes, { schemes, verbose }) {
    this.sides = sides
    this.causes = causes
    this.schemes = schemes
    this.verbose = verbose
  }

  /** With `since`, only the subtrees that have changed since that mark are compared. */
  async compare({ route, width, opened, since }) {
    const place = [route, ...opened].join(" › ")
    if (this.verbose) console.log(`  ${place} (${width}px)`)
    this.totals.states++
    for (const scheme of this.schemes) {
      await Promise.all(this.sides.map((side) => side.setScheme(scheme)))
      let atRest
      for (const state of STATES) {
        const withTransitions = state === "rest" && scheme === "light"
        const found = await this.#findDifferences({ state, since, withTransitions })
        const differences = atRest ? withoutKnown(found, atRest) : found
        atRest ??= new Map(found.map((difference) => [difference.path, difference]))
        this.totals.differing += differences.length
        this.causes.add(differences, { place, width: `${width}px`, scheme, state })
      }
      await this.#callBoth("release")
    }
    await Promise.all(this.sides.map((side) => side.setScheme("light")))
  }

  #callBoth(name, ...values) {
    return Promise.all(this.sides.map((side) => side.call(name, ...values)))
  }

  async #findDifferences(condition) {
    const hashes = await this.#callBoth("hashStyles", condition)
    const ids = Object.keys({ ...hashes[0], ...hashes[1] })
    this.totals.compared += ids.length
    const suspects = ids.filter((id) => hashes[0][id] !== hashes[1][id])
    if (suspects.length === 0) return []

    // Each app hashed the properties that its own rules set, so unequal hashes prove nothing yet.
    const names = await this.#callBoth("propertyNames", suspects)
    const requests = suspects.map((id, at) => [
      id,
      [...new Set([...names[0][at], ...names[1][at]])],
    ])
    const [befores, afters] = await this.#callBoth("readStyles", requests)
    return befores.flatMap((before, at) => {
      const after = afters[at]
      const changes = before && after ? changesBetween(before.values, after.values) : undefined
      if (changes?.length === 0) return []
      return [{ path: (before ?? after).path, before, after, changes }]
    })
  }
}

function changesBetween(before, after) {
  // An element that is not displayed has no other values.
  return Object.keys(before)
    .filter((name) => name in after && before[name] !== after[name])
    .map((name) => ({ name, from: before[name], to: after[name] }))
}

/** Leaves what a forced state adds to the differences at rest. */
function withoutKnown(differences, atRest) {
  return differences.flatMap((difference) => {
    const known = atRest.get(difference.path)
    if (!known) return [difference]
    const isKnown = ({ name, from, to }) =>
      known.changes?.some(
        (old) => old.name === name && (name === "(box)" || (old.from === from && old.to === to)),
      )
    const changes = difference.changes?.filter((change) => !isKnown(change))
    return changes?.length > 0 ? [{ ...difference, changes }] : []
  })
}
