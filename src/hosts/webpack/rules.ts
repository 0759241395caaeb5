/** One item of a rule's `use`. */
type Use =
  string | { loader?: string; options?: unknown; ident?: string } | false | null | undefined

export interface Rule {
  use?: Use | Use[] | ((data: never) => Use | Use[])
  loader?: string
  options?: unknown
  oneOf?: (Rule | string)[]
  rules?: (Rule | string)[]
}

const RUNS_TAILWIND = /(?:^|[\\/])(?:postcss-loader|@tailwindcss[\\/]webpack)(?:[\\/?]|$)/
const nameOf = (use: Use): string => (typeof use === "string" ? use : (Object(use).loader ?? ""))

/** css-loader counts the loaders that an `@import` goes through, and now there is one more. */
function countOneMore(use: Use): Use {
  if (!use || !/(?:^|[\\/])css-loader(?:[\\/?]|$)/.test(nameOf(use))) return use
  if (typeof use === "string")
    return use.replace(/(?<=importLoaders=)[1-9]\d*/, (count) => `${Number(count) + 1}`)
  const { importLoaders } = Object(use.options)
  return Number(importLoaders) > 0
    ? { ...use, options: { ...Object(use.options), importLoaders: Number(importLoaders) + 1 } }
    : use
}

function insert(given: Use | Use[], loader: Use): Use[] {
  const list = [given].flat()
  // Loaders run from last to first.
  const at = list.findIndex((use) => RUNS_TAILWIND.test(nameOf(use)))
  return at === -1 ? list : [...list.slice(0, at).map(countOneMore), loader, ...list.slice(at)]
}

/** Copies of the rules in which `loader` runs right after any loader that may run Tailwind. */
export function addAfterTailwind(rules: (Rule | string)[], loader: Use): (Rule | string)[] {
  return rules.map((given) => {
    if (!given || typeof given !== "object") return given
    let rule = { ...given }
    for (const key of ["oneOf", "rules"] as const)
      if (given[key]) rule[key] = addAfterTailwind(given[key], loader)
    if (given.loader && RUNS_TAILWIND.test(given.loader)) {
      const { loader: name, options, ...rest } = rule
      rule = { ...rest, use: { loader: name, options } }
    }
    const { use } = rule
    if (use)
      rule.use =
        typeof use === "function"
          ? (data: never): Use[] => insert(use(data), loader)
          : insert(use, loader)
    return rule
  })
}
