import fc from "fast-check"

/**
 * Settings for fast-check. The suite always tries the same cases; `SEED=7 RUNS=20 npx vitest run
 * property` tries others, and twenty times as many.
 */
export const settings = (runs) => ({
  seed: Number(process.env.SEED ?? 1),
  numRuns: Math.ceil(runs * Number(process.env.RUNS ?? 1)),
})

/** Runs `check` on generated values, and reports the smallest ones that fail. */
export const forAll = (runs, arbitraries, check) =>
  fc.assert(
    fc.asyncProperty(...arbitraries, async (...values) => void (await check(...values))),
    {
      ...settings(runs),
      // Shrinking is cut short, so that a failure is reported before the test times out.
      interruptAfterTimeLimit: 240_000 * Number(process.env.RUNS ?? 1),
      markInterruptAsFailure: true,
    },
  )

/** The time limit for a test that uses `forAll`. */
export const TIMEOUT = 300_000 * Number(process.env.RUNS ?? 1)

/** Replaces each `§` with a number of its own. */
export function numbered(text) {
  let next = 0
  return text.replaceAll("§", () => next++)
}
