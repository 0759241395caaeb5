import path from "node:path"
import { Cascade } from "../cascade/cascade.js"
import type { ClassTests, StandIn } from "../cascade/class-tests.js"
import { type CompiledClass, compiledClasses } from "../cascade/compiled-class.js"
import { responsiveCopies } from "../cascade/responsive.js"
import { RuleOrder } from "../cascade/rule-order.js"
import type { LibraryRules } from "../cascade/sheet.js"
import { supportFor } from "../cascade/sheet.js"
import { type Diagnostic, errorAt } from "../errors/diagnostic.js"
import { relativePath } from "../files/paths.js"
import type { Responsive } from "../flow/inheritance.js"
import type { List } from "../read/lists/list.js"
import { OWN_CLASS, replaceClasses } from "../tailwind/selector.js"
import type { Support } from "../tailwind/support.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { choiceIn } from "./definitions.js"
import type { Dialect } from "./dialect.js"
import { type Installed, placeInManifest } from "./installed.js"
import { globalsFor, type IsolationOptions, isolate } from "./isolate.js"
import type { ConditionalValues } from "./manifest.js"
import { namesIn } from "./values.js"
import { createUnprefixer, tokensOf, type Variables, variablesOf } from "./variables.js"
import { PROBE } from "./vocabulary.js"

/** Gives a library's dark values the app's own condition for dark mode. */
function followDarkMode(override: ConditionalValues, tailwind: Tailwind): ConditionalValues[] {
  const atoms = override.dark && tailwind.utility(`${tailwind.prefix}dark:${PROBE}`)?.atoms
  if (!atoms) return [override]
  return atoms.map(({ within, selector: { text } }) => {
    const own = `.${OWN_CLASS}`
    const selector = text === own ? ":root" : text.replaceAll(own, ":where(*)")
    return { ...override, within, selectors: [selector] }
  })
}

/** The variables that the app defines, or that its tokens read. */
function sharedVariables(app: Tailwind, own: Variables): NonNullable<IsolationOptions["shared"]> {
  const tokens = [...tokensOf(app)].filter(([, { printed }]) => printed)
  const names = new Set([
    ...tokens.flatMap(([, { value }]) => namesIn(value)),
    ...app.support.flatBaseline.rules.flatMap(({ declarations }) =>
      declarations.map(({ property }) => property),
    ),
  ])
  const isOwn = (name: string): boolean =>
    own.values.has(name) || own.overrides.some(({ values }) => name in values)
  return new Map([...names].filter(isOwn).map((name) => [name, { variable: name }]))
}

/** One library, on its way into an app's stylesheet. */
export class Adoption {
  readonly holders: StandIn[]
  readonly #library: Installed
  readonly #tailwind: Tailwind
  readonly #classes: CompiledClass[]

  /** `heirs` are the app's definitions that make some of the library's lists responsive. */
  constructor(
    library: Installed,
    dialect: Dialect,
    heirs: Responsive[],
    diagnostics: Diagnostic[],
  ) {
    const { manifest, source } = library
    const { tailwind, translate } = dialect
    this.#library = library
    this.#tailwind = tailwind
    const lists = new Map<string, List>()
    for (const [name, list] of library.lists)
      lists.set(name, { ...list, utilities: list.utilities.map(translate) })
    tailwind.learn([...lists.values()].flatMap(({ utilities }) => utilities))
    for (const token of new Set([...library.lists.values()].flatMap((list) => list.utilities))) {
      if (tailwind.accepts(translate(token))) continue
      diagnostics.push(
        errorAt(
          placeInManifest(source, token),
          `${manifest.name} uses \`${token}\`, which cannot be compiled under this app's Tailwind. The library was built with Tailwind ${manifest.tailwind.version}.`,
          `Define it in the app's entry or update Tailwind. Or take ${manifest.name} out of "libraries" and import its stylesheet.`,
        ),
      )
    }

    const ranks = new Map(
      Object.entries(manifest.classes).map(([name, { order }]) => [name, order]),
    )
    const ranking = { ranks, overrides: new Map(), overriddenBy: new Map() }
    const own = manifest.responsive.map(({ id, breakpoints, choices }) => ({
      id,
      breakpoints: new Map(Object.entries(breakpoints)),
      choices: choices.map((each) => choiceIn(library, each)),
      places: new Map(
        Object.values(breakpoints)
          .flat()
          .map((name) => [name, placeInManifest(source, name)]),
      ),
    }))
    const responsive = [...own, ...heirs].flatMap((definition) => {
      const choices = definition.choices.flatMap((choice) => {
        const list = lists.get(choice.list.name)
        return list ? [{ ...choice, list }] : []
      })
      return choices.length > 0 ? [{ ...definition, choices }] : []
    })
    this.#classes = [
      ...compiledClasses(lists, ranking),
      ...responsiveCopies(tailwind, responsive, ranking, diagnostics),
    ]
    this.holders = this.#classes.map(({ name, list }) => ({
      name,
      utilities: [
        ...new Set([...(library.lists.get(list.name) ?? list).utilities, ...list.utilities]),
      ],
    }))
  }

  /** The library's markup has `group` and `peer` under its own Tailwind prefix, not the app's. */
  #matchMarkers(selector: string): string {
    const { prefix } = this.#library.manifest.tailwind
    const [ours, theirs] = [this.#tailwind.prefix, prefix && `${prefix}:`]
    if (ours === theirs) return selector
    return replaceClasses(selector, (name, text) => {
      if (!name.startsWith(ours) || !/^(?:group|peer)(?:\/|$)/.test(name.slice(ours.length)))
        return text
      return `:is(${text}, .${theirs.replace(":", "\\:")}${text.slice(ours ? ours.length + 2 : 1)})`
    })
  }

  /** A library's URLs start at its stylesheet, and the app's at its entry. */
  #rebaseUrls(value: string): string {
    const { source } = this.#library
    return value.replace(
      /\burl\(\s*(["']?)(?![a-z][\w+.-]*:|[/#]|var\()([^"')\s][^"')]*)\1\s*\)/gi,
      (text, _, url: string) => {
        if (!source.text.includes(url)) return text
        const file = path.resolve(path.dirname(source.file), url)
        return `url("./${relativePath(path.dirname(this.#tailwind.loaded.entry), file)}")`
      },
    )
  }

  /** The library's rules, and what they need beside the app's. `tests` knows the classes of both. */
  compile(app: Tailwind, tests: ClassTests): { library: LibraryRules; support: Support } {
    const { manifest } = this.#library
    const tailwind = this.#tailwind
    const rules = new RuleOrder().of(
      new Cascade(tailwind, "components").update(this.#classes),
      tests,
    )
    const support = supportFor(tailwind, "components", this.#classes)
    const merged = variablesOf(tailwind, support)
    const own: Variables = {
      values: new Map(Object.entries(manifest.variables)),
      overrides: manifest.overrides.flatMap((each) => followDarkMode(each, tailwind)),
      globals: new Map([...Object.entries(manifest.globals), ...merged.globals]),
    }
    const shared = sharedVariables(app, own)
    // The value is repeated, since Tailwind prints only the variables that the app itself uses.
    for (const [name, { variable, printed }] of tokensOf(app))
      if (printed) shared.set(name, { variable, value: merged.values.get(name) })
    for (const name of Object.keys(manifest.theme)) {
      const value = merged.values.get(name)
      if (value !== undefined && !own.values.has(name)) own.values.set(name, value)
    }

    const isolated = isolate(rules, {
      prefix: manifest.prefix,
      identity: `${manifest.name}@${manifest.version} adopted`,
      own,
      shared,
      prepare: createUnprefixer(tailwind),
    })
    const rebase = <Each extends Pick<(typeof rules)[number], "declarations">>(
      rule: Each,
    ): Each => ({
      ...rule,
      declarations: rule.declarations.map((each) => ({
        ...each,
        value: this.#rebaseUrls(each.value),
      })),
    })
    return {
      library: {
        depth: manifest.depth,
        adopted: true,
        rules: isolated.rules.map((rule) => ({
          ...rebase(rule),
          selectors: rule.selectors.map((each) => ({
            ...each,
            text: this.#matchMarkers(each.text),
          })),
        })),
        variables: isolated.overrides.map(rebase),
      },
      support: { ...support, globals: globalsFor(support, isolated.globals) },
    }
  }
}
