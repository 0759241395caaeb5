import { findManifest, packageRootOf } from "../config/precompiled.js"
import { type Diagnostic, type Place, warningAt } from "../errors/diagnostic.js"
import { diagnosticsOf, unlessInvalid } from "../errors/tailfold-error.js"
import type { DefinitionExpression } from "../flow/expression.js"
import { Follower } from "../flow/follow.js"
import { inherit, type Responsive } from "../flow/inheritance.js"
import type { Module } from "../flow/module.js"
import type { Modules } from "../flow/modules.js"
import { obtain } from "../maps.js"
import type { ResolveImport } from "../scan/resolve.js"
import { moduleOf } from "./definitions.js"
import { type Installed, readInstalled } from "./installed.js"
import type { Manifest } from "./manifest.js"

/** A definition that makes lists of a library responsive which are not so in the library. */
export interface Heir {
  responsive: Responsive
  place: Place
}

const isResponsiveIn = ({ responsive, definitions }: Manifest, variant: string): boolean =>
  responsive.some(({ breakpoints }) => Object.hasOwn(breakpoints, variant)) ||
  definitions.some((each) => Object.hasOwn(each.responsive, variant))

/** Follows `extend` into precompiled libraries, for one build. */
export class Inheritance {
  readonly heirs: Heir[] = []
  /** The manifests that were consulted. */
  readonly files = new Set<string>()
  readonly #modules: Modules
  readonly #resolve: ResolveImport
  readonly #manifests = new Map<string, string>()
  readonly #standIns = new Map<string, Module>()
  #shared: Follower | undefined

  constructor(modules: Modules, resolve: ResolveImport) {
    this.#modules = modules
    this.#resolve = resolve
  }

  /** A follower that tells `onLibrary` the manifest of each library that an import leads into. */
  follower(onLibrary: (manifest: string) => void = () => {}): Follower {
    const follow = (file: string): Module | undefined => {
      if (this.#modules.has(file)) return this.#modules.follow(file)
      const manifest = obtain(this.#manifests, file, () => {
        const root = packageRootOf(file)
        return (root && findManifest(root)) ?? ""
      })
      if (!manifest) return undefined
      this.files.add(manifest)
      onLibrary(manifest)
      // `#warnOfUnknownParent` reports a damaged manifest, at the definition that needs it.
      return unlessInvalid(() =>
        obtain(this.#standIns, file, () => moduleOf(readInstalled(manifest), file)),
      )
    }
    return new Follower(follow, this.#resolve)
  }

  #warnOfUnknownParent(
    expression: DefinitionExpression,
    known: string[],
    manifest: string,
  ): Diagnostic[] {
    const { place, steps } = expression.definition
    const variants = steps
      .flat()
      .flatMap(({ when }) => [...when.keys()])
      .filter((name) => !known.includes(name))
    let library: Installed
    try {
      library = readInstalled(manifest)
    } catch (error) {
      return diagnosticsOf(error).map(({ message, hint }) =>
        warningAt(
          place,
          `If the parent of this definition is responsive, its own options will have no CSS at a breakpoint. ${message}`,
          hint,
        ),
      )
    }
    const variant = variants.find((name) => isResponsiveIn(library.manifest, name))
    if (variant === undefined) return []
    return [
      warningAt(
        place,
        `A parent of this definition comes from ${library.manifest.name}, whose manifest does not tell which definition it is. If its \`${variant}\` is responsive, the options here will have no CSS at a breakpoint.`,
        "Import the parent by a name that the library exports once, or repeat its `responsive` here.",
      ),
    ]
  }

  /** As `inherit`, but the choices that belong to a library go to `heirs`. */
  readonly inherit = (
    expression: DefinitionExpression,
    diagnostics: Diagnostic[],
  ): Responsive | undefined => {
    // A new follower reads every barrel file again, so one is only made where a library may be met.
    this.#shared ??= this.follower()
    const isOwn = ({ definition }: DefinitionExpression): boolean =>
      this.#modules.has(definition.place.source.file)
    if (this.#shared.isComplete(expression) && this.#shared.familyOf(expression).every(isOwn))
      return inherit(expression, this.#shared, diagnostics)
    const manifests = new Set<string>()
    const follower = this.follower((manifest) => manifests.add(manifest))
    const found = inherit(expression, follower, diagnostics)
    if (manifests.size === 0) return found
    if (!follower.isComplete(expression)) {
      const known = [...(found?.breakpoints.keys() ?? [])]
      for (const manifest of manifests)
        diagnostics.push(...this.#warnOfUnknownParent(expression, known, manifest))
    }
    if (!found) return undefined

    const { place } = expression.definition
    const places = new Map(
      [...found.places].map(([name, at]) => [name, manifests.has(at.source.file) ? place : at]),
    )
    const part = (foreign: boolean): Responsive | undefined => {
      const choices = found.choices.filter(
        ({ list }) => manifests.has(list.source.file) === foreign,
      )
      return choices.length > 0 ? { ...found, choices, places } : undefined
    }
    const responsive = part(true)
    if (responsive) this.heirs.push({ responsive, place })
    return part(false)
  }
}
