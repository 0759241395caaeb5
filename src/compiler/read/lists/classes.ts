import type { Node, ObjectExpression, TemplateLiteral } from "@babel/types"
import { obtain } from "../../maps.js"
import { isHandedOut, isSettled } from "../constants/changes.js"
import {
  addsNoClass,
  itemsOf,
  joinLiterals,
  keyOf,
  membersOf,
  quasisOf,
  resolve,
  scalarOf,
  textOf,
} from "../constants/constants.js"
import type { Use } from "../find/uses.js"
import { macroAt } from "../macro.js"
import { descend, type Reader, report, spend } from "../reader.js"
import { bindingOf } from "../syntax/scope.js"
import { isCall, isMember, isWithin, spanOf, unwrap } from "../syntax/tree.js"
import { splitTemplate } from "./glued-template.js"
import { readLevel } from "./level.js"
import {
  createList,
  KEPT_SIGN,
  type List,
  type Literal,
  type NameBasis,
  STEPS_PER_LIST,
  tokenize,
} from "./list.js"
import { type Lookup, leavesOf, readLookup } from "./lookup.js"
import { declarationPath, destinationPath, poolOf, usePath } from "./name.js"

/** What the arguments of `cx`, or the template of `tw`, consist of. */
export type Classes =
  | { kind: "list"; list: List }
  /** A value that is only known at run time, and follows clsx's rules there. */
  | {
      kind: "value"
      node: Node
      spread?: "array" | "object"
      /** For a name that is put together: its texts and holes. `node` is the template around it. */
      pieces?: (string | Node)[]
      inHole?: boolean
    }
  /** A literal that adds nothing, such as `null`. */
  | { kind: "nothing"; node: Node }
  /** `{ [key]: test }`, with a key that is only known at run time. */
  | { kind: "entry"; key: Node; test: Node }
  /** A value that is picked at run time from the file's own strings. See `lookup.ts`. */
  | (Lookup & {
      kind: "lookup"
      node: Node
      /** The list for each text, which is spelled as `join` gives it. */
      lists: Map<string, List>
      /** The text of each leaf that has a list. */
      texts: Map<Node, string>
      /** Whether it can also give classes that are not known. */
      isOpen: boolean
      inHole?: boolean
    })
  /** Items in order, of which later ones replace earlier ones. Unlike an array, text can be falsy. */
  | {
      kind: "all"
      items: Classes[]
      isText?: boolean
      /** The call whose arguments these are. */
      call?: Node
    }
  | { kind: "and"; test: Node; yes: Classes }
  | { kind: "if"; test: Node; yes: Classes; no: Classes }
  | { kind: "or"; operator: "||" | "??"; left: Classes; right: Classes; inHole?: boolean }

interface Context {
  reader: Reader
  /** The outermost macro. Macros written directly inside it are read as part of it. */
  root: Use
  basis: Omit<NameBasis, "position">
  /** The scope for lists that build on nothing, if they may share classes with other declarations. */
  pool: string | undefined
  /** Whether this is inside `tw`, which compiles constants and refuses values of unknown origin. */
  isInTw: boolean
  /** Whether this is a `${}` of aliased code, which makes text even of an array or an object. */
  inHole?: boolean
  /** How many lists, and how many values from elsewhere, stand to the left. */
  count: { lists: number; values: number }
}

const all = (items: Classes[]): Classes => ({ kind: "all", items })

export function childrenOf(classes: Classes): Classes[] {
  if (classes.kind === "all") return classes.items
  if (classes.kind === "lookup")
    return [...classes.lists.values()].map((list) => ({ kind: "list", list }))
  if (classes.kind === "and") return [classes.yes]
  if (classes.kind === "if") return [classes.yes, classes.no]
  return classes.kind === "or" ? [classes.left, classes.right] : []
}

function addLists(classes: Classes, lists: List[]): List[] {
  if (classes.kind === "list") lists.push(classes.list)
  else for (const child of childrenOf(classes)) addLists(child, lists)
  return lists
}

export const listsIn = (classes: Classes): List[] => addLists(classes, [])

/** The lists, if they are all that there is and none depends on a condition. */
export function fixedLists(classes: Classes): List[] | undefined {
  const isFixed = (each: Classes): boolean =>
    each.kind === "list" ||
    each.kind === "nothing" ||
    (each.kind === "all" && each.items.every(isFixed))
  return isFixed(classes) ? listsIn(classes) : undefined
}

/** The tokens of a list as they could be written again. */
export function literalOfList({ utilities, kept, spans }: List): Literal {
  return { text: [...utilities, ...kept.map((token) => KEPT_SIGN + token)].join(" "), spans }
}

function readList(
  { reader, basis, pool, count }: Context,
  node: Node,
  literal: Literal,
  level = basis.level,
): Classes & { kind: "list" } {
  spend(reader, node, STEPS_PER_LIST)
  const checked = joinLiterals(reader, node, [literal], "")
  return {
    kind: "list",
    list: createList(reader, checked, {
      macro: basis.macro,
      level,
      scope: pool && count.values === 0 ? pool : basis.scope,
      position: `${count.lists++} ${count.values}`,
      isAliased: basis.isAliased,
    }),
  }
}

/** A hole may touch its neighbour if it brings its own space, as in `a${on ? " b" : ""}`. */
function isGlued(hole: Node, index: number, before: string, after: string): boolean {
  const touchesLeft = /\S$/.test(before) || (before === "" && index > 0)
  return (
    (touchesLeft && !isPadded(hole, /^(?:\s|$)/)) ||
    (/^\S/.test(after) && !isPadded(hole, /(?:^|\s)$/))
  )
}

function readHole(context: Context, hole: Node): Classes {
  return readValue({ ...context, inHole: context.basis.isAliased }, hole)
}

/** In aliased code, a name that is put together passes through. */
function readGluedTemplate(context: Context, template: TemplateLiteral): Classes {
  const items = splitTemplate(template).map((part): Classes => {
    if ("text" in part) return readList(context, template, part.text)
    if ("hole" in part) return readHole(context, part.hole)
    context.count.values++
    return { kind: "value", node: template, pieces: part.pieces }
  })
  return { kind: "all", items, isText: true }
}

function readTemplate(context: Context, template: TemplateLiteral, raw: boolean): Classes {
  const quasis = quasisOf(template, raw)
  const hasGluedHole = (): boolean =>
    template.expressions.some((hole, index) =>
      isGlued(hole, index, quasis[index]?.text ?? "", quasis[index + 1]?.text ?? ""),
    )
  if (context.basis.isAliased && hasGluedHole()) return readGluedTemplate(context, template)
  const items: Classes[] = []
  for (const [index, quasi] of quasis.entries()) {
    let { text } = quasi
    const hole = template.expressions[index]
    const next = quasis[index + 1]?.text ?? ""
    if (hole && isGlued(hole, index, text, next)) {
      const stem = text.split(/\s/).at(-1) ?? ""
      const half = `${stem}\${…}${/^\S*/.exec(next)?.[0]}`
      report(
        context.reader,
        hole,
        `\`${half}\` is half a utility, and \`\${}\` takes only whole lists.`,
        'Choose between whole utilities, as in ${large ? "p-4" : "p-2"}, or use a CSS variable, as in p-(--gap).',
      )
      text = text.slice(0, text.length - stem.length)
      quasis[index + 1] = { text: next.replace(/^\S+/, ""), spans: quasis[index + 1]?.spans ?? [] }
      if (tokenize(text).length > 0) items.push(readList(context, template, { ...quasi, text }))
      continue
    }
    if (tokenize(text).length > 0) items.push(readList(context, template, quasi))
    if (hole) items.push(readHole(context, hole))
  }
  return { kind: "all", items, isText: true }
}

function isPadded(hole: Node, padding: RegExp): boolean {
  const node = unwrap(hole)
  if (node.type === "ConditionalExpression")
    return isPadded(node.consequent, padding) && isPadded(node.alternate, padding)
  return node.type === "StringLiteral" && padding.test(node.value)
}

/** An object has one value for a key, so a later `false` takes back an earlier `true`. */
function requireDistinctKeys(reader: Reader, { properties }: ObjectExpression): void {
  const seen = new Set<string | undefined>()
  for (const [index, each] of properties.entries()) {
    const key = "key" in each ? keyOf(reader, each.key, each.computed) : undefined
    const isSpread = each.type === "SpreadElement"
    const followsSpread = properties[index - 1]?.type === "SpreadElement"
    if (followsSpread || (isSpread && index > 0) || (key !== undefined && seen.has(key)))
      report(reader, each, "A key of its class object may be given twice.")
    seen.add(key)
  }
}

function readObject(context: Context, object: ObjectExpression): Classes {
  const { reader } = context
  if (context.basis.isAliased) requireDistinctKeys(reader, object)
  return all(
    object.properties.map((property): Classes => {
      if (property.type === "SpreadElement")
        return passThrough(context, property.argument, "object")
      if (property.type === "ObjectMethod") {
        report(
          reader,
          property,
          "A method or getter cannot stand in a class object.",
          'Write a condition instead: { "p-4": isLarge }.',
        )
        return all([])
      }
      const { key, computed, value: test } = property
      const isWritten = !computed || /^(?:String|Template)Literal$/.test(key.type)
      const text = isWritten || context.isInTw ? keyOf(reader, key, computed) : undefined
      if (text !== undefined)
        return { kind: "and", test, yes: readList(context, key, { text, spans: [spanOf(key)] }) }
      passThrough(context, key)
      return { kind: "entry", key, test }
    }),
  )
}

/** Whether an expression can hold compiled classes: it comes from a macro or from another file. */
export function mayBeCompiled(reader: Reader, expression: Node): boolean {
  return descend(reader, expression, () => {
    const node = resolve(reader, expression)
    const recur = (each: Node): boolean => mayBeCompiled(reader, each)
    if (reader.uses.has(node) || scalarOf(node)) return true
    if (node.type === "StringLiteral") return node.value === ""
    if (node.type === "ConditionalExpression")
      return recur(node.consequent) && recur(node.alternate)
    if (node.type === "LogicalExpression")
      return (node.operator === "&&" || recur(node.left)) && recur(node.right)
    if (isCall(node))
      return (
        (node.callee.type === "Identifier" && node.callee.name === "require") || recur(node.callee)
      )
    if (isMember(node))
      return [...(membersOf(reader, node.object)?.values() ?? [node.object])].every(recur)
    const binding = bindingOf(reader.tree, node)
    if (binding?.kind === "variable")
      return binding.constant && binding.init !== undefined && recur(binding.init)
    return binding?.kind === "import"
  })
}

function passThrough(context: Context, node: Node, spread?: "array" | "object"): Classes {
  if (context.isInTw && !mayBeCompiled(context.reader, node)) {
    report(
      context.reader,
      node,
      "`tw` takes only constants, `tw` results and conditionals over them, and this value is not known at build time.",
      'For a value that arrives at run time, write cx("p-4", className).',
    )
  }
  context.count.values++
  return { kind: "value", node, spread, inHole: context.inHole }
}

function readConstant(context: Context, node: Node): Classes | undefined {
  const { reader, count } = context
  const target = resolve(reader, node)
  const macro = macroAt(reader, target)
  const lists = macro?.kind === "classes" ? fixedLists(macro.classes) : undefined
  spend(reader, node, lists?.length ?? 0)
  // A constant is shared with its other uses, so it has one rank. Behind another shared value it
  // gets a class of its own, which lets `cx(a, b)` and `cx(b, a)` both hold.
  if (lists && count.values++ === 0) return all(lists.map((list) => ({ kind: "list", list })))
  if (lists)
    return all(
      lists.map((list) =>
        readList(context, node, literalOfList(list), list.level || context.basis.level),
      ),
    )
  if (!context.isInTw && !context.basis.isAliased) return undefined
  if (!context.isInTw && isHandedOut(reader.tree, node)) return undefined
  const literal = textOf(reader, node)
  if (literal?.text === "" && !context.isInTw) return undefined
  if (literal) return readList(context, node, literal)
  if (context.inHole) return undefined
  const items = itemsOf(reader, node)?.map((item) => textOf(reader, item))
  return items?.every((item) => item !== undefined)
    ? readList(context, node, joinLiterals(reader, node, items, " "))
    : undefined
}

/** The strings that a row of a table consists of, if they are all known. */
function stringsOf(reader: Reader, node: Node): Literal[] | undefined {
  return descend(reader, node, () => {
    if (addsNoClass(resolve(reader, node))) return []
    const literal = textOf(reader, node)
    if (literal) return literal.text === "" ? [] : [literal]
    const items = itemsOf(reader, node)?.map((item) => stringsOf(reader, item))
    return items?.every((item) => item !== undefined) ? items.flat() : undefined
  })
}

function readPicked(context: Context, node: Node): Classes | undefined {
  const { reader, basis, root, inHole } = context
  const lookup = basis.isAliased ? readLookup(reader, node, root.node) : undefined
  if (!lookup) return undefined
  const rows = new Map<string, Literal>()
  const texts = new Map<Node, string>()
  let isOpen = false
  for (const leaf of leavesOf(lookup.decision)) {
    const isRow = leaf.path.length === 0 && !(inHole && leaf.node.type === "ArrayExpression")
    const strings = isRow ? stringsOf(reader, leaf.node) : undefined
    isOpen ||= !strings
    const { text, spans } = joinLiterals(reader, leaf.node, strings ?? [], " ")
    if (tokenize(text).length === 0 || texts.has(leaf.node)) continue
    texts.set(leaf.node, ` ${text}`)
    obtain(rows, ` ${text}`, () => ({ text, spans: [] })).spans.push(...spans)
  }
  if (rows.size === 0) return undefined
  const lists = new Map([...rows].map(([text, row]) => [text, readList(context, node, row).list]))
  if (isOpen) context.count.values++
  return { kind: "lookup", node, ...lookup, lists, texts, isOpen, inHole }
}

function readUse(context: Context, use: Use): Classes {
  const level = readLevel(context.reader, use.level, context.basis.level)
  const inner = {
    ...context,
    basis: { ...context.basis, level, isAliased: use.alias !== undefined },
    isInTw: use.macro === "tw",
    inHole: false,
  }
  if (use.macro === "tw") return readTemplate(inner, use.template, true)
  const items = use.arguments.map((each) => readValue(inner, each))
  return { kind: "all", items, isText: true, call: use.node }
}

function readValue(context: Context, expression: Node): Classes {
  const { reader } = context
  return descend(reader, expression, (): Classes => {
    const node = unwrap(expression)
    const use = reader.uses.get(node)
    if (
      (use?.macro === "tw" || use?.macro === "cx") &&
      // An aliased call may stay as it is written, and a macro never does.
      Boolean(use.alias) === Boolean(context.root.alias) &&
      isWithin(reader.tree, node, context.root.node)
    ) {
      reader.absorbed.add(node)
      return readUse(context, use)
    }
    if (addsNoClass(node)) return { kind: "nothing", node }
    if (context.inHole && /^(?:Array|Object)Expression$/.test(node.type))
      return passThrough(context, node)
    switch (node.type) {
      case "StringLiteral":
        return node.value === ""
          ? { kind: "nothing", node }
          : readList(context, node, { text: node.value, spans: [spanOf(node)] })
      case "TemplateLiteral":
        return readTemplate(context, node, false)
      case "ArrayExpression":
        return all(
          node.elements.flatMap((element) => (element ? [readValue(context, element)] : [])),
        )
      case "SpreadElement":
        return passThrough(context, node.argument, "array")
      case "ObjectExpression":
        return readObject(context, node)
      case "ConditionalExpression":
        return {
          kind: "if",
          test: node.test,
          yes: readValue(context, node.consequent),
          no: readValue(context, node.alternate),
        }
      case "LogicalExpression":
        if (node.operator === "&&")
          return { kind: "and", test: node.left, yes: readValue(context, node.right) }
        return {
          kind: "or",
          operator: node.operator,
          inHole: context.inHole,
          left: readValue(context, node.left),
          right: readValue(context, node.right),
        }
      case "BinaryExpression": {
        const joined = textOf(reader, node)
        const isKnown =
          joined && (context.isInTw || context.basis.isAliased || isSettled(reader.tree, node))
        return isKnown ? readList(context, node, joined) : passThrough(context, node)
      }
      default:
        return (
          readConstant(context, node) ?? readPicked(context, node) ?? passThrough(context, node)
        )
    }
  })
}

export function readClasses(reader: Reader, use: Use): Classes {
  const { tree } = reader
  const basis = {
    macro: use.macro === "tw" ? "tw" : "cx",
    level: 0,
    isAliased: false,
    scope: `${declarationPath(tree, use.node)}\n${destinationPath(tree, use.node)}${usePath(tree, use.node)}`,
  } as const
  const pool = poolOf(tree, use.node)
  return readUse(
    {
      reader,
      root: use,
      basis,
      pool,
      isInTw: false,
      inHole: false,
      count: { lists: 0, values: 0 },
    },
    use,
  )
}
