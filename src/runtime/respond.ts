import type { Props, Table } from "./types.js"

/** The class that records a choice: a definition's id, a variant, a breakpoint, and maybe an option. */
export function marker(...words: unknown[]): string {
  return words
    .map((word) => String(word).replace(/[^a-z0-9]/gi, (sign) => "_" + sign.charCodeAt(0) + "_"))
    .join("_")
}

/**
 * Runs `select` for every mix of the options that responsive props give. A class that only some
 * mixes have gets the definition's id appended, and markers record which option was given at
 * which breakpoint. The stylesheet knows the order of the breakpoints, and does the rest.
 */
export function respond(
  select: (props: Props) => string,
  id: string,
  responsive: Table<string[]>,
  props: Props,
): string {
  let mixes = [props]
  let markers = ""
  for (const name in responsive) {
    const value = props[name]
    const given: Props = value && typeof value == "object" ? (value as Props) : { base: value }
    const keys: unknown[] = []
    for (const at of ["base", ...(responsive[name] as string[])]) {
      const key = given[at] === "" ? undefined : given[at]
      if (at != "base") {
        if (key === undefined) continue
        markers += " " + marker(id, name, at)
      }
      markers += " " + marker(id, name, at, key)
      if (!keys.includes(key)) keys.push(key)
    }
    mixes = mixes.flatMap((mix) => keys.map((key) => ({ ...mix, [name]: key })))
  }
  if (!mixes[1]) return select(mixes[0] as Props)
  const results = mixes.map((mix) => select(mix).split(" "))
  let classes = ""
  let neededMarkers = ""
  for (const name of new Set(results.flat())) {
    if (name) classes += " " + name
    if (/^tf[0-9a-z]{4,}$/.test(name) && results.some((result) => !result.includes(name))) {
      classes += id.slice(2)
      neededMarkers = markers
    }
  }
  return classes + neededMarkers
}
