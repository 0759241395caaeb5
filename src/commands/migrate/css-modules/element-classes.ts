import type { JSXOpeningElement } from "@babel/types"
import { packageOfFile } from "../../../compiler/config/package.js"
import type { Script } from "../../../compiler/edit/script.js"
import type { Place } from "../../../compiler/errors/diagnostic.js"
import { Evaluator } from "../../../compiler/flow/evaluate.js"
import type { Expression, FunctionExpression } from "../../../compiler/flow/expression.js"
import { Imports } from "../../../compiler/flow/imports.js"
import { emptyModule, type Module, readModule } from "../../../compiler/flow/module.js"
import { type Mix, Trace } from "../../../compiler/flow/trace.js"
import { packageOf } from "../../../compiler/flow/unknown.js"
import type { Value } from "../../../compiler/flow/value.js"
import { obtain } from "../../../compiler/maps.js"
import { Packages } from "../../../compiler/outside/packages.js"
import { placeOfList, tokenize } from "../../../compiler/read/lists/list.js"
import { namingOf } from "../../../compiler/read/lists/name.js"
import { placeOf } from "../../../compiler/read/reader.js"
import { elementTypeOf, spanOf } from "../../../compiler/read/syntax/tree.js"
import type { Workspace } from "../../shared/workspace.js"
import { keyOfPlace } from "../../shared/workspace.js"
import { literalsIn, textOfLiteral } from "../classes/write-literal.js"
import { isClassAttribute } from "./class-attributes.js"
import { LOCAL } from "./selectors.js"
import type { LocalClass, ModuleSheet } from "./sheet.js"

/** A class name on an element. */
export interface Token {
  name: string
  place: Place
  /** Set if a macro compiles it. */
  level?: number
  /** Set for a class of a CSS Module. */
  local?: LocalClass
  /** The macro that joins it with the class that was asked about, and whether it comes first there. */
  joinedBy?: { macro: Place; isEarlier: boolean }
}

/** The classes that end up on one tag, or on one component of a package. */
export interface Arrival {
  mix: Mix
  /** The name of the tag or component. */
  place: Place
  route?: Route
}

/** What following one call or element has shown. */
class Route extends Trace {
  readonly elements: Arrival[] = []
  /** The function that it starts in. */
  owner: FunctionExpression | undefined

  override arrive(classes: Value, place: Place): void {
    super.arrive(classes, place)
    // An element without classes counts too, since a caller's route may bring it some.
    const mix = this.arrivals.pop() ?? { kind: "any", of: [] }
    this.elements.push({ mix, place, route: this })
  }
}

const partsOf = (mix: Mix): Mix[] =>
  mix.kind === "joined" ? mix.items : mix.kind === "any" ? mix.of : []

/** A mix, with its parts at any depth. */
function allPartsOf(mix: Mix): Mix[] {
  const reached = new Set([mix])
  for (const each of reached) for (const part of partsOf(each)) reached.add(part)
  return [...reached]
}

/** A package's function may give back all that it was given at once. */
const isChoice = (mix: Mix): boolean =>
  mix.kind === "any" && !mix.of.some((each) => each.kind === "unknown" && packageOf(each))

/** Whether some classes come from code of which nothing is known, and not from a caller or a package. */
export const hasUnknownClasses = ({ mix }: Arrival): boolean =>
  allPartsOf(mix).some((part) => part.kind === "unknown" && !part.source)

/** Asks the flow analysis what is on each element. It reads a CSS Module as a file that exports strings. */
export class ElementClasses {
  readonly #locals = new Map<string, LocalClass>()
  /** By the key of the place that they start from. */
  readonly #routes = new Map<string, Route>()
  readonly #arrivals = new Map<LocalClass | string, Arrival[]>()

  constructor(workspace: Workspace, sheets: ModuleSheet[]) {
    const modules = new Map<string, Module | undefined>(
      sheets.map((sheet) => [sheet.source.file, this.#moduleOf(sheet)]),
    )
    const find = (file: string): Module | undefined =>
      obtain(modules, file, () => {
        const load = () => (workspace.isScanned(file) ? workspace.source(file) : undefined)
        return readModule(file, () => namingOf(packageOfFile(file)), true, { load, isTraced: true })
      })
    const outside = { packages: new Packages() }
    for (const { file } of workspace.sources()) {
      const evaluator = new Evaluator(new Imports(find, workspace.resolve), new Map(), outside)
      for (const { site, owner } of find(file)?.sites ?? []) {
        const route = Object.assign(new Route(), { owner })
        evaluator.trace = route
        evaluator.follow(site, owner)
        if (site.kind === "element") this.#routes.set(keyOfPlace(site.place), route)
        for (const arrival of route.elements) {
          const locals = this.tokensOf(arrival.mix).flatMap(({ local }) => local ?? [])
          for (const key of new Set([keyOfPlace(arrival.place), ...locals]))
            obtain(this.#arrivals, key, () => []).push(arrival)
        }
      }
    }
  }

  #moduleOf({ source, classes }: ModuleSheet): Module {
    const exports = new Map<string, Expression>()
    for (const local of classes.values()) {
      const text = LOCAL + this.#locals.size
      this.#locals.set(text, local)
      exports.set(local.name, { kind: "text", text, place: local.place })
    }
    const properties = [...exports].map(([key, value]) => ({ key, value }))
    exports.set("default", { kind: "object", properties })
    return { ...emptyModule(source, []), exports }
  }

  tokensOf(mix: Mix): Token[] {
    return allPartsOf(mix).flatMap((part): Token[] => {
      if (part.kind === "text")
        return tokenize(part.text).map((name) => ({
          name,
          place: part.place,
          local: this.#locals.get(name),
        }))
      if (part.kind !== "list") return []
      const { utilities, kept, level, isAliased } = part.list
      const place = placeOfList(part.list)
      // An aliased call may be left as it is written.
      const compiled = utilities.map((name) => ({
        name,
        place,
        level: isAliased ? undefined : level,
      }))
      return [...compiled, ...kept.map((name) => ({ name, place }))]
    })
  }

  /** The classes that can be there together with a module's class. */
  tokensBeside(local: LocalClass, mix: Mix): Token[] {
    const hasIt = (part: Mix): boolean => this.tokensOf(part).some((each) => each.local === local)
    return allPartsOf(mix).flatMap((whole) => {
      const parts = isChoice(whole) ? [] : partsOf(whole)
      const macro = whole.kind === "joined" && whole.by === "macro" ? whole.place : undefined
      return parts.flatMap((own, index) =>
        (hasIt(own) ? parts : []).flatMap((other, at) => {
          const joinedBy = macro && { macro, isEarlier: at < index }
          return at === index ? [] : this.tokensOf(other).map((token) => ({ ...token, joinedBy }))
        }),
      )
    })
  }

  /** Every place where a module's class ends up, once for each way there. */
  carrying(local: LocalClass): Arrival[] {
    return this.#arrivals.get(local) ?? []
  }

  /** What an element renders: by itself, and with the props of its component's callers. */
  renderedBy(script: Script, element: JSXOpeningElement): Arrival[] {
    const place = placeOf(script, elementTypeOf(element).node)
    const own = this.#routes.get(keyOfPlace(place))
    if (!own) {
      // The analysis skips a tag whose attributes are all written out.
      const items = element.attributes
        .filter(isClassAttribute)
        .flatMap((attribute) => literalsIn(script.tree, spanOf(attribute)))
        .map(
          (node): Mix => ({
            kind: "text",
            text: textOfLiteral(node) ?? "",
            place: placeOf(script, node),
          }),
        )
      return [{ mix: { kind: "joined", items, place }, place }]
    }
    const keys = new Set([place, ...own.elements.map((each) => each.place)].map(keyOfPlace))
    return [...keys]
      .flatMap((key) => this.#arrivals.get(key) ?? [])
      .filter(({ route }) => route === own || (own.owner && route?.called.has(own.owner)))
  }
}
