import { findInstalled, findPackage } from "../../../compiler/config/package.js"
import type { Place } from "../../../compiler/errors/diagnostic.js"
import { obtain } from "../../../compiler/maps.js"
import { PACKAGES, packageOf } from "../../../compiler/read/class-libraries.js"
import { isClassProp } from "../../../compiler/read/definition.js"
import type { Evaluator } from "./evaluator.js"
import { signatureOf } from "./signature.js"
import {
  type Element,
  get,
  keysOf,
  keysSelectedBy,
  optionsOf,
  truthOf,
  type Value,
} from "./value.js"

/** An element of the page, or a component whose inside cannot be seen. */
export interface Box {
  tag: string | undefined
  props: Value
  classes: Value
  children: Box[]
  place: Place
  /** The package that the component comes from, if that has utilities of its own. */
  styledBy: string | undefined
}

/** Components that nest deeper than this are followed without their props. */
const DEEPEST_COMPONENT = 10

const SIGNS_OF_TAILWIND = [
  "tailwindcss",
  ...PACKAGES.filter((name) => !/^(?:clsx|classnames)$/.test(name)),
]

/** Whether an installed package, or one that it needs, is written with Tailwind. */
function usesTailwind(name: string, from: string, depth = 2): boolean {
  const folder = findInstalled(name, from)
  if (!folder) return false
  const { dependencies, peerDependencies } = JSON.parse(findPackage(folder).source.text)
  return Object.keys({ ...dependencies, ...peerDependencies }).some(
    (each) =>
      SIGNS_OF_TAILWIND.includes(each) || (depth > 1 && usesTailwind(each, folder, depth - 1)),
  )
}

const isSlot = (type: Value): boolean => type.kind === "external" && /\bSlot\b/.test(type.name)

/** Expands the project's components, to find which classes meet on an element and around it. */
export class Renderer {
  readonly boxes: Box[] = []
  readonly #evaluator: Evaluator
  readonly #rendered = new Map<Value, Box[]>()
  readonly #expanded = new Map<string, Box[]>()
  readonly #packages = new Map<string, boolean>()
  #depth = 0
  /** Whether the component that is being expanded was given `asChild`. */
  #isAsChild = false

  constructor(evaluator: Evaluator) {
    this.#evaluator = evaluator
  }

  /** The package that a value comes from, if that has utilities of its own. */
  styledBy(value: Value): string | undefined {
    if (value.kind !== "external") return undefined
    const name = packageOf(value.specifier)
    const isStyled = obtain(
      this.#packages,
      name,
      () => !/^[./]|^$|^next$/.test(name) && usesTailwind(name, value.importer),
    )
    return isStyled ? name : undefined
  }

  /** `inherited` holds the classes that a parent with `asChild` hands down. */
  render(content: Value, inherited?: Value): Box[] {
    return optionsOf(content).flatMap((each): Box[] => {
      if (each.kind === "array") return each.items.flatMap((item) => this.render(item, inherited))
      if (each.kind !== "element") return []
      if (inherited) {
        const items = [inherited, get(each.props, "className")]
        const value = (): Value => ({ kind: "join", merge: "none", items })
        const parts = [{ spread: () => each.props }, { key: "className", value }]
        return this.#element({ ...each, props: { kind: "object", parts } })
      }
      if (!this.#rendered.has(each)) {
        this.#rendered.set(each, [])
        this.#rendered.set(each, this.#element(each))
      }
      return this.#rendered.get(each) as Box[]
    })
  }

  /** Whether props could bear on classes. If not, one expansion serves every use of a component. */
  #matter(value: Value, depth = 3): boolean {
    return optionsOf(value).some((each) => {
      if (each.kind === "text")
        return each.literal.tokens.some((token) =>
          this.#evaluator.workspace.tailwind.utility(token),
        )
      if (each.kind === "function")
        return optionsOf(this.#evaluator.apply(each)).some(({ kind }) => kind === "element")
      if (each.kind === "array" || each.kind === "object")
        return depth > 0 && this.#matter(get(each, undefined), depth - 1)
      return each.kind === "join" || each.kind === "element"
    })
  }

  /** Equal props share one expansion, or the work would multiply with each level of components. */
  #expand(component: Value & { kind: "function" }, props: Value, asChild: boolean): Box[] {
    const matters =
      this.#depth < DEEPEST_COMPONENT && (keysOf(props).some(isClassProp) || this.#matter(props))
    const key = signatureOf(component) + (matters ? signatureOf(props) : "")
    if (!this.#expanded.has(key)) {
      this.#expanded.set(key, [])
      const outer = this.#isAsChild
      this.#isAsChild = asChild
      this.#depth++
      const result = this.#evaluator.apply(component, matters ? [props] : undefined)
      this.#expanded.set(key, [...new Set(this.render(result))])
      this.#depth--
      this.#isAsChild = outer
    }
    return this.#expanded.get(key) as Box[]
  }

  #element(element: Element): Box[] {
    const { props, place } = element
    const asChild = keysOf(props).includes("asChild") && truthOf(get(props, "asChild")) !== false
    const all = optionsOf(element.type())
    // In `asChild ? Slot : "button"`, props that are spread from elsewhere are not taken to choose Slot.
    const types = all.length > 1 && !this.#isAsChild ? all.filter((type) => !isSlot(type)) : all
    return types.flatMap((type): Box[] => {
      if (type.kind === "function") return this.#expand(type, props, asChild)
      const names = ["className", "class"].map((name) => get(props, name))
      const classes: Value = { kind: "join", merge: "none", items: names }
      const content = get(props, "children")
      const tag = keysSelectedBy(type)?.[0]
      const stand = optionsOf(get(props, "render")).filter(({ kind }) => kind === "element")
      const lends = tag === undefined && (isSlot(type) || asChild)
      const children = lends ? this.render(content, classes) : this.render(content)
      const others = tag === undefined ? this.render({ kind: "any", of: stand }, classes) : []
      const box: Box = {
        tag,
        props,
        classes,
        children: lends ? [] : children,
        place,
        styledBy: this.styledBy(type),
      }
      this.boxes.push(box)
      // A component may render no element of its own, so its children count as its parent's too.
      return tag === undefined ? [box, ...others, ...children] : [box]
    })
  }
}
