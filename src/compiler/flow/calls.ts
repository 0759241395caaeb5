import type { Place } from "../errors/diagnostic.js"
import { obtain } from "../maps.js"
import { isAliased, keyOfCall } from "../read/aliased/file-verdict.js"
import type { List } from "../read/lists/list.js"
import { listsOf } from "../read/macro.js"
import type { Reading } from "../read/read-program.js"
import { placeOf } from "../read/reader.js"
import { type Call, spanOf } from "../read/syntax/tree.js"

/** An aliased call or definition that its own file lets be compiled, with the aliased calls inside it. */
export interface AliasedCall {
  key: string
  /** It is the `place` of its joins and of its definition. */
  place: Place
  /** The function, as the file names it. */
  name: string
  lists: List[]
  /** The calls of its file that share its verdict, since one was read as a part of the other. */
  tiedTo: AliasedCall[]
}

/** Why an aliased call stays as it is written. */
export interface Cause {
  kind:
    | "ignored"
    /** Its own file shows that it cannot be compiled, as with a config that is not constant. */
    | "unsupported"
    /** The function is used in another way than by a call. */
    | "used as a value"
    /** Code reads its class names. */
    | "read"
    /** A selector or a script looks for one of its class names. */
    | "sought"
    /** A package that merges or inlines classes is given its result. */
    | "package"
    /** Another utility would win. */
    | "order"
    /** A value that cannot be followed stands where it could lose. */
    | "unknown value"
    /** What the aliased function does cannot be told. */
    | "unknown function"
    /** The analysis reached one of its bounds. */
    | "bound"
  /** A full sentence. */
  reason: string
  /** Where the cause is, if that is not the call itself. */
  place?: Place
  /** Whether compiling may well be harmless, and only cannot be shown to be. */
  isDoubt?: boolean
}

/** What became of one use of an aliased function. */
export interface CallOutcome {
  place: Place
  name: string
  /** Whether the function brings tailwind-merge or its kin into the bundle while it stays. */
  merges: boolean
  /** Missing if it is compiled. */
  cause?: Cause
}

/** A name in an aliased call that stays in the string, since Tailwind gives it no CSS. */
export interface KeptName {
  name: string
  list: List
  /** It is no utility, or it is a class of the project's CSS, or Tailwind's scanner finds it nowhere. */
  why: "unknown" | "own" | "unscanned"
}

export function aliasedCallsOf({ reader, macros }: Reading): AliasedCall[] {
  const sharers = new Map<object | string, AliasedCall[]>()
  return macros
    .filter((macro) => isAliased(reader, macro))
    .map((macro) => {
      const { start, end } = spanOf((macro.node as Call).callee)
      const call: AliasedCall = {
        key: keyOfCall(reader, macro),
        place: placeOf(reader, macro.node),
        name: reader.source.text.slice(start, end),
        lists: listsOf(macro),
        tiedTo: [],
      }
      const lineage = macro.kind === "definition" ? (macro.lineage ?? [macro.definition]) : []
      for (const shared of [call.key, ...call.lists, ...lineage]) {
        const [first] = obtain(sharers, shared, () => [call])
        if (!first || first === call) continue
        first.tiedTo.push(call)
        call.tiedTo.push(first)
      }
      return call
    })
}
