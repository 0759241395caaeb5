import path from "node:path"
import type { Place, Source } from "../errors/diagnostic.js"
import { stampOf } from "../files/paths.js"
import { readUtf8 } from "../files/read-text.js"
import type { DefinitionExpression } from "../flow/expression.js"
import type { List } from "../read/lists/list.js"
import { type Manifest, type ManifestDefinition, parseManifest, STYLESHEET } from "./manifest.js"

/** A precompiled library, as its manifest tells of it. The same object until that file changes. */
export interface Installed {
  source: Source
  manifest: Manifest
  stylesheet: string
  /** Each class as a list whose place is in the manifest. */
  lists: Map<string, List>
  /** Its definitions as the flow analysis takes them, each made when it is first needed. */
  expressions: Map<ManifestDefinition, DefinitionExpression>
}

const known = new Map<string, { stamp: string; library: Installed }>()

/** The first place in a manifest where a name stands. */
export function placeInManifest(source: Source, name: string): Place {
  const start = Math.max(0, source.text.indexOf(JSON.stringify(name)))
  return { source, start, end: start + name.length + 2 }
}

export function listInManifest(source: Source, name: string, utilities: string[], level = 0): List {
  return {
    name,
    identity: name,
    utilities,
    kept: [],
    prefixed: [],
    macro: "variants",
    standing: "final",
    level,
    source,
    spans: [{ start: 0, end: 0 }],
  }
}

/** @throws {TailfoldError} for a manifest that is damaged or too new. */
export function readInstalled(file: string): Installed {
  const stamp = stampOf(file)
  const cached = known.get(file)
  if (cached?.stamp === stamp) return cached.library
  const source = { file, text: readUtf8(file) ?? "" }
  const manifest = parseManifest(source)
  const lists = new Map(
    Object.entries(manifest.classes).map(([name, { utilities, level }]) => [
      name,
      listInManifest(source, name, utilities, level),
    ]),
  )
  const stylesheet = path.join(path.dirname(file), STYLESHEET)
  const library: Installed = { source, manifest, lists, stylesheet, expressions: new Map() }
  known.set(file, { stamp, library })
  return library
}
