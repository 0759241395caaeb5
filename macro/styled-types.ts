// biome-ignore lint/suspicious/noTsIgnore: React is optional, and the other macros must type-check without it.
/** @ts-ignore */
import type { ComponentPropsWithRef, ElementType, ReactNode } from "react"
import type {
  Breakpoints,
  ClassValue,
  Config,
  Described,
  List,
  Parent,
  Parents,
  PropsOf,
  Shape,
  ShapeOf,
} from "./types.js"

type Without<Props, Names extends PropertyKey> = Props extends unknown ? Omit<Props, Names> : never

/** Props that `attrs` supplies become optional. */
type Relax<Props, Names> = Props extends unknown
  ? Omit<Props, Names & PropertyKey> & Partial<Pick<Props, Names & keyof Props>>
  : never

/** A function as `className`, where the component takes one, as React Aria's do. */
type ClassFunction<Props> = Props extends { className?: infer Given }
  ? Given extends (...state: infer State) => unknown
    ? (...state: State) => ClassValue
    : never
  : never

type OwnProps<As extends ElementType> = {
  /** The tag or component to render instead. */
  as?: As | undefined
  className?: ClassValue | ClassFunction<ComponentPropsWithRef<As>>
  /** A prop that starts with `$` never reaches the DOM. */
  [transient: `$${string}`]: unknown
}

type StyledProps<As extends ElementType, Variants, Supplied> = Relax<
  Without<ComponentPropsWithRef<As>, keyof Variants | "as" | "className"> & Variants,
  Supplied
> &
  OwnProps<As>

/** What `styled()` returns. `Inner` holds the variant props of a styled component that it wraps. */
export interface StyledComponent<
  Tag extends ElementType,
  S extends Shape,
  Supplied = never,
  Inner = Record<never, never>,
> extends Described<S> {
  <As extends ElementType>(
    props: { as: As } & StyledProps<As, Inner & PropsOf<S>, Supplied>,
  ): ReactNode
  // The last signature is the one that `ComponentProps` reads.
  (props: StyledProps<Tag, Inner & PropsOf<S>, Supplied>): ReactNode
  displayName?: string
  /** Exists only in the types. */
  readonly "~shape": S
  /** Exists only in the types. */
  readonly "~styled": { tag: Tag; supplied: Supplied; props: Inner & PropsOf<S> }
}

type Styled<Tag extends ElementType, S extends Shape, Supplied> = Tag extends {
  readonly "~styled": {
    tag: infer Root extends ElementType
    supplied: infer Before
    props: infer Inner
  }
}
  ? StyledComponent<Root, S, Supplied | Before, Omit<Inner, keyof S["options"]>>
  : StyledComponent<Tag, S, Supplied>

type Attrs<Tag extends ElementType> = Partial<ComponentPropsWithRef<Tag>> & {
  [data: `data-${string}`]: unknown
}

export interface StyledMacro {
  <Tag extends ElementType, E extends Parent>(
    tag: Tag,
    definition: E,
  ): Styled<Tag, E["~shape"], never>
  <
    Tag extends ElementType,
    V extends object = Record<never, never>,
    const E extends Parents = never,
    const R extends Breakpoints = Record<never, never>,
    const Required extends string = never,
    Supplied extends PropertyKey = never,
  >(
    tag: Tag,
    config:
      | List
      | (Omit<Config<V, never, E, R, Required>, "slots" | "compoundSlots"> & {
          /** Props to use where the caller gives none. */
          attrs?: { [Name in Supplied]: unknown } & NoInfer<Attrs<Tag>>
        }),
  ): Styled<Tag, ShapeOf<V, never, E, R, Required>, Supplied>
}
