import type { OnLoadArgs, OnLoadResult, Plugin, PluginBuild } from "esbuild"

/**
 * Hands what the plugins after `own` load to `change`. esbuild has no chain of transforms: the first
 * plugin that loads a file has the last word, and for the entry that must be Tailwind's.
 */
export function interceptLoads(
  { initialOptions }: PluginBuild,
  own: Plugin,
  change: (loaded: OnLoadResult, file: OnLoadArgs) => Promise<OnLoadResult>,
): void {
  const plugins = initialOptions.plugins ?? []
  const position = plugins.indexOf(own)
  for (const plugin of position === -1 ? [] : plugins.slice(position + 1)) {
    if (!plugin?.setup || !Object.getOwnPropertyDescriptor(plugin, "setup")?.writable) continue
    const { setup } = plugin
    plugin.setup = (build) => {
      // The same plugin may serve another build next.
      plugin.setup = setup
      const onLoad: PluginBuild["onLoad"] = (options, load) =>
        build.onLoad(options, async (file) => {
          const loaded = await load(file)
          return loaded && change(loaded, file)
        })
      return setup({ ...build, onLoad })
    }
  }
}
