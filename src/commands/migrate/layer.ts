import { parseExpression } from "@babel/parser"
import type { Layer } from "../../compiler/config/config.js"
import type { Source } from "../../compiler/errors/diagnostic.js"
import { literalKey, spanOf } from "../../compiler/read/tree.js"
import { objectAt } from "../shared/class-functions/objects.js"
import { appendProperties } from "./classes/write-definition.js"
import { Draft } from "./draft.js"
import { lineBreakOf } from "./imports.js"

/** Sets the `layer` option in a package.json, in the file's own layout. */
export function draftLayer(source: Source, layer: Layer): Draft {
  const draft = new Draft(source)
  const whole = objectAt(parseExpression(source.text))
  const known = whole?.properties.find(
    (each) => each.type === "ObjectProperty" && literalKey(each.key) === "tailfold",
  )
  const options = known?.type === "ObjectProperty" ? objectAt(known.value) : undefined
  const option = `"layer": "${layer}"`
  if (options) appendProperties(draft, options, [option])
  else if (whole) {
    const indent = /[\r\n]([ \t]+)"/.exec(source.text.slice(spanOf(whole).start))?.[1]
    const gap = indent === undefined ? " " : lineBreakOf(source.text) + indent
    appendProperties(draft, whole, [`"tailfold": {${gap}${indent ?? ""}${option}${gap}}`])
  }
  return draft
}
