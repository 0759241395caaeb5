import { createWebpackPlugin } from "unplugin"
import type { PluginOptions, WebpackPlugin } from "../shared/types.js"
import { createPlugin } from "./plugin.js"

export type { PluginOptions }

/** The webpack plugin. It adds the classes to Tailwind's stylesheet, or else emits tailfold.css. */
function tailfold(options: PluginOptions = {}): WebpackPlugin {
  return createPlugin(options, createWebpackPlugin)
}

export { tailfold as default, tailfold as "module.exports" }
