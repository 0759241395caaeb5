import postcss, { type Root } from "postcss"
import { componentsLayerOf, raisedLayerOf, topLayers } from "../cascade/layers.js"
import type { Sheet } from "../cascade/sheet.js"
import { isLayer, layerNamesOf, pathBelow, someLayer } from "../tailwind/placement.js"

// Layers that compiled classes need are declared in Tailwind's stylesheet, without moving any of the user's.

function declareUsual(root: Root, name: string, order: string[]): void {
  const statements = root.nodes.filter(isLayer)
  if (statements.flatMap(layerNamesOf).includes(name)) return
  const later = order.slice(order.indexOf(name) + 1)
  const next = statements.find((each) => layerNamesOf(each).some((one) => later.includes(one)))
  if (!next) return
  const names = layerNamesOf(next)
  const at = names.findIndex((each) => later.includes(each))
  if (next.nodes) next.before(postcss.atRule({ name: "layer", params: name, source: next.source }))
  else next.params = names.toSpliced(at, 0, name).join(", ")
}

/** Declares some layers right after the first mention of another, which has the same parent or is theirs. */
function declareAfter(root: Root, known: string[], added: string[][]): void {
  someLayer(root, (rule, parent) => {
    const names = layerNamesOf(rule)
    const at = names.findIndex((name) => pathBelow(known, [...parent, ...name.split(".")]))
    if (at === -1) return false
    const params = added.map((layer) => layer.slice(parent.length).join("."))
    if (!rule.nodes) rule.params = names.toSpliced(at + 1, 0, ...params).join(", ")
    else
      rule.before(postcss.atRule({ name: "layer", params: params.join(", "), source: rule.source }))
    return true
  })
}

/** Which of the layers that are declared on demand a sheet needs. */
export function layersNeededBy({ layer, classes, support }: Sheet): {
  properties: boolean
  levels: boolean
} {
  return {
    properties: support.fallbacks.length > 0,
    levels: layer === "utilities" && classes.some(({ list }) => list.level !== 0),
  }
}

export function declareLayers(root: Root, sheet: Sheet): void {
  const { placement } = sheet.tailwind.support
  const needed = layersNeededBy(sheet)
  const order = topLayers(placement.layers)
  if (componentsLayerOf(placement).join() === "components") declareUsual(root, "components", order)
  if (needed.properties) declareUsual(root, "properties", order)
  const { utilitiesLayer } = placement
  // `tf` comes first among the sub-layers, so that a negative level loses to those of plugins too.
  if (needed.levels && utilitiesLayer.length > 0)
    declareAfter(root, utilitiesLayer, [[...utilitiesLayer, "tf"], raisedLayerOf(placement)])
}
