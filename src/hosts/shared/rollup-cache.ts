import { fileOf } from "./ids.js"
import type { Passes } from "./passes.js"

// Rollup, and Vite before 8, reuse the transform of a module whose text has not changed.

export interface CachedModule {
  id: string
  meta: Record<string, { verdict?: string } | undefined>
}

/** What a transform returns beside its code, so that the cache holds the key of its verdict. */
export const metaFor = (verdict: string): Pick<CachedModule, "meta"> => ({
  meta: { tailfold: { verdict } },
})

/** For `shouldTransformCachedModule`, where `null` leaves the answer to other plugins. */
export async function mustTransformAgain(
  passes: Passes | undefined,
  { id, meta }: CachedModule,
): Promise<true | null> {
  const key = meta.tailfold?.verdict
  return (key !== undefined && (await passes?.isOutdated(fileOf(id), key))) || null
}
