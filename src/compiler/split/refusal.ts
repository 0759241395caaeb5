/** Why a stylesheet stays one file. The message completes the sentence "It is not split, because …". */
export class Refusal extends Error {}

/** What a build prints in place of its summary. Any other error is thrown again. */
export function describeRefusal(error: unknown): string {
  if (!(error instanceof Refusal)) throw error
  return `The stylesheet stays one file, because ${error.message}.`
}
