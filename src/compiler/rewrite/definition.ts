import type { Primitive } from "../read/constants/constants.js"
import {
  BASE_SLOT,
  type Choice,
  type Definition,
  toKey,
  valuesThatMatch,
} from "../read/definitions/definition.js"
import type { DefinitionMacro } from "../read/definitions/definition-macro.js"
import { classesOf } from "../read/lists/list.js"
import type { Reader } from "../read/reader.js"
import { concatenateTerms, finishTerms, spaced, type Term } from "./classes.js"
import {
  arrayOf,
  type Code,
  js,
  literal,
  objectLiteral,
  parenthesize,
  propertyAccess,
} from "./code.js"
import { definitionType } from "./definition-type.js"
import { bindImported } from "./imported-lists.js"
import type { Labeler } from "./labeler.js"
import { isOnlyCalled } from "./only-called.js"
import type { Runtime } from "./runtime.js"
import { generateTv } from "./tv.js"

interface Output {
  reader: Reader
  runtime: Runtime
  /** Whether the output is TypeScript that should still pass the type checker. */
  typed: boolean
  labeler?: Labeler
}

interface Context extends Output {
  /** For each imported list, code for its classes. */
  imported: Map<Choice, string>
}

/** Longer chains of comparisons become a search, which does not nest. */
const LONGEST_CHAIN = 24
/** A base with more characters, which has many kept names, is written only once. */
const LONGEST_REPEATED = 64
const MOST_MIXES = 64

/** How generated code tests a definition's props. */
interface Tests {
  /** The variable that holds each variant's key, for the variants that some list depends on. */
  variables: Map<string, string>
  /** The defaults that the props do not have filled in. */
  defaults?: Definition["defaults"]
}

function testsOf({ steps }: Definition, defaults?: Definition["defaults"]): Tests {
  const keyed = steps.flat().filter(({ written }) => !written)
  const names = new Set(keyed.flatMap(({ when }) => [...when.keys()]))
  return { variables: new Map([...names].map((name, index) => [name, `k${index}`])), defaults }
}

function isAnyOf(subject: string | undefined, values: Primitive[]): string {
  const tests = values.map((value) => `${subject} === ${literal(value)}`)
  return tests.length > 1 ? `(${tests.join(" || ")})` : (tests[0] ?? "false")
}

/** A compound of cva compares the props themselves, and not the keys that they select. */
function conditionOf({ when, written }: Choice, { variables, defaults }: Tests): string {
  const tests = written
    ? [...written].map(([name, value]) =>
        isAnyOf(`p${propertyAccess(name)}`, valuesThatMatch(value, defaults?.get(name))),
      )
    : [...when].map(([name, keys]) => isAnyOf(variables.get(name), keys))
  return tests.join(" && ")
}

/** Code for the first of some choices that applies. */
function chainOf(
  choices: Choice[],
  tests: Tests,
  codeOf: (choice: Choice) => string,
  otherwise = '""',
): string {
  const branches = choices.map((choice) => `${conditionOf(choice, tests)} ? ${codeOf(choice)} : `)
  return `(${branches.join("")}${otherwise})`
}

const textOf = ({ list }: Choice): string => spaced(classesOf(list))

function termOfStep(context: Context, choices: Choice[], tests: Tests): Term {
  const codeOf = (choice: Choice): string => context.imported.get(choice) ?? literal(textOf(choice))
  const isKnown = !choices.some((choice) => context.imported.has(choice))
  if (choices.every(({ when }) => when.size === 0))
    return isKnown ? choices.map(textOf).join("") : [choices.map(codeOf).join(" + ")]
  const hasOneKey = ({ when }: Choice): boolean => [...when.values()].flat().length === 1
  if (choices.length > LONGEST_CHAIN && choices.every(hasOneKey)) {
    // Only a variant has several choices in one step.
    const keys = choices.flatMap(({ when }) => [...when.values()].flat())
    const [name = ""] = (choices[0] as Choice).when.keys()
    return [
      `["",${choices.map(codeOf).join(",")}][${literal(keys)}.indexOf(${tests.variables.get(name)}) + 1]`,
    ]
  }
  return [chainOf(choices, tests, codeOf)]
}

function termsOfSlot(context: Context, { steps }: Definition, slot: string, tests: Tests): Term[] {
  return steps.map((step) =>
    termOfStep(
      context,
      step.filter((choice) => choice.slot === slot),
      tests,
    ),
  )
}

/** Whether a value that is not a string, such as `true` or `2`, can select one of a variant's keys. */
function takesOtherTypes({ steps }: Definition, name: string): boolean {
  const keys = steps.flat().flatMap(({ when }) => when.get(name) ?? [])
  return keys.some(
    (key) =>
      key === undefined ||
      key === "" ||
      key === "true" ||
      key === "false" ||
      String(Number(key)) === key,
  )
}

function declareKeys(
  { runtime }: Context,
  definition: Definition,
  { variables, defaults }: Tests,
): string {
  const declarations = [...variables].map(([name, variable]) => {
    const [prop, fallback] = [`p${propertyAccess(name)}`, literal(toKey(defaults?.get(name)))]
    // Only a definition that composes others lacks its defaults, and it is given `keyOf`.
    if (definition.flavor)
      return `${variable} = ${defaults ? `${runtime.helper("cvaKey")}(${prop}, ${fallback})` : `keyOf(${literal(name)})`}`
    if (takesOtherTypes(definition, name))
      return `${variable} = ${runtime.helper("key")}(${prop}, ${fallback})`
    return `${variable} = ${defaults?.has(name) ? `${prop} === void 0 || ${prop} === "" ? ${fallback} : ` : ""}${prop}`
  })
  return declarations.length > 0 ? `const ${declarations.join(", ")}; ` : ""
}

/** The first of some steps, as many as can have each mix of their choices written out. */
function stepsToRepeat({ imported }: Context, steps: Choice[][]): Choice[][] {
  let mixes = 1
  const end = steps.findIndex((choices, index) => {
    mixes *= choices.length + 1
    return (
      index === 2 ||
      mixes > MOST_MIXES ||
      choices.length > LONGEST_CHAIN ||
      choices.some((choice) => imported.has(choice) || choice.when.size === 0)
    )
  })
  return end === -1 ? steps : steps.slice(0, end)
}

/**
 * The classes of a plain definition. Most of a call's time goes into joining the pieces of its result,
 * so the base and the first two variants are written out as one piece, which compresses well.
 */
function classesOfPlain(context: Context, definition: Definition, tests: Tests): Code {
  const join = context.runtime.helper("join")
  const terms: Term[] = [
    ...termsOfSlot(context, definition, BASE_SLOT, tests),
    [`${join}(p.class)`],
    [`${join}(p.className)`],
  ]
  const at = terms.findIndex((term) => typeof term !== "string")
  const base = terms.slice(0, at).join("").slice(1)
  const steps =
    base === "" || base.length > LONGEST_REPEATED
      ? []
      : stepsToRepeat(context, definition.steps.slice(at))
  if (steps.length === 0) return finishTerms(terms)
  const spell = (before: string, [choices, ...rest]: Choice[][]): string =>
    choices
      ? chainOf(
          choices,
          tests,
          (choice) => spell(before + textOf(choice), rest),
          spell(before, rest),
        )
      : literal(before)
  return concatenateTerms([[spell(base, steps)], ...terms.slice(at + steps.length)])
}

/** A definition without parents, slots or responsive props is one function over plain strings. */
function generatePlain(context: Context, definition: Definition): Code {
  const tests = testsOf(definition, definition.defaults)
  const classes = classesOfPlain(context, definition, tests)
  const keys = declareKeys(context, definition, tests)
  return js`(p${context.typed ? ": any" : ""}) => { p = p || {}; ${keys}return ${classes}; }`
}

const fieldsOf = ({ options, defaults }: Definition): string =>
  `{ options: ${objectLiteral(options)}, defaults: ${objectLiteral(defaults)} }`

function withFields({ runtime }: Context, definition: Definition, code: Code): Code {
  return js`/* @__PURE__ */ ${runtime.global("Object")}.assign(${code}, ${fieldsOf(definition)})`
}

function generateComposed(context: Context, { definition, parents }: DefinitionMacro): Code {
  const { runtime, typed } = context
  const tests = testsOf(definition)
  const slots = new Set(definition.steps.flat().map(({ slot }) => slot))
  const branches = [...slots].flatMap(
    (slot) =>
      js`s === ${literal(slot)} ? ${concatenateTerms(termsOfSlot(context, definition, slot, tests))} : `,
  )
  // TypeScript reports a parameter that is not used, unless its name starts with `_`.
  const typedParameters = `${tests.variables.size > 0 ? "p" : "_p"}: any, ${slots.size > 0 ? "s" : "_s"}: any`
  const own = js`(${typed ? typedParameters : "p, s"}) => { ${declareKeys(context, definition, tests)}return ${branches}""; }`
  const shape = `{ options: ${objectLiteral(definition.options)}, defaults: ${objectLiteral(definition.defaults)}, slots: ${literal(definition.slots)}, responsive: ${objectLiteral(definition.responsive)} }`
  // Whether a parent is responsive is only known at run time.
  const mayRespond = parents.length > 0 || definition.responsive.size > 0
  const respond = mayRespond
    ? `${runtime.helper("respond")}, ${literal(definition.id)}`
    : "null, null"
  return js`/* @__PURE__ */ ${runtime.helper("define")}(${own}, ${shape}, ${arrayOf(parents)}, ${respond})`
}

function generateComposedCva(context: Context, { definition, parents }: DefinitionMacro): Code {
  const tests = testsOf(definition)
  const testsProps = definition.steps.flat().some(({ written }) => written?.size)
  const names = [testsProps ? "p" : "_p", ...(tests.variables.size > 0 ? ["keyOf"] : [])]
  const parameters = names.map((name) => (context.typed ? `${name}: any` : name)).join(", ")
  const classes = concatenateTerms(termsOfSlot(context, definition, BASE_SLOT, tests))
  const own = js`(${parameters}) => { ${declareKeys(context, definition, tests)}return ${classes}; }`
  return js`/* @__PURE__ */ ${context.runtime.helper("composeCva")}(${own}, ${fieldsOf(definition)}, ${arrayOf(parents)})`
}

function generateFunction(context: Context, macro: DefinitionMacro): Code {
  const { definition, parents } = macro
  if (definition.flavor === "tv") return generateTv(context.runtime, macro, context.imported)
  const isPlain =
    parents.length === 0 && definition.slots.length === 0 && definition.responsive.size === 0
  if (isPlain && definition.flavor && isOnlyCalled(context.reader, macro.node))
    return js`(${generatePlain(context, definition)})`
  const code = isPlain
    ? withFields(context, definition, generatePlain(context, definition))
    : (definition.flavor ? generateComposedCva : generateComposed)(context, macro)
  if (definition.flavor !== "cva 1.0") return code
  return js`/* @__PURE__ */ ${context.runtime.helper("toCva")}(${code})`
}

/** The expression that replaces a use of `variants` or `styled`. */
export function generateDefinition(output: Output, macro: DefinitionMacro): Code {
  const { styled } = macro
  const { imported, wrap } = bindImported(output.runtime, macro, output.typed)
  const context = { imported, ...output }
  const bare = wrap(generateFunction(context, macro))
  const code = output.labeler?.labelDefinition(macro, bare) ?? bare
  if (!styled) return context.typed ? js`${code} as unknown as ${definitionType(macro)}` : code
  const attrs = styled.attrs ? parenthesize(styled.attrs) : "null"
  return js`/* @__PURE__ */ ${context.runtime.helper("styled")}(${parenthesize(styled.tag)}, ${code}, ${attrs})${context.typed ? ` as unknown as ${definitionType(macro)}` : ""}`
}
