import { splitVariants } from "./candidate.js"
import type { Tailwind } from "./tailwind.js"

/** Whether the name of some utility can start with a text. `text-` can, but `flag:` and `status-` cannot. */
export function canStartUtility(tailwind: Tailwind, text: string): boolean {
  const { prefix, system } = tailwind
  if (!text.startsWith(prefix)) return prefix.startsWith(text)
  const { variants, utility } = splitVariants(text.slice(prefix.length))
  if (!tailwind.utility(prefix + [...variants, "[color:red]"].join(":"))) return false
  const start = utility.replace(/^!/, "")
  const roots = [
    ...system.utilities.keys("static"),
    ...system.utilities.keys("functional"),
    ...system.variants.keys(),
  ]
  return (
    start.startsWith("[") ||
    roots.some((root) => root.startsWith(start) || start.startsWith(`${root}-`))
  )
}
