import type { ResolveImport } from "../scan/resolve.js"
import { Evaluator } from "./evaluate.js"
import type { DefinitionExpression, Expression } from "./expression.js"
import { type FindModule, Imports } from "./imports.js"

/** Follows `extend` from file to file, for one build. */
export class Follower {
  readonly #evaluator: Evaluator

  constructor(find: FindModule, resolve: ResolveImport) {
    this.#evaluator = new Evaluator(new Imports(find, resolve))
  }

  /** The definition that an expression stands for, if it can be followed to just one. */
  definitionOf(expression: Expression): DefinitionExpression | undefined {
    const value = this.#evaluator.valueOf(expression)
    return value.kind === "definition" ? value.expression : undefined
  }

  /** Whether an expression stands for a list or a collection, which no definition can extend. */
  isData(expression: Expression): boolean {
    let source = expression
    if (source.kind === "variable") source = source.value
    // `require()` gives a namespace, even where the module is the definition itself.
    if (source.kind === "import" && source.name === "*") return false
    return /^(?:object|array|list)$/.test(this.#evaluator.valueOf(expression).kind)
  }

  /** A definition and those of its ancestors that can be followed. */
  familyOf(start: DefinitionExpression): DefinitionExpression[] {
    const family = new Set([start])
    for (const member of family)
      for (const parent of member.parents) family.add(this.definitionOf(parent) ?? start)
    return [...family]
  }

  /** Whether every ancestor of a definition can be followed. */
  isComplete(definition: DefinitionExpression): boolean {
    return this.familyOf(definition).every(({ parents }) =>
      parents.every((parent) => this.definitionOf(parent)),
    )
  }
}
