import path from "node:path"
import type { Plugin, ResolvedConfig, Rollup } from "vite"
import { obtain } from "../../compiler/maps.js"
import type { ProjectOptions } from "../../compiler/project.js"
import type { HostResolver } from "../../compiler/tailwind/resolve-css.js"
import { mapComment } from "../shared/map-comment.js"
import type { Classes } from "./steps.js"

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

const parsers = new WeakMap<object, Promise<boolean>>()

/** Whether Vite parses every stylesheet, as it does for PostCSS plugins. No API tells that. */
function parsesAll(environment: object, step: Step): Promise<boolean> {
  return obtain(parsers, environment, () =>
    step(UNCLOSED).then(
      ({ code }) => code !== UNCLOSED,
      () => true,
    ),
  )
}

/**
 * Takes the compiled classes through Vite's own CSS step, which resolves `url()` and runs the user's
 * PostCSS plugins. Tailwind may itself run in that step, so the classes cannot be added before it.
 */
export async function runCssStep(
  context: Rollup.TransformPluginContext,
  { css, map, from }: Classes,
  options: Parameters<Extract<Plugin["transform"], (...all: never) => unknown>>[2],
): Promise<Classes | undefined> {
  const hook = context.environment.plugins.find(({ name }) => name === "vite:css")?.transform
  const transform = typeof hook === "object" ? hook.handler : hook
  if (!transform)
    throw new Error("tailfold does not know this release of Vite: it has no vite:css plugin.")
  const id = from.replaceAll(path.sep, "/")
  const step: Step = async (text) =>
    (await transform.call(context, text, id, options)) as Awaited<ReturnType<Step>>
  // Vite's own search for URLs is slow enough to be felt after a save.
  const hasUrl = css.includes("url(") || css.includes("image-set(")
  if (!hasUrl && !(await parsesAll(context.environment, step))) return undefined
  // PostCSS carries on from a map that it finds in its input.
  const comment = map ? mapComment(map) : ""
  const result = await step(css + comment)
  if (result.code === css + comment) return undefined
  return {
    css: comment ? result.code.replace(comment.trim(), "") : result.code,
    map: map && result.map?.mappings ? JSON.stringify(result.map) : undefined,
    from,
  }
}
