import { obtain } from "../../compiler/maps.js"
import type { TransformResult } from "../../compiler/rewrite/transform.js"
import type { Scope } from "../../compiler/scan/scope.js"
import type { SignedVerdict } from "./child/protocol.js"
import type { PostcssConfig } from "./postcss-config.js"
import type { Verdicts } from "./verdicts.js"

/** All that a process remembers of one app from one run of a loader to the next. */
export interface AppState {
  /** The Tailwind entry that was last found. */
  entry?: string
  /** In a build, where the scope does not change. */
  scope?: Scope
  /** The root that Next picks if the config names none. */
  inferredRoot?: string
  /** Turbopack hands a saved file to the loader several times, so its verdict and rewrite are kept. */
  lastVerdict?: SignedVerdict & { request: string }
  lastRewrite?: { inputs: unknown[]; result: TransformResult | null }
  postcssConfigs: Map<string, { files: string[]; stamp: string; config: PostcssConfig | undefined }>
  /** By the mode and the `css` option. */
  verdicts: Map<string, Verdicts>
}

/** A loader has no object of its own that outlives a run. */
const apps = new Map<string, AppState>()

export function stateOf(root: string): AppState {
  return obtain(apps, root, () => ({ postcssConfigs: new Map(), verdicts: new Map() }))
}
