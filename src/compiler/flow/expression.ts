import type { Place } from "../errors/diagnostic.js"
import type { Primitive } from "../read/constants/constants.js"
import type { Choice, Definition } from "../read/definitions/definition.js"
import type { List } from "../read/lists/list.js"
import type { Value } from "./value.js"

// A file is reduced to the expressions that can carry classes. They hold no syntax tree, so they are
// cheap to keep for every file. Variables may form cycles.

/** A string that no macro compiles. It may hold classes, or be any other text. */
export interface PlainText {
  kind: "text"
  text: string
  place: Place
  /** For one in a class attribute whose utilities a verdict can lower, its name there. */
  key?: string
}

export interface CompiledList {
  kind: "list"
  list: List
}

/** Something of a package, or a global where `specifier` is "". `path` leads to it from there. */
export interface External {
  kind: "external"
  specifier: string
  path: string[]
  importer?: string
  /** Where the import leads, if anywhere. */
  file?: string
}

/** Where an unknown value comes from: an export of a package, and the calls of it so far. */
export interface FromPackage {
  kind: "package"
  external: External
  /** The arguments or props of those calls. */
  given: Value[]
  /** Whether what it has under a key such as `className` can only be what it was given there. */
  keepsClasses?: boolean
}

/** A value that cannot be followed. Without a `source`, it may hold any utility. */
export interface Unknown {
  kind: "unknown"
  /** A package, or the function whose parameter it is a part of. A blank one holds no classes. */
  source?: FromPackage | FunctionExpression | "blank"
  /** The key that it was read under, or the first one on the way that is for classes. */
  key?: string
  /** The very last key. */
  method?: string
  /** Whether it may be the app's data, which its package only delivers. */
  isData?: boolean
  /** For a name that is put together, as in `flag:${code}`, how it starts. */
  prefix?: string
}

/** An expression that means the same wherever it is evaluated. */
export type Constant =
  | CompiledList
  | PlainText
  | { kind: "scalar"; value: Exclude<Primitive, string> }
  | Unknown
  | External

export type Property = { key: Expression | string; value: Expression } | { spread: Expression }

export interface FunctionExpression {
  kind: "function"
  /** The function around it. */
  outer: FunctionExpression | undefined
  results: Expression[]
  /** Its calls, elements and macros whose effect depends on some function's arguments. */
  sites: Site[]
}

/** A name that is declared in a function, or at the top of a file. */
export interface Variable {
  kind: "variable"
  owner: FunctionExpression | undefined
  /** Every value that it is given anywhere. */
  value: Expression
}

/** A use of `cx` or `tw`, or else a template or a sum, which orders nothing. */
export interface JoinExpression {
  kind: "join"
  items: Expression[]
  isMacro: boolean
  /** The uses of the enclosing component's own `className` that other items follow. */
  callerProps: Expression[]
  /** If the items are the arguments of a call: its aliased function, or else a macro. */
  callee?: Expression | "macro"
  place: Place
}

export interface CallExpression {
  kind: "call"
  callee: Expression
  args: Expression[]
  place: Place
}

export interface ElementExpression {
  kind: "element"
  /** Missing for an HTML tag. */
  type: Expression | undefined
  props: Expression
  place: Place
}

/** A use of `variants` or `styled`. */
export interface DefinitionExpression {
  kind: "definition"
  definition: Definition
  parents: Expression[]
  /** What stands for each list that the config takes from another file. */
  imported: Map<Choice, Expression>
  styled?: { tag: Expression; attrs: Expression }
  callee?: Expression | "macro"
}

/** Any other use of values that may be classes: code tests their text, stores them, or sets a `className`. */
export interface UseExpression {
  kind: "use"
  /** A "member" such as `length` is a test only if what it is read from turns out to be a string. */
  how: "test" | "member" | "store" | "class"
  values: Expression[]
  /** The member that they are assigned to. */
  target?: Expression
  place: Place
}

/** `=` is a default in a pattern, which only `undefined` brings in. */
export type FallbackOperator = "||" | "??" | "="

/** An expression at which classes can meet. */
export type Site =
  JoinExpression | CallExpression | ElementExpression | DefinitionExpression | UseExpression

export type Expression =
  | Constant
  | Site
  | FunctionExpression
  | Variable
  | { kind: "parameter"; owner: FunctionExpression; index: number; isRest?: boolean }
  /** An export of another file. The name `*` is its whole namespace. */
  | { kind: "import"; importer: string; specifier: string; name: string }
  | { kind: "any"; of: Expression[] }
  | { kind: "if"; test: Expression; yes: Expression; no: Expression }
  | { kind: "equals"; left: Expression; right: Expression }
  | { kind: "fallback"; operator: FallbackOperator; value: Expression; fallback: Expression }
  | { kind: "array"; items: Expression[] }
  /** The items of an array, inside another array or among arguments. */
  | { kind: "spread"; of: Expression }
  | { kind: "object"; properties: Property[] }
  | { kind: "member"; of: Expression; key: Expression | string }
  | { kind: "rest"; of: Expression; without: string[] }

/** What one file tells of the ways that classes take. */
export interface Summary {
  /** Each site, with the function that it stands in. */
  sites: { site: Site; owner: FunctionExpression | undefined }[]
  definitions: DefinitionExpression[]
  exports: Map<string, Expression>
  /** The specifiers of `export * from`. */
  reexports: string[]
  /** The aliased functions, by the names under which the file calls them. */
  aliased?: Map<string, { callee: Expression; place: Place }>
}

export const UNKNOWN: Unknown = { kind: "unknown" }
export const BLANK: Unknown = { kind: "unknown", source: "blank" }
export const UNDEFINED: Constant = { kind: "scalar", value: undefined }
export const FALSE: Constant = { kind: "scalar", value: false }
export const TRUE: Constant = { kind: "scalar", value: true }

export function memberOf(of: Expression, key: Expression | string): Expression {
  return of === UNKNOWN ? UNKNOWN : { kind: "member", of, key }
}

export const emptySummary = (): Summary => ({
  sites: [],
  definitions: [],
  exports: new Map(),
  reexports: [],
})

/** The expressions that one is made of. Functions and variables are entered too. */
export function partsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case "any":
      return expression.of
    case "join":
    case "array":
      return expression.items
    case "use":
      return expression.values
    case "call":
      return [expression.callee, ...expression.args]
    case "element":
      return expression.type ? [expression.type, expression.props] : [expression.props]
    case "if":
      return [expression.test, expression.yes, expression.no]
    case "equals":
      return [expression.left, expression.right]
    case "fallback":
      return [expression.value, expression.fallback]
    case "spread":
    case "rest":
      return [expression.of]
    case "member":
      return typeof expression.key === "string" ? [expression.of] : [expression.of, expression.key]
    case "object": {
      const parts: Expression[] = []
      for (const each of expression.properties) {
        if ("spread" in each) parts.push(each.spread)
        else if (typeof each.key === "string") parts.push(each.value)
        else parts.push(each.key, each.value)
      }
      return parts
    }
    case "definition": {
      const { parents, imported, styled } = expression
      return [...parents, ...imported.values(), ...(styled ? [styled.tag, styled.attrs] : [])]
    }
    case "variable":
      return [expression.value]
    case "function":
      return [...expression.results, ...expression.sites]
    default:
      return []
  }
}

/** The key by which Vue tells a ref from other objects. */
export const REF_MARK = "__v_isRef"
