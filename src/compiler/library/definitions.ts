import path from "node:path"
import { relativePath } from "../files/paths.js"
import { type DefinitionExpression, type Expression, UNKNOWN } from "../flow/expression.js"
import type { Follower } from "../flow/follow.js"
import type { Module } from "../flow/module.js"
import { emptyModule } from "../flow/module.js"
import { compareText, obtain } from "../maps.js"
import { type Choice, mergeShapes } from "../read/definitions/definition.js"
import { type Installed, listInManifest } from "./installed.js"
import type { ManifestChoice, ManifestDefinition } from "./manifest.js"

// An app's definition can extend a library's at run time. Which of its classes then follow the width
// depends on the parent, so the manifest describes each exported definition in place of its source.

const withoutEnding = (file: string): string => file.replace(/\.[cm]?[jt]sx?$/, "")

export const recordChoice = ({ list, when }: Choice): ManifestChoice => ({
  class: list.name,
  when: Object.fromEntries([...when].map(([variant, keys]) => [variant, keys.map(String)])),
})

/** Describes the definitions that these modules export. Their files are named from `root`. */
export function recordDefinitions(
  modules: Module[],
  follower: Follower,
  root: string,
): ManifestDefinition[] {
  const found = new Map<DefinitionExpression, ManifestDefinition["exports"]>()
  for (const { source, exports } of modules.toSorted((a, b) =>
    compareText(a.source.file, b.source.file),
  )) {
    for (const [name, expression] of exports) {
      const target = follower.definitionOf(expression)
      const file = withoutEnding(relativePath(root, source.file))
      if (target) obtain(found, target, () => []).push({ file, name })
    }
  }
  return [...found].map(([expression, exports]) => {
    const family = follower.familyOf(expression).map(({ definition }) => definition)
    const { options, slots, responsive } = mergeShapes(family)
    return {
      exports,
      options: Object.fromEntries(options),
      slots,
      responsive: Object.fromEntries(responsive),
      choices: family
        .flatMap(({ steps }) => steps.flat())
        .filter(({ list, when }) => list.name && when.size > 0)
        .map(recordChoice),
      complete: follower.isComplete(expression),
    }
  })
}

/** The way back from `recordChoice`. */
export const choiceIn = (
  { source, lists }: Installed,
  { class: name, when }: ManifestChoice,
): Choice => ({
  // A list that the library has itself inherited is in another library's manifest.
  list: lists.get(name) ?? listInManifest(source, name, []),
  slot: "",
  when: new Map(Object.entries(when)),
})

function expressionOf(library: Installed, recorded: ManifestDefinition): DefinitionExpression {
  const place = { source: library.source, start: 0, end: 0 }
  const choices = recorded.choices.map((each) => choiceIn(library, each))
  const breakpoints = Object.values(recorded.responsive).flat()
  return {
    kind: "definition",
    definition: {
      id: "",
      place,
      options: new Map(Object.entries(recorded.options)),
      slots: recorded.slots,
      responsive: new Map(Object.entries(recorded.responsive)),
      defaults: new Map(),
      required: [],
      steps: [choices],
      mentions: [],
      breakpointPlaces: new Map(breakpoints.map((name) => [name, place])),
    },
    parents: recorded.complete ? [] : [UNKNOWN],
    imported: new Map(),
  }
}

/**
 * Stands in for a compiled file of a library. A bundler may have merged or moved the sources, so a
 * name that only one definition is exported under leads to it from any file.
 */
export function moduleOf(library: Installed, file: string): Module {
  const here = `/${withoutEnding(relativePath(path.dirname(library.source.file), file))}`
  const anywhere = new Map<string, Expression>()
  const exact = new Map<string, Expression>()
  for (const recorded of library.manifest.definitions) {
    const expression = obtain(library.expressions, recorded, () => expressionOf(library, recorded))
    for (const { file: from, name } of recorded.exports) {
      if (here === `/${from.replace(/^src\//, "")}` || here === `/${from}`)
        exact.set(name, expression)
      if (name !== "default")
        anywhere.set(name, (anywhere.get(name) ?? expression) === expression ? expression : UNKNOWN)
    }
  }
  return { ...emptyModule({ file, text: "" }, []), exports: new Map([...anywhere, ...exact]) }
}
