import type { Build } from "../../compiler/cascade/build.js"
import { warningIn } from "../../compiler/errors/diagnostic.js"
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
