import { hash } from "node:crypto"
import type { Node } from "@babel/types"
import type { Aliases } from "../../config/aliases.js"
import { keepPattern } from "../../config/config.js"
import { type Package, perPackage } from "../../config/package.js"
import { obtain } from "../../maps.js"
import { referencesTo, variableOf } from "../syntax/scope.js"
import {
  ancestorsOf,
  closest,
  elementTypeOf,
  isCall,
  isFunction,
  isMember,
  literalKey,
  type Tree,
  tagOf,
  unwrap,
  userOf,
} from "../syntax/tree.js"

/** Everything outside a file's text that its class names depend on. */
export interface Naming {
  /** The stamp of the package that it comes from. */
  stamp: string
  salt: string
  hashLength: number
  keep: RegExp[]
  aliases?: Aliases
  /** For a dev server: each list also gets an anchor, and each result its labels. */
  anchored?: boolean
}

const HASH_LENGTH = 7

const namingsOf = perPackage(() => new Map<string, Naming>())

/**
 * The same object until package.json changes. A library's names depend on its version too, so that two
 * versions can share a page. They are longer, because no build sees them beside the names of every app
 * that uses them.
 */
export function namingOf(owner: Package, library = false, anchored = false): Naming {
  const { name, version, config, aliases, stamp } = owner
  return obtain(namingsOf(owner), `${library} ${anchored}`, () => ({
    stamp,
    salt: library ? `${name}@${version}` : name,
    hashLength: (config.hashLength ?? HASH_LENGTH) + (library ? 2 : 0),
    keep: config.keep.map(keepPattern),
    aliases,
    anchored,
  }))
}

export function hashName(identity: string, length: number): string {
  const number = BigInt(`0x${hash("sha256", identity).slice(0, 24)}`)
  // "00" is reserved for the signs below.
  return `tf${number.toString(36).padStart(length, "0").slice(-length).replaceAll("00", "zz")}`
}

/**
 * Component libraries size and colour their icons with tests such as `[class*='size-']`. Listing
 * every class that passes would make each such rule as long as the project is large. So a name tells
 * which of these texts its list holds, in one hex digit after `tf00`. Precompiled libraries rely on
 * this to see an app's classes, so neither the texts nor their order may change.
 */
const SIGNED_TEXTS = ["size-", "text-", "w-", "h-"]

export function className(identity: string, text: string, naming: Naming): string {
  let sign = 0
  for (let bit = 0; bit < SIGNED_TEXTS.length; bit++)
    if (text.includes(SIGNED_TEXTS[bit] as string)) sign += 1 << bit
  const name = hashName(identity, naming.hashLength)
  return sign === 0 ? name : `tf00${sign.toString(16)}${name.slice("tf".length)}`
}

/** The starts of the names whose lists hold `text`, if names tell that. */
export function signsOf(text: string): string[] {
  const bit = SIGNED_TEXTS.indexOf(text)
  const signs = Array.from({ length: 1 << SIGNED_TEXTS.length }, (_, sign) => sign)
  return signs
    .filter((sign) => bit !== -1 && sign & (1 << bit))
    .map((sign) => `tf00${sign.toString(16)}`)
}

/**
 * The names of the declarations around a node. Equal lists in different components need different
 * classes, or the order that one of them asks for would be forced on the other.
 */
export function declarationPath(tree: Tree, node: Node): string {
  const names: string[] = []
  for (const ancestor of ancestorsOf(tree, node)) {
    let { id } = ancestor as { id?: Node | null }
    // `namespace A.B` is one declaration in Babel 8, and one inside another elsewhere.
    for (; id?.type === "TSQualifiedName"; id = id.left) names.push(id.right.name)
    if (id?.type === "Identifier") names.push(id.name)
  }
  return names.join(" ")
}

function lastNameOf(node: Node): string {
  if (node.type === "Identifier" || node.type === "JSXIdentifier") return node.name
  if (isMember(node)) return lastNameOf(node.property)
  return literalKey(node) ?? ""
}

/** The props, keys and arguments that a macro's result goes into, within its statement. */
export function destinationPath(tree: Tree, macro: Node): string {
  const names: string[] = []
  let node = macro
  for (const parent of ancestorsOf(tree, macro)) {
    if (parent.type === "JSXOpeningElement") names.push(elementTypeOf(parent).name ?? "")
    else if (parent.type === "JSXAttribute") names.push(lastNameOf(parent.name))
    else if (parent.type === "ObjectProperty") names.push(lastNameOf(parent.key))
    else if (isCall(parent))
      names.push(lastNameOf(unwrap(parent.callee)), String(parent.arguments.indexOf(node as never)))
    if (/^JSXOpeningElement$|Statement$|Declarator$/.test(parent.type)) break
    node = parent
  }
  return names.join(" ")
}

/** What a verdict calls a node: a hash of where it stands and of what it says. */
export function keyAt(tree: Tree, node: Node, contents: string[]): string {
  const paths = [declarationPath(tree, node), destinationPath(tree, node)]
  return hashName([...paths, ...contents].join("\n"), 9)
}

/** The uses of the name that a macro's result is given, as in `const look = variants(…)`. */
export function usesOfResult(tree: Tree, macro: Node): Node[] {
  const binding = variableOf(tree, macro)
  return binding ? referencesTo(tree, binding) : []
}

/**
 * Where the constant that holds a macro's result is first used in a function, to go after its declaration
 * path. Many files have a `const styles`, and this sets their equal lists apart.
 */
export function usePath(tree: Tree, macro: Node): string {
  const use = usesOfResult(tree, macro).find((each) => closest(tree, each, isFunction))
  return use ? `\n${declarationPath(tree, use)}\n${destinationPath(tree, use)}` : ""
}

/** Whether the component around an element is likely to add classes to it, as a `Slot` does. */
function isChildOfSlot(tree: Tree, element: Node): boolean {
  const around = userOf(tree, element)
  if (around.type === "JSXExpressionContainer")
    return tree.parents.get(around)?.type === "JSXAttribute"
  if (around.type !== "JSXElement") return false
  const { name = "" } = elementTypeOf(around.openingElement)
  const { attributes } = around.openingElement
  return (
    name.endsWith("Slot") ||
    attributes.some((each) => each.type === "JSXAttribute" && lastNameOf(each.name) === "asChild")
  )
}

/** Equal lists share one class across declarations where nothing is ordered below them: straight on an HTML tag. */
export function poolOf(tree: Tree, node: Node): string | undefined {
  const user = userOf(tree, node)
  if (user.type !== "JSXExpressionContainer") return undefined
  const tag = tree.parents.get(tree.parents.get(user) as Node)
  if (tag?.type !== "JSXOpeningElement" || !tagOf(tag)) return undefined
  return isChildOfSlot(tree, tree.parents.get(tag) as Node) ? undefined : "<tag>"
}
