import path from "node:path"
import { type Diagnostic, displayPath, warningAt } from "../errors/diagnostic.js"
import { type Layer, placeOfOption } from "./config.js"
import { findPackage } from "./package.js"

export interface LayerChoice {
  layer: Layer
  /** The package.json that decides. */
  owner: string
  warnings: Diagnostic[]
}

/** The layer for a Tailwind entry, as seen from the project at `root`. */
export function chooseLayer(root: string, entry: string): LayerChoice {
  const { config, source } = findPackage(path.dirname(entry))
  const layer = config.layer ?? "components"
  const project = findPackage(root)
  const warnings =
    (project.config.layer ?? layer) === layer
      ? []
      : [
          warningAt(
            placeOfOption(project.source, "layer"),
            `\`layer\` has no effect here, because the Tailwind entry ${displayPath(entry)} belongs to another package.`,
            `Set it in ${displayPath(source.file)}.`,
          ),
        ]
  return { layer, owner: source.file, warnings }
}
