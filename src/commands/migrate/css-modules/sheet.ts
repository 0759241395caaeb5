import postcss, { type AtRule, type ChildNode, type Container, type Root, type Rule } from "postcss"
import type { Place, Source } from "../../../compiler/errors/diagnostic.js"
import { obtain } from "../../../compiler/maps.js"
import { tokenize } from "../../../compiler/read/lists/list.js"
import { type Declaration, nest } from "../../../compiler/tailwind/flatten.js"
import { scopeSelector } from "./selectors.js"

/** Why a class stays in its module. `reason` completes "`.name` stays in its module: …". */
export interface Obstacle {
  place: Place
  reason: string
}

/** A declaration, or one utility of an `@apply`, with `OWN_CLASS` in its selector. */
export interface ClassStyle {
  place: Place
  within: string[]
  selector: string
  body: Declaration | string
}

export interface LocalClass {
  name: string
  sheet: ModuleSheet
  place: Place
  styles: ClassStyle[]
  /** `from` is a specifier, `global`, or nothing for a class of the same module. */
  composes: { name: string; from: string | undefined; place: Place }[]
  /** The outermost selectors that mention it. Whatever is nested in them mentions it too. */
  outerSelectors: { rule: Rule; index: number }[]
  /** Set if Tailwind cannot express one of its rules. */
  obstacle?: Obstacle
}

export interface ModuleSheet {
  source: Source
  root: Root
  classes: Map<string, LocalClass>
  /** Whether loading it has an effect even where none of its classes is used. */
  hasGlobals: boolean
}

interface Context {
  selector: string
  hasLocal: boolean
}

const CONDITIONS = /^(?:media|supports|container|starting-style)$/
const INERT = /^(?:(?:-\w+-)?keyframes|value|reference|charset)$/

export function placeOfNode(source: Source, node: ChildNode): Place {
  return { source, start: node.source?.start?.offset ?? 0, end: node.source?.end?.offset ?? 0 }
}

/** Why a declaration means something else outside its module. */
function obstacleInValue(
  property: string,
  value: string,
  aliases: Set<string>,
): string | undefined {
  if (/^(?:-\w+-)?animation(?:-name)?$/.test(property) && value !== "none")
    return "the name of an animation is local to its module"
  if (/url\(\s*["']?(?![a-z][\w+.-]*:|[/#"'\s])/i.test(value))
    return "a relative `url()` starts at the module's folder"
  const alias = value.match(/[\w-]+/g)?.find((word) => aliases.has(word))
  return alias && `\`${alias}\` is a \`@value\` of the module`
}

function aliasesOf(root: Root): Set<string> {
  const aliases = new Set<string>()
  root.walkAtRules("value", ({ params }) => {
    const declared = /^(.*)\sfrom\s/s.exec(params)?.[1] ?? /^[\w-]+/.exec(params)?.[0]
    for (const name of declared?.match(/[\w-]+/g) ?? []) aliases.add(name)
  })
  return aliases
}

class SheetReader {
  readonly sheet: ModuleSheet
  readonly #aliases: Set<string>

  constructor(source: Source) {
    // PostCSS would drop a BOM, and with it one from every offset.
    const root = postcss.parse(source.text.replace(/^\uFEFF/, " "), { map: false })
    this.sheet = { source, root, classes: new Map(), hasGlobals: false }
    this.#aliases = aliasesOf(root)
    this.#visit(root, [], [])
  }

  /** The classes that some selectors mention, each with the selector from its point of view. */
  #mentions(contexts: Context[], node: ChildNode): { local: LocalClass; selector: string }[] {
    const { sheet } = this
    const place = placeOfNode(sheet.source, node)
    return contexts.flatMap(({ selector }) =>
      [...new Set(scopeSelector(selector).locals)].map((name) => ({
        selector: scopeSelector(selector, name).text,
        local: obtain(sheet.classes, name, () => {
          return { name, sheet, place, styles: [], composes: [], outerSelectors: [] }
        }),
      })),
    )
  }

  #refuse(contexts: Context[], node: ChildNode, reason: string | undefined): void {
    const place = placeOfNode(this.sheet.source, node)
    for (const { local } of reason ? this.#mentions(contexts, node) : [])
      local.obstacle ??= { place, reason: reason as string }
  }

  #rule(rule: Rule, within: string[], parents: Context[]): void {
    const contexts = rule.selectors.flatMap((own, index) =>
      (parents.length > 0 ? parents : [undefined]).map((parent): Context => {
        const selector = parent ? nest(own, parent.selector) : own
        const { locals, obstacle } = scopeSelector(selector)
        const context = { selector, hasLocal: locals.length > 0 }
        const shown = `the selector \`${selector.replace(/\s+/g, " ")}\``
        if (parent && /&[\w-]/.test(own))
          this.#refuse([parent, context], rule, `\`${own}\` is Sass`)
        if (locals.length > 1) this.#refuse([context], rule, `${shown} joins classes of the module`)
        this.#refuse([context], rule, obstacle && `${shown} ${obstacle}`)
        for (const { local } of parent?.hasLocal ? [] : this.#mentions([context], rule))
          local.outerSelectors.push({ rule, index })
        return context
      }),
    )
    this.#visit(rule, within, contexts)
  }

  #atRule(node: AtRule, within: string[], contexts: Context[]): void {
    const head = `@${node.name} ${node.params}`.trim().replace(/\s+/g, " ")
    if (node.name === "apply") {
      for (const token of tokenize(node.params)) this.#add(node, within, contexts, token)
      return
    }
    if (!node.nodes || INERT.test(node.name))
      this.#refuse(contexts, node, `it has \`@${node.name}\``)
    else this.#visit(node, [...within, head], contexts)
    if (!node.nodes && !INERT.test(node.name)) this.sheet.hasGlobals = true
  }

  #add(node: ChildNode, within: string[], contexts: Context[], body: ClassStyle["body"]): void {
    const place = placeOfNode(this.sheet.source, node)
    if (contexts.length === 0 || contexts.some(({ hasLocal }) => !hasLocal))
      this.sheet.hasGlobals = true
    for (const head of within) {
      const isPlain = CONDITIONS.test(head.slice(1).split(" ")[0] ?? "") && !head.includes("(--")
      const reason = isPlain ? obstacleInValue("", head, this.#aliases) : `it stands in \`${head}\``
      this.#refuse(contexts, node, reason)
    }
    for (const { local, selector } of this.#mentions(contexts, node))
      local.styles.push({ place, within, selector, body })
  }

  #visit(container: Container, within: string[], contexts: Context[]): void {
    const values = new Map<string, string>()
    for (const node of container.nodes ?? []) {
      if (node.type === "rule") this.#rule(node, within, contexts)
      else if (node.type === "atrule") this.#atRule(node, within, contexts)
      else if (node.type === "decl" && node.prop === "composes") {
        const [, names = "", from] = /^(.*?)(?:\s+from\s+["']?(.*?)["']?)?$/s.exec(node.value) ?? []
        const place = placeOfNode(this.sheet.source, node)
        for (const { local } of this.#mentions(contexts, node))
          for (const name of names.split(/[\s,]+/)) local.composes.push({ name, from, place })
      } else if (node.type === "decl") {
        const property = node.prop.startsWith("--") ? node.prop : node.prop.toLowerCase()
        const { value, important = false } = node
        if ((values.get(property) ?? value) !== value)
          this.#refuse(contexts, node, `\`${property}\` has a fallback, and a list holds one value`)
        values.set(property, value)
        this.#refuse(contexts, node, obstacleInValue(property, value, this.#aliases))
        this.#add(node, within, contexts, { property, value, important })
      }
    }
  }
}

/** @throws for CSS that does not parse. */
export function readSheet(source: Source): ModuleSheet {
  return new SheetReader(source).sheet
}
