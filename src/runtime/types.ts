export type Table<Value> = Record<string, Value>

export type Props = Table<unknown>

/** What a definition returns: its classes, or a function for each slot. */
export type Result = string | Table<(props?: Props) => string>

/** What a definition shows of its config, with all that it inherits. */
export interface Shape {
  /** The keys of each variant. */
  options: Table<string[]>
  defaults: Props
  /** The breakpoints of each responsive variant. */
  responsive?: Table<string[]>
}

export type Definition<Returned = Result> = Shape & ((props?: Props) => Returned)
