/** Anything that clsx takes. */
export type ClassValue =
  string | number | bigint | boolean | null | undefined | readonly ClassValue[] | ClassObject

// biome-ignore lint/suspicious/noExplicitAny: only `any` lets a value of an interface type through.
type ClassObject = { readonly [name: string]: any }

/** A list in a config. It is known at build time, or imported. */
export type List = string | null | undefined | false | readonly (List | Conditional)[]

/** clsx's `{ grow: DENSE }`. */
type Conditional = { readonly [name: string]: boolean | null | undefined }

export type Level =
  -10 | -9 | -8 | -7 | -6 | -5 | -4 | -3 | -2 | -1 | 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10

type Tag = (template: TemplateStringsArray, ...lists: List[]) => string

export interface TwMacro extends Tag {
  /** A higher level wins outright, in all states. The default is 0. */
  level(level: Level): Tag
}

export interface CxMacro {
  (...values: ClassValue[]): string
  /** A higher level wins outright, in all states. The default is 0. */
  level(level: Level): (...values: ClassValue[]) => string
}

/** What the types know of a definition, inherited parts included. */
export interface Shape {
  /** For each variant, the union of its option names. */
  options: object
  slots: string
  /** For each responsive variant, the union of its breakpoints. */
  responsive: object
  required: PropertyKey
}

// These two have editors and error messages show a type's members, and not how it was computed.
type Flat<T> = T extends unknown ? { [K in keyof T]: T[K] } : never
type Each<Union> = Union extends unknown ? Union : never
type At<T, K> = T extends unknown ? (K extends keyof T ? T[K] : never) : never
type KeysOf<T> = T extends unknown ? keyof T : never
/** One object with every key of a union of objects. */
type Unite<T> = Flat<{ [K in KeysOf<T>]: At<T, K> }>

/** The prop values that select an option. */
type ValueOf<Name> = Name extends "true" | "false"
  ? boolean
  : Name extends `${infer N extends number}`
    ? `${N}` extends Name
      ? N | Name
      : Name
    : Name

type ByWidth<S extends Shape, K, Value, Base> = K extends keyof S["responsive"]
  ? Flat<Base & { [At in S["responsive"][K] & string]?: Value | undefined }>
  : never

type OptionalValue<S extends Shape, K, Value> = Each<
  Value | undefined | ByWidth<S, K, Value, { base?: Value | undefined }>
>
type RequiredValue<S extends Shape, K, Value> = Each<Value | ByWidth<S, K, Value, { base: Value }>>

export type PropsOf<S extends Shape> = Flat<
  {
    [K in keyof S["options"] as Exclude<K, S["required"]>]?: OptionalValue<
      S,
      K,
      ValueOf<S["options"][K]> | null
    >
  } & {
    [K in keyof S["options"] as Extract<K, S["required"]>]: RequiredValue<
      S,
      K,
      ValueOf<S["options"][K]>
    >
  }
>

interface ClassProps {
  class?: ClassValue
  className?: ClassValue
}

type Result<S extends Shape> = [S["slots"]] extends [never]
  ? string
  : { [Slot in S["slots"]]: (props?: Partial<PropsOf<S>> & ClassProps) => string }

type Selection<Options> = { [K in keyof Options]?: ValueOf<Options[K]> | null | undefined }

export interface Described<S extends Shape> {
  /** Each variant's option names. */
  readonly options: { readonly [K in keyof S["options"]]: S["options"][K][] }
  /** The default of each variant that has one. */
  readonly defaults: Readonly<Selection<S["options"]>>
}

/** What `variants()` returns. */
export interface Definition<S extends Shape = Shape> extends Described<S> {
  (
    ...props: [S["required"]] extends [never]
      ? [props?: PropsOf<S> & ClassProps]
      : [props: PropsOf<S> & ClassProps]
  ): Result<S>
  /** Exists only in the types. */
  readonly "~shape": S
}

/** The variant props of a definition, or of a styled component. */
export type VariantProps<T extends { readonly "~shape": Shape }> = PropsOf<T["~shape"]>

export type Parent = { readonly "~shape": Shape } & ((props: never) => unknown)
export type Parents = Parent | readonly Parent[]
type Inherited<E> = E extends readonly (infer One)[] ? At<One, "~shape"> : At<E, "~shape">

type OwnOptions<V> = {
  -readonly [K in keyof V]: V[K] extends List ? "true" : `${keyof V[K] & (string | number)}`
}
type AllOptions<V, E> = Unite<OwnOptions<V> | At<Inherited<E>, "options">>
type AllSlots<Slots, E> =
  | ([Slots] extends [never] ? never : "base" | (keyof Slots & string))
  | (At<Inherited<E>, "slots"> & string)

/** A list for the element, or one for each slot. */
type Styles<Slot extends string> =
  | List
  | ([Slot] extends [never]
      ? { readonly [name: string]: boolean }
      : { readonly [K in Slot]?: List })

type Conditions<Options> = {
  readonly [K in keyof Options]?:
    | ValueOf<Options[K]>
    | null
    | undefined
    | readonly (ValueOf<Options[K]> | null | undefined)[]
}

type Classes<Value> = { readonly class?: Value; readonly className?: Value }

/** Turns each name that `Known` lacks into a type error. */
type Only<Given, Known> = { readonly [K in Exclude<keyof Given, Known>]: never }

type CheckedVariants<V, Slot extends string> = {
  readonly [K in keyof V]: V[K] extends List
    ? List
    : {
        readonly [Option in keyof V[K]]: Styles<Slot> &
          (V[K][Option] extends List
            ? unknown
            : [Slot] extends [never]
              ? unknown
              : Only<V[K][Option], Slot>)
      }
}

export type Breakpoints = { readonly [variant: string]: readonly string[] }

export interface Config<V, Slots, E, R, Required> {
  /** The list that always applies. */
  base?: List
  /** For each variant, its options. A list alone is short for `{ true: list }`. */
  variants?: V & NoInfer<CheckedVariants<V, AllSlots<Slots, E>>>
  defaultVariants?: NoInfer<Selection<AllOptions<V, E>>>
  /** Lists for mixes of options. An array means "any of". */
  compoundVariants?: NoInfer<
    readonly (Conditions<AllOptions<V, E>> & Classes<Styles<AllSlots<Slots, E>>>)[]
  >
  /** The parts of a component, each with its base list. */
  slots?: Slots
  /** Lists that several slots share. */
  compoundSlots?: NoInfer<
    readonly (Conditions<AllOptions<V, E>> &
      Classes<List> & { readonly slots: readonly AllSlots<Slots, E>[] })[]
  >
  /** Definitions to inherit from. This one replaces them, and a later parent an earlier one. */
  extend?: E
  /** For each variant that may differ by width, the theme's breakpoints at which it may change. */
  responsive?: R & NoInfer<Only<R, keyof AllOptions<V, E>>>
  /** Variants whose props are mandatory. */
  required?: readonly Required[] & NoInfer<readonly (keyof AllOptions<V, E>)[]>
  /** A higher level wins outright, in all states. The default is 0. */
  level?: Level
}

export type ShapeOf<V, Slots, E, R, Required extends PropertyKey> = Flat<{
  options: AllOptions<V, E>
  slots: AllSlots<Slots, E>
  responsive: Unite<{ [K in keyof R]: At<R[K], number> } | At<Inherited<E>, "responsive">>
  required: Required | (At<Inherited<E>, "required"> & PropertyKey)
}>

type SlotLists = { readonly [slot: string]: List }

export type VariantsMacro = <
  V extends object = Record<never, never>,
  Slots extends SlotLists = never,
  const E extends Parents = never,
  const R extends Breakpoints = Record<never, never>,
  const Required extends string = never,
>(
  ...config:
    | [config: Config<V, Slots, E, R, Required>]
    | [base: List, config?: Config<V, Slots, E, R, Required>]
) => Definition<ShapeOf<V, Slots, E, R, Required>>
