import type { Place } from "../errors/diagnostic.js"
import type { Definition } from "../read/definition.js"
import { CLASS_PROPS } from "../read/definition.js"
import type { List } from "../read/list.js"

/**
 * An expression, reduced to the lists that it can put on an element. Flows hold no syntax tree, so
 * they are cheap to keep for every file. They may form cycles.
 */
export type Flow =
  | { kind: "list"; list: List }
  | { kind: "any"; of: Flow[] }
  | FunctionFlow
  | DefinitionFlow
  /** One slot of a definition. */
  | { kind: "slot"; of: DefinitionFlow; slot: string }
  /** An export of another file. The name `*` is its whole namespace. */
  | { kind: "import"; importer: string; specifier: string; name: string }
  | { kind: "object"; entries: Map<string, Flow> }
  /** Without a key, any member. */
  | { kind: "member"; of: Flow; key: string | undefined }
  /** The `className` that a component's caller gave, or props that hold it. */
  | { kind: "caller"; component: FunctionFlow }

/** What a function returns and, for a component, what its `className` meets on an element. */
export interface FunctionFlow {
  kind: "function"
  of: Flow[]
}

export interface DefinitionFlow {
  kind: "definition"
  definition: Definition
  parents: Flow[]
  /** The component that `styled` wraps. */
  inner: Flow
}

/** Values that meet on one element, where each replaces the ones before it. */
export interface Sequence {
  steps: Flow[]
  place: Place
}

/** What one file adds to the order of the project's classes. */
export interface Flows {
  sequences: Sequence[]
  definitions: DefinitionFlow[]
  exports: Map<string, Flow>
  /** The specifiers of `export * from`. */
  reexports: string[]
}

export const NOTHING: Flow = { kind: "any", of: [] }

export function anyOf(flows: Flow[]): Flow {
  const of = flows.filter((flow) => flow !== NOTHING)
  return of.length > 1 ? { kind: "any", of } : (of[0] ?? NOTHING)
}

export function isClassProp(name: string | undefined): boolean {
  return name !== undefined && CLASS_PROPS.includes(name)
}

export function memberFlow(of: Flow, key: string | undefined): Flow {
  if (of.kind === "caller") return isClassProp(key) ? of : NOTHING
  return of === NOTHING ? NOTHING : { kind: "member", of, key }
}

/** The components whose caller's `className` is part of a flow. */
export function callersIn(flow: Flow): FunctionFlow[] {
  const components: FunctionFlow[] = []
  const parts = new Set([flow])
  for (const part of parts) {
    if (part.kind === "caller") components.push(part.component)
    else if (part.kind === "any") for (const each of part.of) parts.add(each)
  }
  return components
}
