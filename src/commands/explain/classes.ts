import type { Build } from "../../compiler/cascade/build.js"
import type { Place } from "../../compiler/errors/diagnostic.js"
import { nearest } from "../../compiler/errors/nearest.js"
import { listsByClass } from "../../compiler/flow/collect.js"
import type { Installed } from "../../compiler/library/installed.js"
import { type List, placeOfList } from "../../compiler/read/lists/list.js"
import type { Utility } from "../../compiler/tailwind/utility.js"
import { marker } from "../../runtime/respond.js"

export type Compiled = NonNullable<Build["compiled"]>

/** What one name in a `class` attribute is. */
export type PastedClass = { name: string } & (
  | { kind: "compiled"; list: List; places: Place[]; isResponsive: boolean; library?: Installed }
  | { kind: "plain"; utility: Utility }
  /** Tells the stylesheet that a responsive prop is given at a breakpoint, and perhaps as what. */
  | { kind: "marker"; variant: string; breakpoint: string; option: string | undefined }
  | { kind: "kept" }
  /** The readable name that a dev server puts beside some classes. */
  | { kind: "label"; classes: string[] }
  | { kind: "unknown"; looksCompiled: boolean; nearest: string | undefined }
)

type Responsive = Pick<Compiled["collection"]["responsive"][number], "id" | "breakpoints">

function findMarker(responsive: Responsive[], name: string): PastedClass | undefined {
  for (const { id, breakpoints } of responsive) {
    for (const [variant, listed] of breakpoints) {
      for (const breakpoint of ["base", ...listed]) {
        const stem = marker(id, variant, breakpoint)
        if (name !== stem && !name.startsWith(`${stem}_`)) continue
        const option = name
          .slice(stem.length + 1)
          .replace(/_(\d+)_/g, (_, code: string) => String.fromCharCode(Number(code)))
        return { kind: "marker", name, variant, breakpoint, option: option || undefined }
      }
    }
  }
  return undefined
}

export function identify(compiled: Compiled, libraries: Installed[], name: string): PastedClass {
  const [{ lists }, classes] = [compiled.collection, listsByClass(compiled.collection)]
  const responsive = libraries
    .flatMap(({ manifest }) => manifest.responsive)
    .map(({ id, breakpoints }) => ({ id, breakpoints: new Map(Object.entries(breakpoints)) }))
    .concat(compiled.collection.responsive)
  // A list that follows the width has the id of its definition after its own name.
  const suffixes = ["", ...responsive.map(({ id }) => id.slice("tf".length))]
  for (const suffix of suffixes.filter((each) => name.endsWith(each))) {
    const stem = name.slice(0, name.length - suffix.length)
    const library = libraries.find((each) => each.lists.has(stem))
    const list = (library?.lists ?? classes).get(stem)
    if (!list) continue
    const places = lists.filter((each) => each.name === list.name).map(placeOfList)
    return { kind: "compiled", name, list, places, isResponsive: suffix !== "", library }
  }
  const utility = compiled.tailwind.utility(name)
  if (utility) return { kind: "plain", name, utility }
  if (lists.some(({ kept }) => kept.includes(name))) return { kind: "kept", name }
  const looksCompiled = /^tf[0-9a-z]{4,}(?:_|$)/.test(name)
  return (
    findMarker(responsive, name) ?? {
      kind: "unknown",
      name,
      looksCompiled,
      nearest: looksCompiled ? nearest(name, classes.keys(), 2) : undefined,
    }
  )
}
