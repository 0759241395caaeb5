import { changedVerdicts } from "../../compiler/aliases/verdicts.js"
import type { Build } from "../../compiler/cascade/build.js"
import {
  type Diagnostic,
  displayPath,
  errorIn,
  warningIn,
} from "../../compiler/errors/diagnostic.js"
import { obtain } from "../../compiler/maps.js"

/** Hosts tell by a build's identity that nothing has changed. */
const known = new WeakMap<Build, WeakMap<Build, Build>>()

/**
 * The build for an entry other than the one that package.json names. What only its own theme lacks has
 * no CSS there, as in plain Tailwind, so the errors and warnings are those of the main entry.
 */
export function besideMain(entry: string, own: Build, main: Build): Build {
  const create = (): Build => {
    const files = [...new Set([...own.files, ...main.files])]
    if (own.compiled || !main.compiled) return { ...own, diagnostics: main.diagnostics, files }
    const warning = warningIn(
      entry,
      `This Tailwind entry cannot be loaded, so its compiled classes take the main entry's theme. ${own.diagnostics[0]?.message}`,
      "If no page needs compiled classes from it, pass the main entry as `css` to tailfold's plugin.",
    )
    return { ...main, diagnostics: [...main.diagnostics, warning], files }
  }
  return obtain(
    obtain(known, own, () => new WeakMap<Build, Build>()),
    main,
    create,
  )
}

/**
 * An entry's build, checked against the one that gave the JS its verdicts. The JS is compiled before
 * the host shows its stylesheets, so that one has to find an entry by itself, and may find none or another.
 */
export function forVerdictsOf(decided: Build, own: Build, entry: string): Build {
  if (own === decided || !own.compiled || changedVerdicts(decided, own).length === 0) return own
  const fix = 'Name this entry with "css" in the "tailfold" key of package.json.'
  const add = (diagnostic: Diagnostic): Diagnostic[] => [...own.diagnostics, diagnostic]
  if (decided.compiled) {
    const message = `Aliased calls were compiled for the theme of ${displayPath(decided.compiled.tailwind.loaded.entry)}, and would be wrong with this entry.`
    return { ...own, diagnostics: add(errorIn(entry, message, fix)) }
  }
  const message = "This Tailwind entry was not found in time, so no aliased call is compiled."
  const { collection } = own.compiled
  // Pruning spares the names that stay in a string.
  const lists = collection.lists.map((list) =>
    list.isAliased ? { ...list, kept: [...list.kept, ...list.utilities] } : list,
  )
  return {
    ...own,
    compiled: { ...own.compiled, collection: { ...collection, lists } },
    diagnostics: add(warningIn(entry, message, fix)),
  }
}
