import fc from "fast-check"

// Configs and props for cva and tailwind-variants, as source text. `@` stands for a class of its own.

const some = (...values) => fc.constantFrom(...values)
const objectOf = (fields) =>
  fc.record(fields, { requiredKeys: [] }).map((chosen) => {
    const entries = Object.entries(chosen).map(([key, value]) => `${key}: ${value}`)
    return `{ ${entries.join(", ")} }`
  })
const arrayOf = (item, maxLength) =>
  fc.array(item, { maxLength }).map((items) => `[${items.join(", ")}]`)
const withFields = (object, fields) =>
  fc.tuple(object, fields).map(([text, more]) => `{ ${more}, ${text.slice(1)}`)

const UNSET = ["undefined", "null"]
const VALUES = {
  size: ['"sm"', '"lg"', ...UNSET],
  n: ["0", "1", '"0"', '"1"', "undefined"],
  on: ["true", "false", '"true"', '"false"', ...UNSET],
  other: ["true", "false", '"x"'],
}
const byProp = (toValue) =>
  objectOf(Object.fromEntries(Object.entries(VALUES).map(([key, all]) => [key, toValue(all)])))

const fewOf = (object) =>
  fc.oneof(
    object,
    object.filter((text) => text.split(":").length < 3),
  )
const conditions = fewOf(byProp((all) => fc.oneof(some(...all), arrayOf(some(...all), 3))))
const defaults = fc.oneof(
  { weight: 9, arbitrary: byProp((all) => some(...all.filter((each) => !UNSET.includes(each)))) },
  { weight: 1, arbitrary: byProp((all) => some(...all)) },
)
const list = some('"@"', '"@"', '["@", ["@"]]', "null", '""')

export const props = fc.oneof(
  { weight: 8, arbitrary: byProp((all) => some(...all, ...all, "null", '""', "NaN", '["sm"]')) },
  { weight: 1, arbitrary: some("undefined", "null", '{ class: "k-a", className: ["k-b"] }') },
)

function fieldsOf(styles) {
  const classes = fc.tuple(some("class", "className"), styles).map((pair) => pair.join(": "))
  return {
    variants: objectOf({
      size: objectOf({ sm: styles, lg: styles }),
      n: objectOf({ 0: styles, 1: styles }),
      on: objectOf({ true: styles, false: styles }),
    }),
    defaultVariants: defaults,
    compoundVariants: arrayOf(withFields(conditions, classes), 4),
  }
}

const cvaFields = fieldsOf(fc.oneof(list, some('{ "@": true, "@": false }')))
const tvFields = { base: list, ...fieldsOf(list) }
const slottedFields = {
  base: list,
  ...fieldsOf(fc.oneof(list, objectOf({ base: list, icon: list }))),
  compoundSlots: arrayOf(
    withFields(conditions, some('slots: ["icon"], class: "@"', 'slots: ["base"], class: ["@"]')),
    2,
  ),
}
const tvConfig = fc.oneof(
  objectOf(tvFields),
  withFields(
    objectOf(slottedFields),
    some('slots: { icon: "@" }', 'slots: { base: "@", icon: "" }'),
  ),
)
const cvaConfig = objectOf({ base: list, ...cvaFields })

/** For each library, its import, and the arguments of a call that may build on `a` and `b`. */
export const LIBRARIES = {
  "cva 0.7": {
    head: 'import { cva as define } from "class-variance-authority"',
    root: objectOf(cvaFields).map((config) => `"@", ${config}`),
  },
  "cva 1.0": {
    head: 'import { cva as define } from "cva"',
    root: cvaConfig,
    child: (parents) => withFields(cvaConfig, some(`composes: ${parents}`)),
  },
  "tailwind-variants": {
    head: 'import { tv as define } from "tailwind-variants"',
    root: tvConfig,
    child: (parents) => withFields(tvConfig, some(`extend: ${parents}`)),
  },
}
