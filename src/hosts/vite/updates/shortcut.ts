import { randomUUID } from "node:crypto"
import type { Plugin } from "vite"

/** Vite's own steps, which only wrap a stylesheet in a module or pass it by. */
const PASSES_BY =
  /^(?:builtin:|tailfold:|vite:(?:css-post|css-analysis|define|client-inject|import-analysis|import-glob|dynamic-import-vars|\w+-import-meta-url)$)/

function mayRead({ name, transform }: Plugin, id: string): boolean {
  if (!transform || PASSES_BY.test(name)) return false
  if (typeof transform === "function") return true
  const filter = transform.filter?.id
  const isShort = typeof filter !== "object" || filter instanceof RegExp || Array.isArray(filter)
  const patterns = [(isShort ? filter : filter.include) ?? []].flat()
  const mayMatch = (pattern: string | RegExp): boolean =>
    typeof pattern === "string" || id.search(pattern) !== -1
  return patterns.length === 0 || patterns.some(mayMatch)
}

/**
 * Takes a stylesheet from the plugin that prints it to the one that cuts it into pieces. On the long way, Vite
 * would copy and search all of it several times for each save.
 */
export class Shortcut {
  /** The stylesheets that have come the long way, and were cut. */
  readonly #arrived = new Set<string>()
  readonly #held = new Map<string, string[]>()

  /** The shortcut among an environment's plugins, if nothing on the long way can look at a stylesheet. */
  static for(id: string, plugins: readonly Plugin[]): Shortcut | undefined {
    const own = plugins.findIndex(({ name }) => name === "tailfold:css")
    const later = plugins.filter(({ transform }, at) => {
      const order = typeof transform === "object" ? transform.order : undefined
      return order === "post" || (at > own && order !== "pre")
    })
    const shortcut = later.map(({ api }) => api).find((api) => api instanceof Shortcut)
    if (!shortcut || later.some((plugin) => mayRead(plugin, id))) return undefined
    return shortcut.#arrived.has(id) ? shortcut : undefined
  }

  /** Gives the CSS that goes the long way in place of some texts. */
  send(texts: string[]): string {
    const standIn = `/* ${randomUUID()} */`
    this.#held.set(standIn, texts)
    return standIn
  }

  /** The texts of what has come the long way. */
  receive(id: string, css: string): string[] {
    this.#arrived.add(id)
    const texts = this.#held.get(css) ?? [css]
    this.#held.delete(css)
    return texts
  }
}
