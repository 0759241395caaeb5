import { failureIn } from "../../compiler/errors/tailfold-error.js"
import { mentionsPostcssPlugin } from "./postcss-files.js"

interface WebpackRule {
  oneOf?: unknown[]
  use?: unknown
}

/** Puts loaders into each of Next's chains for Sass, where they get CSS that PostCSS has not yet seen. */
export function addAfterSass(rules: unknown[], loaders: unknown[]): void {
  for (const rule of rules as (WebpackRule | undefined)[]) {
    if (rule?.oneOf) addAfterSass(rule.oneOf, loaders)
    if (!Array.isArray(rule?.use)) continue
    const chain: ({ loader?: string } | undefined)[] = rule.use
    const indexOf = (name: RegExp): number =>
      chain.findIndex((item) => name.test(item?.loader ?? ""))
    const postcss = indexOf(/[\\/]postcss-loader[\\/]/)
    // A chain runs from its end.
    if (postcss !== -1 && indexOf(/[\\/]sass-loader[\\/]/) > postcss)
      rule.use = [...chain.slice(0, postcss + 1), ...loaders, ...chain.slice(postcss + 1)]
  }
}

/** Turbopack runs Sass after every loader of the config, so only a PostCSS plugin sees the result. */
export function requirePostcssPlugin(entry: string, root: string): void {
  if (mentionsPostcssPlugin(root, "tailfold/postcss")) return
  throw failureIn(
    entry,
    "Under Turbopack, withTailfold() cannot add the compiled classes to a Sass entry.",
    'Add "tailfold/postcss" after "@tailwindcss/postcss" in the PostCSS config, or make the entry a .css file.',
  )
}
