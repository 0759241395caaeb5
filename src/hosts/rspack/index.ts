import { createRspackPlugin } from "unplugin"
import type { PluginOptions, WebpackPlugin } from "../shared/types.js"
import { createPlugin } from "../webpack/plugin.js"

export type { PluginOptions }

/** The Rspack plugin. It adds the classes to Tailwind's stylesheet, or else emits tailfold.css. */
function tailfold(options: PluginOptions = {}): WebpackPlugin {
  return createPlugin(options, createRspackPlugin)
}

export { tailfold as default, tailfold as "module.exports" }
