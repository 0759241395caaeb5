import type { NapiResolveOptions, ResolverFactory } from "oxc-resolver"
import { onFirstUse } from "./on-first-use.js"

const oxcResolver = onFirstUse<typeof import("oxc-resolver")>("oxc-resolver")

export function createResolver(options: NapiResolveOptions): ResolverFactory {
  return new (oxcResolver().ResolverFactory)(options)
}
