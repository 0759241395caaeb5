import { cva } from "class-variance-authority"
import { clsx } from "clsx"
import fc from "fast-check"
import { expect, test } from "vitest"
import { forAll, numbered, TIMEOUT } from "../../../support/property.js"
import { compile, mask } from "../../../support/snippet.js"

// One body runs twice: compiled, and as it is written with clsx and cva in the macros' place.
// Each list has a kept token of its own, which shows that it was selected.

const LIST = fc.constantFrom('"p-1 .k§"', '".k§"', '"\\n  m-1 .k§ .k§ "', "'flex'", "`w-1 .k§`")

const classesOf = (text) =>
  mask(text)
    .replace(/\b(?:[pmw]-1|flex)\b/g, "#")
    .replaceAll(".", "")
    .split(/\s+/)
    .filter(Boolean)

/** Runs a body in which `see(n)` logs `n` and gives one of `values`, and `text(n)` gives a string. */
function observe(body, values, scope = {}) {
  const log = []
  const logged = (pick) => (index) => {
    log.push(index)
    return pick(index)
  }
  const names = {
    ...scope,
    see: logged((index) => values[index % values.length]),
    text: logged((index) => (values[index % values.length] ? `t${index}` : "")),
  }
  const results = new Function(...Object.keys(names), body)(...Object.values(names))
  return { log, results }
}

function expectSame(body, values, scope) {
  const compiled = observe(compile(`return (() => { ${body} })()`, "/project/a.js"), values)
  const expected = observe(body, values, scope)
  expect(compiled.log).toEqual(expected.log)
  expect(compiled.results.map(classesOf)).toEqual(expected.results.map(classesOf))
  // Nothing but one space stands between two classes.
  for (const result of compiled.results) expect(result).toMatch(/^(?:\S+(?: \S+)*)?$/)
}

const VALUES = fc.array(
  fc.constantFrom(
    true,
    false,
    null,
    undefined,
    0,
    7,
    "",
    "own",
    "a b",
    Number.NaN,
    [],
    {},
    ["x", [0, "y"]],
    { on: 1, off: 0 },
  ),
  { minLength: 1, maxLength: 12 },
)

const TEST = fc.constantFrom(
  "see(§)",
  "!see(§)",
  "(see(§), see(§))",
  "see(§) === true",
  "(see(§) ?? see(§))",
  "(see(§) ? see(§) : 0)",
  "true",
  "0",
)

const { call: CX } = fc.letrec((tie) => {
  const value = tie("value")
  const many = (item) => fc.array(item, { maxLength: 4 })
  const items = many(fc.oneof({ weight: 9, arbitrary: value }, fc.constant("...[see(§), see(§)]")))
  const entry = fc.oneof(
    TEST.map((test) => `"p-1 .k§": ${test}`),
    TEST.map((test) => `[".k§"]: ${test}`),
    TEST.map((test) => `["d§" + text(§)]: ${test}`),
    fc.constant("...{ s§: see(§) }"),
  )
  return {
    call: items.map((all) => `cx(${all.join(", ")})`),
    value: fc.oneof(
      { maxDepth: 4, depthSize: "medium" },
      LIST,
      fc.constantFrom(
        "see(§)",
        "(see(§), see(§))",
        '""',
        "null",
        "undefined",
        "false",
        "true",
        "0",
        "3",
      ),
      fc.constantFrom(
        "`p-1 .k§ ${text(§)} .k§`",
        "`${text(§)}`",
        '`.k§${see(§) ? " m-1 .k§" : ""}`',
        '".k§ " + ".k§"',
        '"d§" + text(§)',
      ),
      fc.tuple(TEST, value).map(([test, yes]) => `(${test} && ${yes})`),
      fc.tuple(TEST, value, value).map(([test, yes, no]) => `(${test} ? ${yes} : ${no})`),
      fc.tuple(value, fc.constantFrom("||", "??"), value).map((parts) => `(${parts.join(" ")})`),
      items.map((all) => `[${all.join(", ")}]`),
      many(entry).map((all) => `{ ${all.join(", ")} }`),
      tie("call"),
      // A macro inside a condition is compiled by itself.
      fc.tuple(tie("call"), value).map(([inner, yes]) => `(${inner}.length && ${yes})`),
    ),
  }
})

test("cx selects what clsx does, with side effects in the same order", { timeout: TIMEOUT }, () =>
  forAll(1000, [CX, VALUES], (call, values) =>
    expectSame(numbered(`return [${call}]`), values, { cx: clsx }),
  ),
)

// Options are given by their own type throughout, since cva's compounds tell `2` from `"2"`.
const OPTIONS = [
  ["sm", "md", "x-large"],
  [true, false],
  [true],
  [0, 1, 2],
  Array.from({ length: 30 }, (_, index) => `o${index}`),
]
const CLASSES = fc.oneof(LIST, fc.constantFrom("null", '""', '["p-1 .k§", [".k§", null]]'))
const show = (value) => JSON.stringify(value) ?? "undefined"
const objectOf = (fields) =>
  `{ ${Object.entries(fields).map(([name, code]) => `${show(name)}: ${code}`)} }`

const RECIPE = fc
  .dictionary(fc.constantFrom("size", "tone", "is-on", "p"), fc.constantFrom(...OPTIONS), {
    noNullPrototype: true,
  })
  .chain((shape) => {
    const each = (build) =>
      Object.fromEntries(Object.entries(shape).map(([name, options]) => [name, build(options)]))
    const some = (fields, requiredKeys = []) => fc.record(fields, { requiredKeys }).map(objectOf)
    const option = (options) => fc.constantFrom(...options.slice(0, 4), options.at(-1))
    const optionsOf = (options) =>
      fc.record(Object.fromEntries(options.map((key) => [key, CLASSES]))).map(objectOf)
    const condition = (options) =>
      fc.oneof(option(options), fc.array(option(options), { maxLength: 3 })).map(show)
    const prop = (options) =>
      fc
        .oneof(
          { weight: 3, arbitrary: option(options) },
          fc.constantFrom(null, undefined, "unknown"),
        )
        .map(show)
    const compound = some({ ...each(condition), class: LIST, className: CLASSES })
    const extra = fc.constantFrom('"own"', "null", "see(§)", "[text(§), { b: see(§) }]")
    return fc.record({
      base: CLASSES,
      config: some(
        {
          variants: fc.record(each(optionsOf)).map(objectOf),
          defaultVariants: some(
            each((options) => fc.oneof(option(options), fc.constant(null)).map(show)),
          ),
          compoundVariants: fc.array(compound, { maxLength: 5 }).map((all) => `[${all}]`),
        },
        ["variants"],
      ),
      calls: fc.array(some({ ...each(prop), class: extra, className: extra }), { minLength: 4 }),
    })
  })

test("variants selects what cva does, folded or not", { timeout: TIMEOUT }, () =>
  forAll(250, [RECIPE, VALUES], ({ base, config, calls }, values) => {
    const results = calls.map((props) => `box(${props}), call(${props})`)
    const body = `const box = variants(${base}, ${config}), call = (props) => box(props)
      return [box(), call(), ${results}]`
    expectSame(numbered(body), values, { variants: cva })
  }),
)
