import path from "node:path"
import type { Plugin, ResolvedConfig, Rollup } from "vite"
import type { ProjectOptions } from "../../compiler/project.js"
import type { HostResolver } from "../../compiler/tailwind/resolve-css.js"
import { mapComment } from "../shared/map-comment.js"
import type { Classes } from "./steps.js"
import { Cutter } from "./updates/cut.js"

/** Resolves the entry's `@import`, `@plugin` and `@config` through Vite's aliases, as Tailwind's plugin does. */
export function createResolvers(
  config: ResolvedConfig,
): Pick<ProjectOptions, "resolveCss" | "resolveJs"> {
  const create = (options: object, wantsCss: boolean): HostResolver => {
    const resolve = config.createResolver({ ...config.resolve, ...options })
    return async (specifier, folder) => {
      for (const aliasOnly of [true, false]) {
        const found = await resolve(specifier, path.join(folder, "index.ts"), aliasOnly)
        const file =
          found?.startsWith(".") && found !== specifier ? path.resolve(folder, found) : found
        if (file && path.isAbsolute(file) && file.endsWith(".css") === wantsCss)
          return path.resolve(file)
      }
      return undefined
    }
  }
  const styles = {
    extensions: [".css"],
    mainFields: ["style"],
    conditions: ["style", "development|production"],
    tryIndex: false,
    preferRelative: true,
  }
  return { resolveCss: create(styles, true), resolveJs: create({}, false) }
}

type Step = (css: string) => Promise<{ code: string; map?: { mappings: string } }>

/** No parser hands this back as it is. */
const UNCLOSED = "a{"

const PIECE_SIZE = 8192

const hasUrl = (css: string): boolean => css.includes("url(") || css.includes("image-set(")

/** Whether Vite parses every stylesheet, as it does for PostCSS plugins. No API tells that. */
function parsesAll(step: Step): Promise<boolean> {
  return step(UNCLOSED).then(
    ({ code }) => code !== UNCLOSED,
    () => true,
  )
}

/**
 * Takes the compiled classes through the CSS step of one environment, which resolves `url()` and runs the
 * user's PostCSS plugins. Tailwind may itself run in that step, so the classes cannot be added before it.
 */
export class ViteCssStep {
  readonly #cutter = new Cutter(PIECE_SIZE)
  #parsesAll: Promise<boolean> | undefined
  /** Under a dev server, the pieces of the last text, if the step left that as it was. */
  #untouched: Set<string> | undefined

  /** What a URL resolves to may change, so a piece with one is always tried again. */
  #remember(pieces: string[]): void {
    this.#untouched = new Set(pieces.filter((piece) => !hasUrl(piece)))
  }

  /** Parsing all the classes would be most of a save, and usually changes nothing. So only what is new is tried. */
  async #staysUntouched(texts: string[], step: Step): Promise<boolean> {
    const known = this.#untouched
    if (!known) return false
    this.#untouched = undefined
    const pieces = this.#cutter.cut(texts)
    const added = pieces.filter((piece) => !known.has(piece)).join("")
    // An error is reported with its place in the whole text.
    if ((await step(added).catch(() => undefined))?.code !== added) return false
    this.#remember(pieces)
    return true
  }

  /** Gives nothing if the step changes nothing. */
  async run(
    context: Rollup.TransformPluginContext,
    { css, map, from, texts = [css] }: Classes,
    options: Parameters<Extract<Plugin["transform"], (...all: never) => unknown>>[2],
  ): Promise<Classes | undefined> {
    const hook = context.environment.plugins.find(({ name }) => name === "vite:css")?.transform
    const transform = typeof hook === "object" ? hook.handler : hook
    if (!transform)
      throw new Error("tailfold does not know this release of Vite: it has no vite:css plugin.")
    const id = from.replaceAll(path.sep, "/")
    const step: Step = async (text) =>
      (await transform.call(context, text, id, options)) as Awaited<ReturnType<Step>>
    this.#parsesAll ??= parsesAll(step)
    // Vite's own search for URLs is slow enough to be felt after a save.
    if (!(await this.#parsesAll) && !texts.some(hasUrl)) return undefined
    if (await this.#staysUntouched(texts, step)) return undefined
    // PostCSS carries on from a map that it finds in its input.
    const comment = map ? mapComment(map) : ""
    const result = await step(css + comment)
    if (result.code === css + comment) {
      if (context.environment.mode === "dev") this.#remember(this.#cutter.cut(texts))
      return undefined
    }
    return {
      css: comment ? result.code.replace(comment.trim(), "") : result.code,
      map: map && result.map?.mappings ? JSON.stringify(result.map) : undefined,
      from,
    }
  }
}
