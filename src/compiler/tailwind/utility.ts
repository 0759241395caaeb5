import { obtain } from "../maps.js"
import { requireClosed } from "./closed.js"
import { type Declaration, type FlatRule, flatten } from "./flatten.js"
import { analyseSelector, OWN_CLASS, replaceClasses, type Selector } from "./selector.js"

/** One rule of a utility. Its declarations are all important, or none is. */
export interface Atom {
  within: string[]
  selector: Selector
  declarations: Declaration[]
  important: boolean
}

/** Tailwind's CSS for one class name. */
export interface Utility {
  name: string
  /** The class as a selector. */
  classSelector: string
  atoms: Atom[]
  /** Equal for utilities that set the same properties on the same elements in the same states. */
  signature: string
  /** The custom properties that it registers with `@property`. */
  registers: string[]
  /** Other at-rules that come with it, such as its own `@keyframes`. */
  globals: string[]
}

function atomsOf(rule: FlatRule, selectors: Map<string, Selector>): Atom[] {
  return rule.selectors.flatMap((text) =>
    [false, true].flatMap((important) => {
      const declarations = rule.declarations.filter((each) => each.important === important)
      if (declarations.length === 0) return []
      return [
        {
          within: rule.within,
          selector: obtain(selectors, text, () => analyseSelector(text)),
          declarations,
          important,
        },
      ]
    }),
  )
}

/** Equal for atoms that style the same elements in the same states. */
export function targetOf({ within, selector, important }: Atom): string {
  // `hover:focus:` and `focus:hover:` spell one state in two ways.
  const target = selector.onSelf ? [...selector.text].sort().join("") : selector.text
  const conditions = within.filter((each) => !each.includes("color-mix(")).sort()
  return `${conditions} ${target} ${important}`
}

function signatureOf(atoms: Atom[]): string {
  const claims = atoms.flatMap((atom) => {
    const target = targetOf(atom)
    return atom.declarations.map(({ property }) => `${target} ${property}`)
  })
  return [...new Set(claims)].sort().join("\n")
}

/** Whether an atom finds its elements from the class in its `@scope`, and not in its selector. */
export const isScoped = ({ within }: Atom): boolean =>
  within.some((head) => head.includes(OWN_CLASS))

/** Reads the CSS that Tailwind gives for `name`. Throws if it cannot be given to another class. */
export function parseUtility(name: string, css: string, selectors: Map<string, Selector>): Utility {
  let classSelector = ""
  const registers: string[] = []
  // Most of a shadow's or a transform's text is `@property` rules, of which only the names matter.
  const own = css.replace(
    /^@property (--[\w-]+) \{\n(?: {2}[^\n{}]*;\n)*\}$/gm,
    (_, property: string) => {
      registers.push(property)
      return ""
    },
  )
  const { rules, globals } = flatten(own, (selector) =>
    replaceClasses(selector, (found, text) => {
      if (found !== name) return text
      classSelector = text
      return `.${OWN_CLASS}`
    }),
  )
  const isMisplaced = (head: string): boolean =>
    head.includes(OWN_CLASS) && !head.startsWith("@scope ")
  if (rules.some(({ within }) => within.some(isMisplaced)))
    throw new Error("its class stands in an at-rule")
  for (const { within, selectors, declarations } of rules) {
    for (const text of [...within, ...selectors]) requireClosed(text)
    for (const { property, value } of declarations) requireClosed(`${property}:${value}`)
  }
  const atoms = rules.flatMap((rule) => atomsOf(rule, selectors))
  const isOwned = (atom: Atom): boolean =>
    isScoped(atom) ||
    atom.selector.parts.some((part) => typeof part !== "string" && part.kind === "owner")
  if (atoms.length > 0 && !atoms.some(isOwned))
    throw new Error("its selector does not match its own class")
  return {
    name,
    classSelector,
    atoms,
    signature: signatureOf(atoms),
    registers: [
      ...registers,
      ...globals.filter((each) => each.name === "property").map(({ params }) => params),
    ],
    globals: globals.filter((each) => each.name !== "property").map(String),
  }
}
