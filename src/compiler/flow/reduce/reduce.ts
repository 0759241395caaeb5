import type { Class, Function as FunctionNode, Node, ObjectExpression } from "@babel/types"
import { AUTO_IMPORTS, type AutoImport } from "../../config/aliases.js"
import { obtain } from "../../maps.js"
import { scalarOf } from "../../read/constants/constants.js"
import { specifierOf } from "../../read/find/imports.js"
import { placeOf, type Reader } from "../../read/reader.js"
import { returnedBy } from "../../read/syntax/scope.js"
import {
  type Call,
  closest,
  isCall,
  isFunction,
  isMember,
  literalKey,
  unwrap,
} from "../../read/syntax/tree.js"
import { ownAutoImportsIn } from "../auto-imports.js"
import {
  type Expression,
  FALSE,
  type FunctionExpression,
  memberOf,
  type Property,
  TRUE,
  UNDEFINED,
  UNKNOWN,
  type Variable,
} from "../expression.js"
import { isClass, reduceClassBody } from "./class-components.js"
import { reduceForFramework } from "./frameworks.js"
import { reduceChildren, reduceElement } from "./jsx.js"
import { reduceMacro } from "./macros.js"
import { Names } from "./names.js"
import { plainText, reduceSum, reduceTagged, reduceTemplate } from "./strings.js"

const not = (test: Expression): Expression =>
  test === UNKNOWN ? UNKNOWN : { kind: "if", test, yes: FALSE, no: TRUE }

/** Turns the nodes of one file into expressions, each once. */
export class Reducer {
  readonly reader: Reader
  /** Whether every use of a class is to be kept, as aliased calls need. */
  readonly isTraced: boolean
  /** Whether hosts hand the file to the rewrite, and ask for its verdict. */
  readonly canLower: boolean
  readonly #names = new Names(this)
  readonly #known = new Map<Node, Expression>()
  readonly #instances = new Map<Node, Variable>()
  readonly #postponed: (() => void)[] = []
  #autoImports: Map<string, AutoImport> | undefined

  constructor(reader: Reader, isTraced: boolean) {
    this.isTraced = isTraced
    const { text } = reader.source
    this.canLower = text.includes("import") && Boolean(reader.naming.aliases?.mayBeUsedIn(text))
    this.reader = reader
  }

  imported(specifier: string, name: string): Expression {
    const listed = specifier === AUTO_IMPORTS ? this.reader.naming.aliases?.autoImports : undefined
    const origin = listed?.find(({ local }) => local === name) ?? { specifier, name }
    const importer = this.reader.source.file
    return { kind: "import", importer, specifier: origin.specifier, name: origin.name }
  }

  /** What an undeclared name stands for, if a tool imports it from the project. */
  autoImported(name: string): Expression | undefined {
    if (this.isTraced) this.#autoImports ??= ownAutoImportsIn(this.reader.source.file)
    const found = this.#autoImports?.get(name)
    return found && this.imported(found.specifier, found.name)
  }

  reduce(expression: Node | null | undefined): Expression {
    if (!expression) return UNDEFINED
    const node = unwrap(expression)
    const known = this.#known.get(node)
    if (known) return known
    const reduced = isFunction(node) || isClass(node) ? this.#function(node) : this.#reduce(node)
    // A variable that is assigned this node and used inside it has led here a second time.
    return obtain(this.#known, node, () => reduced)
  }

  /** Leaves a step for `finish`, so that declarations which name one another do not deepen the stack. */
  postpone(step: () => void): void {
    this.#postponed.push(step)
  }

  /** Completes the functions and variables that have been reached. */
  finish(): void {
    for (const step of this.#postponed) step()
    this.#postponed.length = 0
  }

  /** The function in whose calls a node is evaluated. A class counts as a function of its props. */
  functionAround(node: Node): FunctionExpression | undefined {
    const owner = closest(this.reader.tree, node, (each) => isFunction(each) || isClass(each))
    return owner && (this.reduce(owner) as FunctionExpression)
  }

  #function(node: FunctionNode | Class): FunctionExpression {
    const outer = this.functionAround(node)
    const reduced: FunctionExpression = { kind: "function", outer, results: [], sites: [] }
    this.postpone(() => {
      if (isClass(node)) reduceClassBody(this, node, reduced)
      else reduced.results = returnedBy(this.reader.tree, node).map((each) => this.reduce(each))
    })
    return reduced
  }

  /** `this` in a class: its props, methods and fields. */
  instanceOf(node: Class): Variable {
    const owner = this.reduce(node) as FunctionExpression
    return obtain(this.#instances, node, () => ({ kind: "variable", owner, value: UNKNOWN }))
  }

  /** A method, or the result of a getter. */
  method(node: FunctionNode & { kind: string }): Expression {
    const callee = this.reduce(node)
    if (node.kind !== "get") return callee
    return { kind: "call", callee, args: [], place: placeOf(this.reader, node) }
  }

  #key(key: Node, computed: boolean | undefined): Expression | string {
    return literalKey(key, computed) ?? this.reduce(key)
  }

  #object({ properties }: ObjectExpression): Expression {
    return {
      kind: "object",
      properties: properties.map((each): Property => {
        if (each.type === "SpreadElement") return { spread: this.reduce(each.argument) }
        const value = each.type === "ObjectProperty" ? this.reduce(each.value) : this.method(each)
        return { key: this.#key(each.key, each.computed), value }
      }),
    }
  }

  #call(node: Call): Expression {
    const args = node.arguments.map((each) => this.reduce(each))
    const place = placeOf(this.reader, node)
    const callee = unwrap(node.callee)
    // A promise stands for its value, as in `import("./card").then(({ Card }) => ({ default: Card }))`.
    if (args[0] && isMember(callee) && literalKey(callee.property, callee.computed) === "then")
      return { kind: "call", callee: args[0], args: [this.reduce(callee.object)], place }
    return { kind: "call", callee: this.reduce(callee), args, place }
  }

  #reduce(node: Node): Expression {
    const macro = this.reader.macros.get(node)
    if (macro) return reduceMacro(this, macro)
    if (this.reader.uses.has(node)) return UNKNOWN
    const builtIn = reduceForFramework(this, node, (name) => this.#names.reduce(name))
    if (builtIn) return builtIn
    const scalar = scalarOf(node)
    if (scalar) return { kind: "scalar", value: scalar.value as number }
    const specifier = specifierOf(node)
    if (specifier !== undefined) return this.imported(specifier, "*")
    if (isCall(node)) return this.#call(node)
    if (isMember(node))
      return memberOf(this.reduce(node.object), this.#key(node.property, node.computed))
    switch (node.type) {
      case "Identifier":
      case "JSXIdentifier":
        return this.#names.reduce(node)
      case "StringLiteral":
        return plainText(this, node.value, node)
      case "TemplateLiteral":
        return reduceTemplate(this, node)
      case "TaggedTemplateExpression":
        return reduceTagged(this, node)
      case "ThisExpression": {
        const owner = closest(this.reader.tree, node, isClass)
        return owner ? this.instanceOf(owner as Class) : UNKNOWN
      }
      case "JSXMemberExpression":
        return memberOf(this.reduce(node.object), node.property.name)
      case "JSXExpressionContainer":
        return this.reduce(node.expression)
      case "JSXElement":
        return reduceElement(this, node)
      case "JSXFragment":
        return reduceChildren(this, node.children)
      case "ObjectExpression":
        return this.#object(node)
      case "ArrayExpression":
        return { kind: "array", items: node.elements.map((each) => this.reduce(each)) }
      case "SpreadElement":
        return { kind: "spread", of: this.reduce(node.argument) }
      case "ConditionalExpression": {
        const [yes, no] = [this.reduce(node.consequent), this.reduce(node.alternate)]
        return { kind: "if", test: this.reduce(node.test), yes, no }
      }
      case "LogicalExpression": {
        const [left, right] = [this.reduce(node.left), this.reduce(node.right)]
        if (node.operator === "&&") return { kind: "if", test: left, yes: right, no: FALSE }
        return { kind: "fallback", operator: node.operator, value: left, fallback: right }
      }
      case "BinaryExpression": {
        if (node.operator === "+") return reduceSum(this, node)
        if (node.operator !== "===" && node.operator !== "!==") return UNKNOWN
        const equals = {
          kind: "equals",
          left: this.reduce(node.left),
          right: this.reduce(node.right),
        } as const
        return node.operator === "===" ? equals : not(equals)
      }
      case "UnaryExpression":
        return node.operator === "!" ? not(this.reduce(node.argument)) : UNKNOWN
      case "AwaitExpression":
        return this.reduce(node.argument)
      case "AssignmentExpression":
        return this.reduce(node.right)
      case "SequenceExpression":
        return this.reduce(node.expressions.at(-1))
      default:
        return UNKNOWN
    }
  }
}
