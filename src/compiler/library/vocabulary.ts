import path from "node:path"
import postcss, { type AtRule, type Container } from "postcss"
import { readUtf8 } from "../files/read-text.js"
import { splitVariants } from "../tailwind/candidate.js"
import { flatten } from "../tailwind/flatten.js"
import { createCssResolver } from "../tailwind/resolve-css.js"
import { replaceClasses } from "../tailwind/selector.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import type { Manifest } from "./manifest.js"
import { namesIn } from "./values.js"
import { createUnprefixer, tokensOf } from "./variables.js"

// An adopting app has neither the library's entry nor its plugins. So the manifest holds the tokens,
// the `@utility` and `@custom-variant` rules as they are written, which follow the app's theme, and
// what each utility and variant compiled to, which needs nothing at all.

type Vocabulary = Pick<Manifest, "theme" | "inline" | "directives" | "utilities" | "variants">

const SLOT = "--tailfold-slot"

/** A utility that compiles under any theme, to try a variant on. */
export const PROBE = `[${SLOT}:0]`

export interface CandidateParts {
  variants: string[]
  base: string
  important: boolean
}

/** Takes apart a class name that has no Tailwind prefix. */
export function partsOf(token: string): CandidateParts {
  const { variants, utility } = splitVariants(token)
  const base = utility.replace(/^!|!$/, "")
  return { variants, base, important: base !== utility }
}

/** Tailwind's CSS for a name as the body of an `@utility`, or for a probe of a `@custom-variant`. */
function bodyOf({ system, prefix }: Tailwind, name: string): string {
  const { rules, globals } = flatten(system.candidatesToCss([prefix + name])[0] ?? "")
  const bodies = rules.map(({ within, selectors, declarations }) => {
    const selector = replaceClasses(selectors.join(", "), (found, text) =>
      found === prefix + name ? "&" : text,
    )
    const body = declarations.map(({ property, value, important }) => {
      if (property === SLOT) return "@slot;"
      return `${property}: ${value}${important && !system.important ? " !important" : ""};`
    })
    const heads = selector === "&" ? within : [...within, selector]
    return heads.reduceRight((inner, head) => `${head} { ${inner} }`, body.join(" "))
  })
  return [...bodies, ...globals.map(String)].join(" ").replace(/\s*\n\s*/g, " ")
}

/** The `@utility` and `@custom-variant` rules of an entry and of all that it imports. */
function directivesIn(entry: string): AtRule[] {
  const resolve = createCssResolver()
  const directives: AtRule[] = []
  const seen = new Set<string>()
  const visit = (file: string | undefined): void => {
    if (!file || seen.has(file)) return
    seen.add(file)
    let root: Container
    try {
      root = postcss.parse(readUtf8(file) ?? "", { map: false })
    } catch {
      // Tailwind's parser took it. What the file defines is still recorded in compiled form.
      return
    }
    root.walkAtRules((node) => {
      const specifier = node.name === "import" && /["']([^"']+)["']/.exec(node.params)?.[1]
      if (specifier) visit(resolve(specifier, path.dirname(file)))
      else if (node.name === "utility" || node.name === "custom-variant") directives.push(node)
    })
  }
  visit(entry)
  return directives
}

/** The name that a directive defines. That of a functional utility ends in `-*`. */
export const nameOfDirective = (text: string): string => /^@\S+\s+([^\s({;]+)/.exec(text)?.[1] ?? ""

/** The directives that these names may need, in their written order. */
function neededDirectives(entry: string, names: string[]): string[] {
  const all = directivesIn(entry).map((node) => {
    node.walkComments((comment) => void comment.remove())
    return `${node.toString().replace(/\s*\n\s*/g, " ")}${node.nodes ? "" : ";"}`
  })
  const mentions = new Set([names.join(" ")])
  for (const text of mentions) {
    const words = text.replace(/[^\w]+/g, "-")
    for (const directive of all) {
      const stem = nameOfDirective(directive)
        .replace(/-\*$/, "")
        .replace(/[^\w]+/g, "-")
      if (`-${words}-`.includes(`-${stem}-`)) mentions.add(directive)
    }
  }
  return all.filter((directive) => mentions.has(directive))
}

/** Records what an app needs to compile these class names, which have no Tailwind prefix. */
export function recordVocabulary(tailwind: Tailwind, names: string[]): Vocabulary {
  const { system, prefix } = tailwind
  const unprefix = createUnprefixer(tailwind)
  const parts = names.map(partsOf)
  const record = (words: string[], suffix: string): Vocabulary["utilities"] => {
    const named = [...new Set(words)].filter((word) => !word.startsWith("[")).sort()
    return system
      .getClassOrder(named.map((word) => prefix + word + suffix))
      .map(([, order], index) => ({ name: named[index] as string, order: order ?? 0n }))
      .sort((a, b) => Number(a.order - b.order))
      .map(({ name }) => ({ name, css: unprefix(bodyOf(tailwind, name + suffix)) }))
  }
  const utilities = record(
    parts.map(({ base }) => base),
    "",
  )
  const variants = record(
    parts.flatMap((each) => each.variants),
    `:${PROBE}`,
  )
  const directives = neededDirectives(tailwind.loaded.entry, names)

  // Of Tailwind's own theme only what is used: an app may have cleared it.
  const tokens = tokensOf(tailwind)
  const mentioned = new Set(
    namesIn([...names, ...directives, ...utilities.map(({ css }) => css)].join(" ")),
  )
  for (const [name, { stock }] of tokens)
    if (!stock || /^--(?:breakpoint|container)-/.test(name)) mentioned.add(name)
  for (const name of mentioned)
    for (const next of namesIn(unprefix(tokens.get(name)?.value ?? ""))) mentioned.add(next)
  const kept = [...tokens].filter(([name]) => mentioned.has(name))
  return {
    theme: Object.fromEntries(kept.map(([name, { value }]) => [name, unprefix(value)])),
    inline: kept.filter(([, { inline }]) => inline).map(([name]) => name),
    directives,
    utilities,
    variants,
  }
}
