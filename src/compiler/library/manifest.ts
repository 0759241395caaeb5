import { MAX_DEPTH } from "../cascade/layers.js"
import { messageOf, type Source } from "../errors/diagnostic.js"
import { failureIn, type TailfoldError } from "../errors/tailfold-error.js"
import { MAX_LEVEL } from "../limits.js"

// The manifest is published, and docs/libraries.md describes it. A release may add fields that
// earlier ones can ignore. Any other change needs a new format, and a reader for each old one.

export const FORMAT = 1
export const STYLESHEET = "tailfold.css"

type Table<Value> = Record<string, Value>

export interface ManifestChoice {
  class: string
  when: Table<string[]>
}

/** An exported definition, with all that it inherits. */
export interface ManifestDefinition {
  /** The source files that export it, without their endings, and the name in each. */
  exports: { file: string; name: string }[]
  options: Table<string[]>
  slots: string[]
  responsive: Table<string[]>
  choices: ManifestChoice[]
  /** False if one of its parents could not be found. */
  complete: boolean
}

/** Values that variables take under some condition. */
export interface ConditionalValues {
  within: string[]
  selectors: string[]
  /** Whether the condition is dark mode and nothing else. */
  dark: boolean
  values: Table<string>
}

export interface Manifest {
  format: number
  name: string
  version: string
  prefix: string
  depth: number
  builtOn: string[]
  tailwind: { version: string; prefix: string }
  importsStylesheet: boolean
  classes: Table<{ utilities: string[]; level: number; order: number }>
  responsive: { id: string; breakpoints: Table<string[]>; choices: ManifestChoice[] }[]
  definitions: ManifestDefinition[]
  theme: Table<string>
  inline: string[]
  variables: Table<string>
  overrides: ConditionalValues[]
  globals: Table<string>
  directives: string[]
  utilities: { name: string; css: string }[]
  variants: { name: string; css: string }[]
}

/** Returns the path to the first part of a value that is wrong. */
type Check = (value: unknown) => string | undefined

const passing =
  (accepts: (value: unknown) => boolean): Check =>
  (value) =>
    accepts(value) ? undefined : ""
const text = passing((value) => typeof value === "string")
const flag = passing((value) => typeof value === "boolean")
const whole = (min: number, max: number): Check =>
  passing((value) => Number.isInteger(value) && Number(value) >= min && Number(value) <= max)

function members(
  value: unknown,
  keys: string[],
  checkOf: (key: string) => Check,
): ReturnType<Check> {
  if (typeof value !== "object" || !value) return ""
  for (const key of keys) {
    const fault = checkOf(key)((value as Table<unknown>)[key])
    if (fault !== undefined) return `.${key}${fault}`
  }
  return undefined
}
const table =
  (check: Check): Check =>
  (value) =>
    members(value, Object.keys(value ?? {}), () => check)
const array =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) ? table(check)(value) : ""
const object =
  (fields: Table<Check>): Check =>
  (value) =>
    members(value, Object.keys(fields), (key) => fields[key] as Check)

const texts = array(text)
const choices = array(object({ class: text, when: table(texts) }))
const compiled = array(object({ name: text, css: text }))
const checkManifest = object({
  format: whole(1, FORMAT),
  name: text,
  version: text,
  prefix: text,
  depth: whole(0, MAX_DEPTH),
  builtOn: texts,
  tailwind: object({ version: text, prefix: text }),
  importsStylesheet: flag,
  classes: table(
    object({
      utilities: texts,
      level: whole(-MAX_LEVEL, MAX_LEVEL),
      order: whole(0, Number.MAX_SAFE_INTEGER),
    }),
  ),
  responsive: array(object({ id: text, breakpoints: table(texts), choices })),
  definitions: array(
    object({
      exports: array(object({ file: text, name: text })),
      options: table(texts),
      slots: texts,
      responsive: table(texts),
      choices,
      complete: flag,
    }),
  ),
  theme: table(text),
  inline: texts,
  variables: table(text),
  overrides: array(object({ within: texts, selectors: texts, dark: flag, values: table(text) })),
  globals: table(text),
  directives: texts,
  utilities: compiled,
  variants: compiled,
} satisfies Record<keyof Manifest, Check>)

export function damaged(file: string, reason: string): TailfoldError {
  return failureIn(
    file,
    `This library's manifest is damaged: ${reason}.`,
    "Install the package again, or build it again with `tailfold build --library`.",
  )
}

/** @throws {TailfoldError} for a manifest that is damaged or too new. */
export function parseManifest({ file, text }: Source): Manifest {
  let json: Manifest
  try {
    json = Object(JSON.parse(text))
  } catch (error) {
    throw damaged(file, `it is not valid JSON (${messageOf(error)})`)
  }
  if (Number.isInteger(json.format) && json.format > FORMAT) {
    throw failureIn(
      file,
      `This library's manifest has format ${json.format}, and this release of tailfold reads up to format ${FORMAT}.`,
      `Run \`npm install tailfold@latest\`. Until then, an app can import the library's ${STYLESHEET} in place of adopting it.`,
    )
  }
  const fault = checkManifest(json)
  if (fault !== undefined) throw damaged(file, `\`${fault.slice(1)}\` is missing or wrong`)
  return json
}
