import type { Node, VariableDeclarator } from "@babel/types"
import type MagicString from "magic-string"
import { realPath } from "../files/paths.js"
import { classFunctionOf, isClassLibrary } from "../read/aliased/class-libraries.js"
import type { Reader } from "../read/reader.js"
import { bindingOf, ownerOf } from "../read/syntax/scope.js"
import {
  type Call,
  isMember,
  literalKey,
  spanOf,
  type Tree,
  unwrap,
  userOf,
} from "../read/syntax/tree.js"

// A bundler keeps a top-level `extendTailwindMerge(…)` for its side effects, and with it the merger.
// It has none, so in a helper's own file it is marked as pure, and goes with the last call that needs it.

const PURE = "/* @__PURE__ */ "

/** What a config is built with. Left unmarked, `getDefaultConfig()` would keep most of the merger. */
const CONFIG_PARTS = /^(?:createTailwindMerge|getDefaultConfig|mergeConfigs|fromTheme)$/

function isFactoryCall(tree: Tree, call: Call): boolean {
  const callee = unwrap(call.callee)
  const id = isMember(callee) ? callee.object : callee
  const binding = bindingOf(tree, id)
  if (binding?.kind !== "import" || !isClassLibrary(binding.specifier)) return false
  const name = isMember(callee) ? literalKey(callee.property, callee.computed) : binding.imported
  return (
    classFunctionOf(binding.specifier, name ?? "").role === "factory" ||
    CONFIG_PARTS.test(name ?? "")
  )
}

/** The calls to mark in a file, of which only one that `aliases` names has any. */
export function factoryCallsOf({ source, tree, naming }: Reader): Call[] {
  const calls = naming.aliases ? tree.calls.filter((call) => isFactoryCall(tree, call)) : []
  if (calls.length === 0 || !naming.aliases?.isAliased(realPath(source.file))) return []
  return calls.filter((call) => ownerOf(tree, call) === tree.program)
}

/** Bundlers also keep `const { cva, cx } = defineConfig(…)`, since a getter might run. */
function splitPattern(output: MagicString, declarator: VariableDeclarator): void {
  const { id } = declarator
  if (id.type !== "ObjectPattern") return
  const whole = `tailfold$config${id.start}`
  const parts: string[] = []
  for (const each of id.properties) {
    if (each.type !== "ObjectProperty" || each.value.type !== "Identifier") return
    const key = literalKey(each.key, each.computed)
    if (key === undefined) return
    parts.push(`, ${each.value.name} = ${PURE}(() => ${whole}[${JSON.stringify(key)}])()`)
  }
  output.update(spanOf(id).start, spanOf(id).end, whole)
  output.appendLeft(spanOf(declarator).end, parts.join(""))
}

export function markPure(output: MagicString, tree: Tree, calls: Call[]): void {
  for (const call of calls) {
    const { start } = spanOf(call)
    if (!/__PURE__\s*\*\/\s*$/.test(output.original.slice(Math.max(0, start - 40), start)))
      output.prependRight(start, PURE)
    const user: Node = userOf(tree, call)
    if (user.type === "VariableDeclarator") splitPattern(output, user)
  }
}
