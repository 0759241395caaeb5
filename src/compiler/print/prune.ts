import type { Container, Node } from "postcss"
import { type Build, requireCompiled } from "../cascade/build.js"
import { obtain } from "../maps.js"
import { findMentions, type Scanned } from "../reach/mentions.js"
import type { HostRule, HostSelector } from "./host-rules.js"

// Tailwind's scanner sees the text inside the macros, and prints those utilities a second time.
// They are taken out of its output here. Theme variables, keyframes and `@property` rules stay,
// since the compiled classes need the same ones. Every doubt is settled by keeping the rule.

/** Removes a node, and the conditions that held nothing else. An empty layer still has its place. */
function remove(node: Node): void {
  const parent = node.parent as Container & { name?: string }
  node.remove()
  if (parent.type === "atrule" && parent.name !== "layer" && parent.nodes?.length === 0)
    remove(parent)
}

/** Removes the utilities that only macros mention from their stylesheet, and returns the other rules. */
export function pruneUtilities(rules: HostRule[], build: Build, scanned: Scanned): HostRule[] {
  const { plain, compiled } = findMentions(build, scanned)
  const { system } = requireCompiled(build).tailwind
  const answers = new Map<string, boolean>()
  const isUtility = (name: string): boolean =>
    obtain(answers, name, () => compiled.has(name) || Boolean(system.candidatesToCss([name])[0]))
  const isNeeded = ({ owners }: HostSelector): boolean =>
    owners.some((name) => plain.has(name)) || !owners.some(isUtility)

  // A utility that was seen nowhere shows that Tailwind reads more files than were given.
  const isSeen = (selector: HostSelector): boolean =>
    isNeeded(selector) || selector.owners.some((name) => compiled.has(name))
  if (!rules.every(({ selectors }) => selectors.every(isSeen))) return rules
  return rules.flatMap((rule) => {
    const selectors = rule.selectors.filter(isNeeded)
    if (selectors.length === 0) remove(rule.node)
    else if (selectors.length < rule.selectors.length)
      rule.node.selectors = selectors.map(({ text }) => text)
    return selectors.length > 0 ? [{ ...rule, selectors }] : []
  })
}
