/** Bounds on input, far above real use. Past them a build refuses instead of hanging. */
export const LIMITS = {
  /** Characters in a source file that uses a macro. */
  fileSize: 5_000_000,
  /** Depth of expressions, of constants that name other constants, or of `extend`, in one macro. */
  nesting: 200,
  /** Characters in one list, after constants are filled in. */
  listLength: 50_000,
  /** Steps in reading one file's macros. A constant counts each time that it is used. */
  steps: 4_000_000,
  /** Variants before one utility. */
  variants: 20,
  /** Times that one variant stands before one utility. Each `marker:` makes four rules of one. */
  repeats: 6,
  /** Characters in one selector. Each `[&+&]:` doubles it. */
  selectorLength: 100_000,
  /** Unknown utilities that one build reports by themselves. */
  unknownUtilities: 500,
} as const

/** Levels run from `-MAX_LEVEL` to `MAX_LEVEL`. */
export const MAX_LEVEL = 10
