import type { Layer } from "../../compiler/config/config.js"
import type { Place } from "../../compiler/errors/diagnostic.js"
import type { Workspace } from "../shared/workspace.js"
import type { Draft } from "./draft.js"

/** Something that the user should know, at a place in a source that the workspace gave out. */
export interface Note {
  /** Whether the code was left as it was, or was converted and deserves a look. */
  kind: "left" | "check"
  place: Place
  reason: string
  hint?: string
  /** The place that keeps this one from being converted, first in the chain. */
  cause?: Place
}

/** One kind of conversion. It must find nothing to do in its own result. */
export type Converter = (workspace: Workspace) => Conversion | Promise<Conversion>

export interface Conversion {
  drafts: Draft[]
  notes: Note[]
  /** The layer that the drafts put the project on. */
  layer?: Layer
}
