import path from "node:path"
import type { Plugin, ResolvedConfig, Rollup } from "vite"
import { statOf } from "../../compiler/files/paths.js"
import { inputsOf } from "./config.js"
import type { State } from "./state.js"

/** Whether a build is an app of HTML pages alone. A framework's server may use any class. */
export function buildsOnlyPages(config: ResolvedConfig): boolean {
  const { build, builder, environments } = config
  const hasOthers =
    builder !== undefined ||
    Object.keys(environments).some((name) => !/^(?:client|ssr)$/.test(name))
  return (
    !build.lib &&
    !build.ssr &&
    !build.watch &&
    !hasOthers &&
    inputsOf(config).every((file) => file.endsWith(".html"))
  )
}

/** The words in some chunks that may be compiled classes. */
export function classesIn(chunks: Pick<Rollup.RenderedChunk, "modules">[]): string[] {
  return chunks
    .flatMap(({ modules }) => Object.values(modules))
    .flatMap(({ code }) => code?.match(/\btf[0-9a-z]+/g) ?? [])
}

/** Gives Vite another text for a stylesheet that it has transformed, before it writes and names the file. */
export async function replaceStylesheet(
  context: Rollup.PluginContext,
  id: string,
  css: string,
): Promise<void> {
  const hook = context.environment.plugins.find(({ name }) => name === "vite:css-post")?.transform
  const transform = typeof hook === "object" ? hook.handler : hook
  if (!transform)
    throw new Error("tailfold does not know this release of Vite: it has no vite:css-post plugin.")
  await transform.call(context as Rollup.TransformPluginContext, css, id, {} as never)
}

/** `vite build --ssr` runs apart from the build of the pages, which had to tell from the sources what it uses. */
export function checkServerBuild(state: State): Plugin {
  return {
    name: "tailfold:server",
    sharedDuringBuild: true,
    async generateBundle(_, bundle) {
      const { config, options, steps, hasMacros } = state
      const isApart =
        config.build.ssr && !config.builder && statOf(path.join(config.root, "index.html"))
      if (!isApart || !hasMacros || options.prune === false || state.isLibrary) return
      const chunks = Object.values(bundle).filter((file) => file.type === "chunk")
      const place = await steps.placeOfUnused(classesIn(chunks))
      if (!place) return
      config.logger.warn(
        `[tailfold] This server build uses the list at ${place}, which the build of the pages takes for unused, and leaves out of the stylesheet.\n  Put "server" in the name of the server's entry file, or pass \`prune: false\` to tailfold().`,
      )
    },
  }
}
