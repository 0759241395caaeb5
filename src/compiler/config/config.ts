import { type Diagnostic, errorAt, type Place, type Source } from "../errors/diagnostic.js"
import { didYouMean, quoteAll } from "../errors/nearest.js"
import { throwOnErrors } from "../errors/tailfold-error.js"
import { escapeRegExp } from "../escape.js"

/** Where compiled classes stand in the cascade. */
export type Layer = "components" | "utilities"

/** What an aliased import is compiled as. `tv` is `variants` with tailwind-variants' behaviour. */
export type AliasTarget = "cx" | "variants" | "tv"

/** For each package or path, the exports that are compiled. */
export type AliasOption = Record<string, Record<string, AliasTarget>>

/** The `"tailfold"` key of package.json, with defaults filled in. */
export interface Config {
  /** Class names that stay in the string as written: names, `*` patterns or `/regexps/`. */
  keep: string[]
  /** Characters of hash in a class name. Default: see `namingOf`. */
  hashLength: number | undefined
  /** The main Tailwind entry, relative to package.json. */
  css: string | undefined
  /** It counts in the package of the Tailwind entry. Default: `"components"`. */
  layer: Layer | undefined
  /** Imports that are compiled as macros. */
  aliases: AliasOption
  /** Whether aliased calls are compiled under Vitest and Jest too. */
  aliasesInTests: boolean
  /** The aliased functions that files call with no import, each with its key in `aliases`. */
  autoImports: Record<string, string>
  /** More folders or installed packages to scan for macros. */
  include: string[]
  /** Globs of files and folders not to scan, relative to package.json. */
  exclude: string[]
  /** Precompiled libraries to compile again under this app's theme and variants. */
  libraries: string[]
  /** For a library: what its variables and keyframes start with. Default: from the package's name. */
  libraryPrefix: string | undefined
  /** Whether the stylesheet must work when it is loaded only inside a shadow root. */
  shadowRoot: boolean
  /** Whether a production build gives each route a sheet of its own. It counts in the app's package. */
  split: boolean
}

interface Option<Value> {
  fallback: Value
  /** Completes the sentence "`name` must be …". */
  expected: string
  accepts(value: unknown): boolean
}

const isText = (value: unknown): value is string => typeof value === "string" && value !== ""
const isTextArray = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every(isText)

export function keepPattern(entry: string): RegExp {
  const regexp = /^\/(.+)\/(i?)$/.exec(entry)
  if (regexp) return new RegExp(regexp[1] as string, regexp[2])
  // No class name starts with `^`, so this can only be a regular expression without its slashes.
  if (entry.startsWith("^")) return new RegExp(entry)
  return new RegExp(`^${entry.split("*").map(escapeRegExp).join(".*")}$`)
}

function isKeepList(value: unknown): boolean {
  try {
    return isTextArray(value) && value.every(keepPattern)
  } catch {
    return false
  }
}

function isRecordOf(value: unknown, accepts: (item: unknown) => boolean): boolean {
  if (typeof value !== "object" || !value || Array.isArray(value)) return false
  return Object.entries(value).every(([key, item]) => key !== "" && accepts(item))
}

const isAliasTarget = (value: unknown): boolean =>
  value === "cx" || value === "variants" || value === "tv"

const BOOLEAN = {
  expected: "true or false",
  accepts: (value: unknown): boolean => typeof value === "boolean",
}

const OPTIONS: { [Name in keyof Config]: Option<Config[Name]> } = {
  keep: {
    fallback: [],
    expected:
      'an array of names, patterns or regular expressions, such as ["card", "js-*", "/^fa-/"]',
    accepts: isKeepList,
  },
  hashLength: {
    fallback: undefined,
    expected: "a whole number from 4 to 16",
    accepts: (value) => Number.isInteger(value) && Number(value) >= 4 && Number(value) <= 16,
  },
  css: { fallback: undefined, expected: 'a path, such as "src/app.css"', accepts: isText },
  layer: {
    fallback: undefined,
    expected: '"components" or "utilities"',
    accepts: (value) => value === "components" || value === "utilities",
  },
  aliases: {
    fallback: {},
    expected:
      'an object that maps the exports of packages or paths to "cx", "variants" or "tv", such as { "@/lib/utils": { "cn": "cx" } }',
    accepts: (value) => isRecordOf(value, (exports) => isRecordOf(exports, isAliasTarget)),
  },
  aliasesInTests: { fallback: true, ...BOOLEAN },
  autoImports: {
    fallback: {},
    expected: 'an object that maps names to keys of `aliases`, such as { "cn": "./app/utils/cn" }',
    accepts: (value) => isRecordOf(value, isText),
  },
  include: {
    fallback: [],
    expected: 'an array of folders or package names, such as ["../shared", "@acme/ui"]',
    accepts: isTextArray,
  },
  exclude: {
    fallback: [],
    expected: 'an array of globs, such as ["fixtures", "**/*.test.ts"]',
    accepts: isTextArray,
  },
  libraries: {
    fallback: [],
    expected: 'an array of package names, such as ["@acme/ui"]',
    accepts: (value) =>
      isTextArray(value) && value.every((name) => /^(?:@[^/]+\/)?[^./][^/]*$/.test(name)),
  },
  libraryPrefix: {
    fallback: undefined,
    expected:
      'a letter and then letters, digits or hyphens, such as "acme", and not Tailwind\'s own "tw"',
    accepts: (value) => isText(value) && /^(?!tw(?:-|$))[a-zA-Z][\w-]*$/.test(value),
  },
  shadowRoot: { fallback: false, ...BOOLEAN },
  split: { fallback: false, ...BOOLEAN },
}

/** Where `key` stands in the `"tailfold"` object of a package.json. */
export function placeOfOption(source: Source, key: string): Place {
  const section = Math.max(0, source.text.search(/"tailfold"\s*:\s*\{/))
  const quoted = JSON.stringify(key)
  const found = source.text.indexOf(quoted, section)
  const start = found === -1 ? section : found
  return { source, start, end: start + quoted.length }
}

function checkAutoImports({ aliases, autoImports }: Config, source: Source): Diagnostic[] {
  return Object.entries(autoImports)
    .filter(([name, key]) => !aliases[key]?.[name] && !aliases[key]?.default)
    .map(([name, key]) =>
      errorAt(
        placeOfOption(source, "autoImports"),
        `\`autoImports\` takes \`${name}\` from \`${key}\`, which \`aliases\` does not list.`,
        `Add "${key}": { "${name}": "cx" } to \`aliases\`, or spell the key as it is there.`,
      ),
    )
}

export function parseConfig(value: unknown, source: Source): Config {
  const errors: Diagnostic[] = []
  const config: Record<string, unknown> = {}
  for (const [name, { fallback }] of Object.entries(OPTIONS)) config[name] = fallback
  const names = Object.keys(OPTIONS)
  const hint = `The options are ${quoteAll(names)}.`

  if (value !== undefined && (typeof value !== "object" || !value || Array.isArray(value))) {
    errors.push(errorAt(placeOfOption(source, "tailfold"), '"tailfold" must be an object.', hint))
  } else {
    for (const [name, given] of Object.entries(value ?? {})) {
      const place = placeOfOption(source, name)
      const option = names.includes(name) ? OPTIONS[name as keyof Config] : undefined
      if (!option) {
        errors.push(
          errorAt(place, `tailfold has no option \`${name}\`.${didYouMean(name, names)}`, hint),
        )
      } else if (option.accepts(given)) config[name] = given
      else errors.push(errorAt(place, `\`${name}\` must be ${option.expected}.`))
    }
  }
  throwOnErrors(errors)
  throwOnErrors(checkAutoImports(config as unknown as Config, source))
  return config as unknown as Config
}
