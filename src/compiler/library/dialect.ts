import { diagnosticsOf } from "../errors/tailfold-error.js"
import { readUtf8 } from "../files/read-text.js"
import { obtain } from "../maps.js"
import type { LoadOptions } from "../tailwind/load.js"
import { Tailwind } from "../tailwind/tailwind.js"
import type { Installed } from "./installed.js"
import { damaged, type Manifest } from "./manifest.js"
import { tokensOf } from "./variables.js"
import { nameOfDirective, PROBE, partsOf } from "./vocabulary.js"

export type Resolvers = Pick<LoadOptions, "resolveCss" | "resolveJs">

/** The app's Tailwind, with whatever only one library defines added to it. */
export interface Dialect {
  tailwind: Tailwind
  /** The class name that gives a library's utility its CSS here. */
  translate(token: string): string
}

function compiles({ system, prefix }: Tailwind, name: string): boolean {
  try {
    return Boolean(system.candidatesToCss([prefix + name])[0])
  } catch {
    return false
  }
}

/** Names for compiled forms. Tailwind breaks ties by name, so these keep the library's order. */
const aliasOf = (index: number): string => `tailfold-own${String(index).padStart(5, "0")}`

function missingTokens(app: Tailwind, { theme, inline }: Manifest): string[] {
  const known = tokensOf(app)
  // `--text-sm--line-height` belongs to whoever defines `--text-sm`.
  return Object.entries(theme)
    .filter(([name]) => !known.has(name) && !known.has(name.replace(/(?<=\w)--.*/, "")))
    .map(
      ([name, value]) => `@theme${inline.includes(name) ? " inline" : ""} { ${name}: ${value}; }`,
    )
}

function missingDirectives({ system, prefix }: Tailwind, manifest: Manifest): string[] {
  const isKnown = (directive: string): boolean => {
    const name = nameOfDirective(directive)
    if (!directive.startsWith("@utility")) return system.variants.has(name)
    return name.endsWith("-*")
      ? system.utilities.has(name.slice(0, -2), "functional")
      : system.utilities.has(name, "static")
  }
  const theirs = manifest.tailwind.prefix && `${manifest.tailwind.prefix}:`
  const respell = (token: string): string =>
    prefix + (token.startsWith(theirs) ? token.slice(theirs.length) : token)
  return manifest.directives
    .filter((directive) => !isKnown(directive))
    .map((directive) =>
      directive.replace(/(?<=@apply\s)[^;}]+/g, (tokens) => tokens.replace(/\S+/g, respell)),
    )
}

function compiledForms(app: Tailwind, { utilities, variants }: Manifest): string[] {
  return [
    ...utilities.flatMap(({ name, css }, index) =>
      !css || compiles(app, name) ? [] : [`@utility ${aliasOf(index)} { ${css} }`],
    ),
    ...variants.flatMap(({ name, css }, index) =>
      !css || compiles(app, `${name}:${PROBE}`)
        ? []
        : [`@custom-variant ${aliasOf(index)} { ${css} }`],
    ),
  ]
}

async function load(app: Tailwind, library: Installed, resolvers: Resolvers): Promise<Tailwind> {
  const { manifest, source } = library
  const { entry } = app.loaded
  // A stylesheet's last statement needs no semicolon until something follows it.
  const css = readUtf8(entry)?.replace(/(?<=[^\s;}/])\s*$/, ";")
  const withRules = (rules: string[]): Promise<Tailwind> =>
    Tailwind.load(entry, {
      ...resolvers,
      css: [css, ...rules].join("\n"),
      dependencies: new Map(),
    })
  const always = [...missingTokens(app, manifest), ...compiledForms(app, manifest)]
  let directives = missingDirectives(app, manifest)
  for (;;) {
    try {
      return await withRules([...directives, ...always])
    } catch (error) {
      const [{ message = "" } = {}] = diagnosticsOf(error)
      if (directives.length === 0) throw damaged(source.file, message.replace(/\.$/, ""))
      // A directive that applies a plugin's utility cannot work here. Its compiled form still does.
      const culprit = /`([^`]+)`/.exec(message)?.[1] ?? ""
      const rest = directives.filter((directive) => !directive.includes(culprit))
      directives = rest.length < directives.length ? rest : []
    }
  }
}

export async function loadDialect(
  app: Tailwind,
  library: Installed,
  resolvers: Resolvers,
): Promise<Dialect> {
  const tailwind = await load(app, library, resolvers)
  const chooser = (forms: Manifest["utilities"], suffix: string): ((name: string) => string) => {
    const chosen = new Map<string, string>()
    return (name) =>
      obtain(chosen, name, () => {
        const index = forms.findIndex((form) => form.name === name)
        return index === -1 || compiles(tailwind, name + suffix) ? name : aliasOf(index)
      })
  }
  const utilityFor = chooser(library.manifest.utilities, "")
  const variantFor = chooser(library.manifest.variants, `:${PROBE}`)
  return {
    tailwind,
    translate(token) {
      const { variants, base, important } = partsOf(token)
      const words = [...variants.map(variantFor), utilityFor(base)]
      const translated = `${words.join(":")}${important ? "!" : ""}`
      // Most names stay as they are written, `!` in front included.
      return tailwind.prefix + (translated.includes("tailfold-own") ? translated : token)
    },
  }
}
