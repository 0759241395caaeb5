import path from "node:path"
import type { DevEnvironment, Plugin } from "vite"
import { obtain } from "../../../compiler/maps.js"
import { STYLESHEET_ID } from "../../shared/ids.js"
import type { State } from "../state.js"
import { showPieces } from "./in-page.js"
import { Shortcut } from "./shortcut.js"
import { type Snapshot, Snapshots, type Update } from "./snapshots.js"

// Vite sends a whole stylesheet for each update, and the browser parses all of it. Here a large entry's
// module imports a snapshot instead, and holds only the pieces that differ from it. The browser loads a
// module once, so a page that is new or has missed an update gets what it lacks by itself.

const SNAPSHOT_URL = "/@tailfold/styles/"
const SNAPSHOT_ID = "\0tailfold/styles/"

/** Below this many characters, the whole text is as quick. */
const LARGE = 100_000

/** What is around the text in Vite's module for a stylesheet. If a plugin has changed that, it needs the text. */
const BEFORE_TEXT = "\nconst __vite__css = "
const AFTER_TEXT = `
__vite__updateStyle(__vite__id, __vite__css)
import.meta.hot.accept()
import.meta.hot.prune(() => __vite__removeStyle(__vite__id))`

/** For a page that asks for a snapshot that is no longer kept. */
const START_OVER = "location.reload()\nexport default []"

const NO_MAP = { mappings: "" } as const

function takeApart(code: string): { head: string; css: string } | undefined {
  const start = code.indexOf(BEFORE_TEXT) + BEFORE_TEXT.length
  if (start < BEFORE_TEXT.length || !code.endsWith(AFTER_TEXT)) return undefined
  try {
    return { head: code.slice(0, start), css: JSON.parse(code.slice(start, -AFTER_TEXT.length)) }
  } catch {
    return undefined
  }
}

function moduleFor(head: string, { snapshot, pieces }: Update, base: string): string {
  const url = path.posix.join(base, SNAPSHOT_URL, snapshot.name)
  const items = pieces.map((piece) =>
    typeof piece === "number" ? `snapshot[${piece}]` : JSON.stringify(piece),
  )
  return `${head}""
import snapshot from ${JSON.stringify(url)}
const show = ${showPieces}
__vite__updateStyle(__vite__id, __vite__css)
show(__vite__id, [${items}], import.meta.hot.data)
import.meta.hot.accept()
import.meta.hot.prune(() => (show(__vite__id, [], import.meta.hot.data), __vite__removeStyle(__vite__id)))`
}

/** Frees the text that Vite has kept of a snapshot's module. */
function forget({ moduleGraph }: DevEnvironment, { name }: Snapshot): void {
  const module = moduleGraph.getModuleById(SNAPSHOT_ID + name)
  if (module) moduleGraph.invalidateModule(module)
}

function createPlugin(state: State): Plugin {
  const shortcut = new Shortcut()
  const stylesheets = new Map<string, Snapshots>()
  // Vite ignores filters before 6.3.
  return {
    name: "tailfold:updates",
    api: shortcut,
    resolveId: {
      order: "pre",
      filter: { id: /^\/@tailfold\/styles\// },
      handler: (id) => (id.startsWith(SNAPSHOT_URL) ? id.replace(SNAPSHOT_URL, SNAPSHOT_ID) : null),
    },
    load: {
      filter: { id: /^\0tailfold\/styles\// },
      handler(id) {
        if (!id.startsWith(SNAPSHOT_ID)) return null
        const name = id.slice(SNAPSHOT_ID.length)
        const [found] = [...stylesheets.values()].flatMap((each) => each.find(name) ?? [])
        const code = found ? `export default ${JSON.stringify(found.pieces)}` : START_OVER
        return { code, map: NO_MAP }
      },
    },
    transform: {
      // Every other plugin that looks at it sees the whole text.
      order: "post",
      filter: { id: STYLESHEET_ID },
      handler(code, id) {
        // Once a page may have pieces, only this can take them out again.
        const wantsPieces = stylesheets.has(id) || (state.entries.has(id) && code.length > LARGE)
        const parts = wantsPieces && takeApart(code)
        if (!parts) return null
        const environment = this.environment as DevEnvironment
        const create = (): Snapshots => new Snapshots((dropped) => forget(environment, dropped))
        const update = obtain(stylesheets, id, create).updateTo(shortcut.receive(id, parts.css))
        return { code: moduleFor(parts.head, update, environment.config.base), map: NO_MAP }
      },
    },
  }
}

/** Under a dev server, sends the browser only the pieces of the stylesheet that a save has changed. */
export function sendSmallUpdates(state: State): Plugin {
  return {
    name: "tailfold:updates",
    apply: "serve",
    applyToEnvironment(environment) {
      const { appType, css, consumer, isBundled } = environment.config
      // A framework that renders its pages reads the text out of the module, or puts Vite's element there itself.
      const needsWholeText = appType === "custom" || css.devSourcemap || isBundled || state.isTest
      return consumer === "client" && !needsWholeText && createPlugin(state)
    },
  }
}
