import { type Diagnostic, errorAt, type Place, warningAt } from "../errors/diagnostic.js"
import {
  type Choice,
  checkMentions,
  mergeShapes,
  type Shape,
} from "../read/definitions/definition.js"
import type { DefinitionExpression } from "./expression.js"
import type { Follower } from "./follow.js"

/** Choices that a definition makes for each width, under its own id. */
export interface Responsive {
  id: string
  /** For each responsive variant, its breakpoints. */
  breakpoints: Map<string, string[]>
  choices: Choice[]
  /** Where each breakpoint is named. */
  places: Map<string, Place>
}

const shapeOf = (family: DefinitionExpression[]): Shape =>
  mergeShapes(family.map(({ definition }) => definition))
const countBreakpoints = ({ responsive }: Shape): number => [...responsive.values()].flat().length

/** Whether `inherit` has anything to do. */
export const mayInherit = ({ parents, definition }: DefinitionExpression): boolean =>
  parents.length > 0 || definition.responsive.size > 0

/**
 * Completes a definition with what it inherits. A parent that is responsive in the same ways handles
 * the widths itself; for any other, the child does. The `define` helper makes the same decision.
 */
export function inherit(
  expression: DefinitionExpression,
  follower: Follower,
  diagnostics: Diagnostic[],
): Responsive | undefined {
  const { definition } = expression
  const family = follower.familyOf(expression)
  const shape = shapeOf(family)
  const parents = expression.parents.flatMap((parent) => follower.definitionOf(parent) ?? [])
  if (parents.some((parent) => follower.familyOf(parent).includes(expression))) {
    diagnostics.push(
      errorAt(
        definition.place,
        "This definition extends itself, through its parents.",
        "Move what they share to a definition that both extend.",
      ),
    )
  }
  if (expression.parents.some((parent) => follower.isData(parent))) {
    diagnostics.push(
      errorAt(
        definition.place,
        "A parent in `extend` is a list, an array or an object from another file, and not a definition.",
        "Import each definition, and write the array in place: extend: [a, b].",
      ),
    )
  }
  const isWhole = follower.isComplete(expression)
  if (isWhole) diagnostics.push(...checkMentions(definition, shape))
  if (countBreakpoints(shape) === 0) return undefined
  if (!isWhole && (definition.responsive.size > 0 || expression.parents.length > 1)) {
    diagnostics.push(
      warningAt(
        definition.place,
        "This definition is responsive, but the source of a parent cannot be found. The parent's options will only follow the width if it lists the same variants and breakpoints itself.",
        'Import the parent by a relative path, a tsconfig path or a workspace package, or add its package to "include" in the "tailfold" key of package.json.',
      ),
    )
  }
  const adapted = parents
    .map((parent) => follower.familyOf(parent))
    .filter((each) => countBreakpoints(shapeOf(each)) !== countBreakpoints(shape))
  const choices = [...new Set([expression, ...adapted.flat()])].flatMap((each) =>
    each.definition.steps.flat(),
  )
  return {
    id: definition.id,
    breakpoints: shape.responsive,
    choices: choices.filter(
      ({ list, when }) => list.name && [...when.keys()].some((name) => shape.responsive.has(name)),
    ),
    places: new Map(family.flatMap((each) => [...each.definition.breakpointPlaces])),
  }
}
