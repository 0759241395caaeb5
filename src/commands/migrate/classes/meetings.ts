import type { Node } from "@babel/types"
import type { Place } from "../../../compiler/errors/diagnostic.js"
import { obtain } from "../../../compiler/maps.js"
import type { Tailwind } from "../../../compiler/tailwind/tailwind.js"
import type { Utility } from "../../../compiler/tailwind/utility.js"
import { type Reach, reachesOf } from "./claims.js"
import { excludes } from "./guards.js"
import type { Box } from "./render.js"
import type { Literal, Unit } from "./units.js"
import { type Guard, get, type Join, keysSelectedBy, type Value } from "./value.js"

/** A literal, with the unit that decides whether it is compiled. */
export interface Piece {
  id: number
  literal: Literal
  unit: Unit
  utilities: Utility[]
}

/** Two pieces that can be on one element, `a` before `b`. A piece also meets itself. */
export interface Meeting {
  a: Piece
  b: Piece
  /** The calls around both that drop contradicted utilities. */
  mergers: Join[]
  /** The innermost call or template that holds both. */
  joiner: Unit | undefined
  /** The call of a definition that always gives both, if nothing else is joined to its result. */
  alone: Join["call"]
}

/** A parent's utility that styles an element which has a piece of its own. */
export interface Descent {
  parent: Piece
  utility: Utility
  child: Piece
}

/** A value of unknown classes that goes through some calls, and the pieces that follow it there. */
export interface Stranger {
  place: Place
  mergers: Join[]
  followers: Set<Piece>
}

interface Context {
  owner?: Unit
  guards: Guard[]
  isCertain: boolean
  joins: Join[]
  /** Whether something besides the outermost call adds classes. */
  hasCompany: boolean
  /** Only notes the pieces, for a definition whose use is not known. */
  isIdle: boolean
}

type Found = { guards: Guard[]; isCertain: boolean } & ({ piece: Piece } | { stranger: Stranger })

const isEmpty = (value: Value): boolean => value.kind === "scalar" || value.kind === "open"

/** Collects the pairs of class lists whose order decides how something looks. */
export class Meetings {
  readonly pieces = new Map<string, Piece>()
  readonly pairs = new Map<string, Meeting>()
  readonly descents = new Map<string, Descent>()
  readonly strangers = new Map<string, Stranger>()
  /** The calls that were seen so far. */
  readonly reached = new Set<Node | undefined>()
  readonly #tailwind: Tailwind
  readonly #styledBy: (value: Value) => string | undefined
  readonly #found = new Map<Value, Piece[]>()

  constructor(tailwind: Tailwind, styledBy: (value: Value) => string | undefined) {
    this.#tailwind = tailwind
    this.#styledBy = styledBy
  }

  /** Notes the classes of one element, and returns those of its pieces that have utilities. */
  add(classes: Value, isIdle = false): Piece[] {
    const context = { guards: [], isCertain: true, joins: [], hasCompany: false, isIdle }
    return obtain(this.#found, classes, () =>
      this.#walk(classes, context).flatMap((each) =>
        "piece" in each && each.piece.utilities.length > 0 ? [each.piece] : [],
      ),
    )
  }

  addDescendants(box: Box): void {
    for (const parent of this.add(box.classes)) {
      for (const utility of parent.utilities) {
        for (const reach of reachesOf(utility)) {
          const below = new Set(box.children)
          if (!reach.isChild)
            for (const each of below) for (const child of each.children) below.add(child)
          for (const child of [...below].flatMap((each) => this.#matching(each, reach)))
            this.descents.set(`${parent.id} ${utility.name} ${child.id}`, {
              parent,
              utility,
              child,
            })
        }
      }
    }
  }

  /** An element's pieces, if a selector could match it. */
  #matching({ tag, props, classes }: Box, reach: Reach): Piece[] {
    const pieces = this.add(classes)
    if (pieces.length === 0 || (tag && reach.tag && tag !== reach.tag)) return []
    const slots = reach.slot === undefined ? undefined : keysSelectedBy(get(props, "data-slot"))
    if (slots && !slots.includes(reach.slot as string)) return []
    return pieces.filter(({ literal }) => !reach.unless.some((text) => literal.text.includes(text)))
  }

  #meet(a: Piece, b: Piece, { joins, hasCompany, isIdle }: Context, isCertain: boolean): void {
    if (isIdle || a.literal.tokens.length === 0 || b.literal.tokens.length === 0) return
    const mergers = joins.filter(({ merge }) => merge !== "none")
    const joiner = joins.findLast(({ unit }) => unit)?.unit
    const [outermost, inner] = joins.filter(({ unit }) => unit)
    const isAlone = isCertain && !hasCompany && !inner && outermost?.unit?.kind === "definition"
    const alone = isAlone ? outermost.call : undefined
    const key = [
      a.id,
      b.id,
      joiner?.id,
      alone?.script.source.file,
      alone?.node.start,
      ...mergers.map(({ unit }) => unit?.id),
    ].join()
    if (!this.pairs.has(key)) this.pairs.set(key, { a, b, mergers, joiner, alone })
  }

  #sequence(items: Value[], context: Context): Found[] {
    const all: Found[] = []
    for (const item of items) {
      const found = this.#walk(item, context)
      for (const later of found) {
        if (!("piece" in later)) continue
        for (const earlier of all) {
          if (excludes(earlier.guards, later.guards)) continue
          if ("piece" in earlier)
            this.#meet(earlier.piece, later.piece, context, earlier.isCertain && later.isCertain)
          else if (
            later.piece.utilities.length > 0 &&
            context.joins.some(({ merge }) => merge !== "none")
          )
            earlier.stranger.followers.add(later.piece)
        }
      }
      for (const each of found) all.push(each)
    }
    return all
  }

  #stranger(place: Place, { joins, guards, isCertain, owner }: Context): Found[] {
    const mergers = joins.filter(({ merge }) => merge !== "none")
    if (mergers.length === 0 || owner) return []
    const key = [place.source.file, place.start, ...mergers.map(({ unit }) => unit?.id)].join()
    const stranger = obtain(this.strangers, key, () => ({
      place,
      mergers,
      followers: new Set<Piece>(),
    }))
    return [{ stranger, guards, isCertain }]
  }

  #walk(value: Value, context: Context): Found[] {
    const { guards, isCertain, joins } = context
    switch (value.kind) {
      case "text": {
        const { literal } = value
        const unit = context.owner ?? literal.unit
        const piece = obtain(this.pieces, `${literal.id} ${unit.id}`, () => {
          this.#tailwind.learn(literal.tokens)
          const utilities = literal.tokens.flatMap((token) => this.#tailwind.utility(token) ?? [])
          return { id: this.pieces.size, literal, unit, utilities }
        })
        for (const join of joins) if (join.unit?.library) unit.passes.add(join.unit)
        this.#meet(piece, piece, context, isCertain)
        return [{ piece, guards, isCertain }]
      }
      case "any":
        return value.of.flatMap((each) => this.#walk(each, { ...context, isCertain: false }))
      case "guarded":
        return this.#walk(value.value, {
          ...context,
          guards: [...guards, ...value.guards],
          isCertain: false,
        })
      case "owned":
        return this.#walk(value.value, { ...context, owner: value.unit })
      case "array":
        return this.#sequence(value.items, context)
      case "object":
        return this.#sequence(
          value.parts.flatMap((part) =>
            "spread" in part ? part.spread() : (part.asClass?.() ?? []),
          ),
          context,
        )
      case "join": {
        this.reached.add(value.call?.node)
        const isCrowd = !value.unit && value.items.filter((each) => !isEmpty(each)).length > 1
        return this.#sequence(value.items, {
          ...context,
          joins: [...joins, value],
          hasCompany: context.hasCompany || isCrowd,
        })
      }
      case "unknown":
        return this.#stranger(value.place, context)
      default: {
        const call = this.#styledBy(value) ? joins.findLast((join) => join.call)?.call : undefined
        return call
          ? this.#stranger(
              { source: call.script.source, start: call.node.start ?? 0, end: call.node.end ?? 0 },
              context,
            )
          : []
      }
    }
  }
}
