/** Bounds on input, far above real use. Past them a build refuses instead of hanging. */
export const LIMITS = {
  /** Characters in a source file that uses a macro. */
  fileSize: 5_000_000,
  /** Depth of expressions, or of constants that name other constants, inside one macro. */
  nesting: 200,
  /** Characters in one list, after constants are filled in. */
  listLength: 50_000,
  /** Expressions read for one macro, counting a constant each time that it is used. */
  expressions: 200_000,
} as const

/** Levels run from `-MAX_LEVEL` to `MAX_LEVEL`. */
export const MAX_LEVEL = 10
