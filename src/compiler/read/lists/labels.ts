import path from "node:path"
import type { Node } from "@babel/types"
import { groupBy } from "../../maps.js"
import { BASE_SLOT, type Choice, type Definition } from "../definitions/definition.js"
import type { Macro } from "../macro.js"
import type { Reader } from "../reader.js"
import { ancestorsOf, elementTypeOf, isFunction, literalKey, type Tree } from "../syntax/tree.js"
import { listsIn } from "./classes.js"
import { declarationPath } from "./name.js"

// Under a dev server, a class is followed by a label that tells where it is from:
//
//   tf003ktd0jyq Button.base tf006oaaj3d Button.size.sm tfv4auc85s Toolbar.Button
//
// A label always has a dot, and never a small first letter, so it is neither a utility nor a name such
// as `group`. It has no hyphen, so it passes no test such as `[class*='size-']`, and tailwind-merge
// puts it in no group.

/** For each class name, its label. */
export type Labels = Map<string, string>

/** What the name of a definition often ends in, as in `buttonVariants`. */
const SUFFIX = /(?:^v|V)ariants?$|(?:^s|S)tyles?$|(?:^c|C)lasses$/

const wordsIn = (text: string): string[] => text.match(/[\p{L}\p{N}]+/gu) ?? []

const toPascalCase = (text: string): string =>
  wordsIn(text)
    .map((word) => word.replace(/^./u, (letter) => letter.toUpperCase()))
    .join("")

function spell(parts: string[]): string {
  const label = parts.map((part) => wordsIn(part).join("_") || "_").join(".")
  // The stylesheet looks for the sign of a class name with `[class*="tf00…"]`.
  return label.replaceAll("tf00", "tf_00")
}

function nameOfFile(file: string): string {
  const { name, dir } = path.parse(file)
  return toPascalCase(name === "index" ? path.basename(dir) : name) || "File"
}

/** The tag or the key that a macro's result goes to, within its statement. */
function destinationOf(tree: Tree, macro: Node): string | undefined {
  for (const parent of ancestorsOf(tree, macro)) {
    if (parent.type === "ObjectProperty") return literalKey(parent.key, parent.computed)
    if (parent.type === "JSXOpeningElement") return elementTypeOf(parent).name
    if (isFunction(parent) || /Statement$|Declarator$/.test(parent.type)) break
  }
  return undefined
}

/** The component that a macro belongs to, and then its place in there, if that has a name. */
function labelStartOf({ tree, source }: Reader, macro: Node): string[] {
  const names = declarationPath(tree, macro).split(" ").filter(Boolean)
  const component = names.find((name) => /^\p{Lu}/u.test(name)) ?? names.at(-1) ?? ""
  const place = destinationOf(tree, macro) ?? (names[0] === component ? undefined : names[0])
  const head = toPascalCase(component.replace(SUFFIX, "")) || nameOfFile(source.file)
  return place === undefined ? [head] : [head, place]
}

/** The slot and the options of the choices that share a class, as options with equal lists do. */
function selectionOf(choices: Choice[]): string[] {
  const [{ slot, when }] = choices as [Choice]
  const options = [...when.keys()].flatMap((variant) => {
    const keys = choices.flatMap((choice) => choice.when.get(variant) ?? [])
    return [variant, keys.map((key) => key ?? "unset").join(" or ")]
  })
  return slot === BASE_SLOT && options.length > 0 ? options : [slot, ...options]
}

function labelsOfDefinition(start: string[], { steps }: Definition): Labels {
  const named = steps.flat().filter(({ list }) => list.name)
  const byName = groupBy(named, ({ list }) => list.name)
  return new Map(
    [...byName].map(([name, choices]) => [name, spell([...start, ...selectionOf(choices)])]),
  )
}

/** The labels of a macro's own classes. The lists of one `cx` or `tw` share a label. */
export function labelsOf(reader: Reader, macro: Macro): Labels {
  const start = labelStartOf(reader, macro.node)
  if (macro.kind === "definition") return labelsOfDefinition(start, macro.definition)
  const label = spell(start.length > 1 ? start : [...start, BASE_SLOT])
  return new Map(listsIn(macro.classes).flatMap(({ name }) => (name ? [[name, label]] : [])))
}
