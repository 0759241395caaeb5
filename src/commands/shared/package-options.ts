import type { ObjectExpression } from "@babel/types"
import type { Source } from "../../compiler/errors/diagnostic.js"
import { ConfigFile, itemsOf } from "./config-file.js"
import { exportOf, propertyOf } from "./config-values.js"

/** What to add. A value that is there already stays, and arrays and objects gain what they lack. */
export type Additions = { [key: string]: string | boolean | string[] | Additions }

const isObject = (value: Additions[string]): value is Additions =>
  typeof value === "object" && !Array.isArray(value)

/** Each item has a line of its own, which is how package managers and formatters write a package.json. */
function print(
  { indent: step, newline }: ConfigFile,
  value: Additions[string],
  indent: string,
): string {
  return JSON.stringify(value, null, step).replaceAll("\n", newline + indent)
}

function addTo(
  config: ConfigFile,
  object: ObjectExpression,
  additions: Additions,
  indent: string,
): void {
  const added: string[] = []
  for (const [key, value] of Object.entries(additions)) {
    const known = propertyOf(object, key)?.value
    if (!known) added.push(`${JSON.stringify(key)}: ${print(config, value, indent)}`)
    else if (known.type === "ObjectExpression" && isObject(value))
      addTo(config, known, value, indent + config.indent)
    else if (known.type === "ArrayExpression" && Array.isArray(value)) {
      const present = itemsOf(known).map((item) =>
        item.type === "StringLiteral" ? item.value : "",
      )
      config.add(
        known,
        value.filter((each) => !present.includes(each)).map((each) => JSON.stringify(each)),
      )
    }
  }
  config.add(object, added)
}

/** Adds to the `"tailfold"` key of a package.json, in the file's own layout. */
export function addOptions(config: ConfigFile, tailfold: Additions): void {
  const whole = exportOf(config)
  if (whole.type === "ObjectExpression") addTo(config, whole, { tailfold }, config.indent)
}

export function withOptions({ file, text }: Source, tailfold: Additions): string {
  const config = new ConfigFile(file, text)
  addOptions(config, tailfold)
  return config.toString()
}
