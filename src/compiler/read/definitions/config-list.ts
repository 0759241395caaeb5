import type { Node, TemplateLiteral } from "@babel/types"
import { decide, resolveDecided } from "../constants/conditions.js"
import {
  addsNoClass,
  joinLiterals,
  quasisOf,
  resolve,
  scalarOf,
  textOf,
} from "../constants/constants.js"
import { fixedLists, literalOfList, mayBeCompiled } from "../lists/classes.js"
import type { Literal } from "../lists/list.js"
import { macroAt } from "../macro.js"
import { descend, type Reader, report } from "../reader.js"
import { isWithin } from "../syntax/tree.js"
import { readClassObject, reportUnknown } from "./config-values.js"

/** A stretch of a list in a config: known text, or an expression that is joined at run time. */
export type ListPart = Literal | { imported: Node }

/** Whether a value comes from another file as a whole, so that nothing shows if it is a list. */
export function isImported(reader: Reader, node: Node): boolean {
  const value = resolveDecided(reader, node)
  if (reader.uses.has(value) || scalarOf(value) || textOf(reader, value)) return false
  return mayBeCompiled(reader, value)
}

/** Whether each hole of a template has white space, or an end of the template, on both sides. */
function hasWholeHoles(template: TemplateLiteral): boolean {
  const texts = quasisOf(template, false).map(({ text }) => text)
  return !/\S`|`\S/.test(texts.join("`"))
}

function readMacro(reader: Reader, node: Node, root: Node): ListPart[] | undefined {
  const value = resolve(reader, node)
  const macro = macroAt(reader, value)
  if (macro?.kind !== "classes") return undefined
  const lists = fixedLists(macro.classes)
  if (!lists) return [{ imported: node }]
  if (lists.some(({ level }) => level !== 0))
    report(
      reader,
      node,
      "A list in a definition has the definition's level.",
      "Set `level` in the config instead.",
    )
  // An aliased definition may stay as it is written, and a macro in it then needs its own class.
  const isAlike = !reader.uses.get(root)?.alias || reader.uses.get(value)?.alias
  if (isAlike && isWithin(reader.tree, value, root)) reader.absorbed.add(value)
  return lists.map(literalOfList)
}

function readParts(reader: Reader, written: Node, root: Node): ListPart[] {
  return descend(reader, written, () => {
    const recur = (each: Node): ListPart[] => readConfigList(reader, each, root)
    const node = decide(reader, written)
    const value = resolve(reader, node)
    if (addsNoClass(value)) return []
    const text = textOf(reader, value)
    if (text) return [text]
    if (value.type === "ArrayExpression")
      return value.elements.flatMap((item) =>
        item ? recur(item.type === "SpreadElement" ? item.argument : item) : [],
      )
    if (value.type === "TemplateLiteral" && hasWholeHoles(value))
      return quasisOf(value, false).flatMap((quasi, index) => {
        const hole = value.expressions[index]
        return hole ? [quasi, ...recur(hole)] : [quasi]
      })
    const parts = readClassObject(reader, value) ?? readMacro(reader, node, root)
    if (parts) return parts
    if (isImported(reader, node)) return [{ imported: node }]
    reportUnknown(reader, node, "A list", "a string or an array of strings")
    return []
  })
}

/** One list of the config at `root`, in the written order. Neighbouring texts become one. */
export function readConfigList(reader: Reader, node: Node, root: Node): ListPart[] {
  const runs: (Literal[] | { imported: Node })[] = []
  for (const part of readParts(reader, node, root)) {
    const last = runs.at(-1)
    if ("imported" in part) runs.push(part)
    else if (Array.isArray(last)) last.push(part)
    else runs.push([part])
  }
  return runs.map((run) => (Array.isArray(run) ? joinLiterals(reader, node, run, " ") : run))
}
