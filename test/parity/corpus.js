import fs from "node:fs"
import path from "node:path"

export function readCorpus(folder) {
  const read = (name) => fs.readFileSync(path.join(folder, name), "utf8")
  return {
    theme: read("theme.css"),
    pages: JSON.parse(read("pages.json")),
    components: JSON.parse(read("components.json")),
  }
}

const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"', "#39": "'", "#x27": "'" }

export const escapeAttribute = (text) => text.replaceAll("&", "&amp;").replaceAll('"', "&quot;")

/** Rewrites each class attribute of some HTML. */
export function mapClasses(html, map) {
  return html.replace(/(?<=\sclass=")[^"]*/g, (value) =>
    escapeAttribute(
      map(value.replace(/&(amp|lt|gt|quot|#39|#x27);/g, (_, name) => ENTITIES[name])),
    ),
  )
}

/** The distinct class attributes of some pages. */
export function listsOfPages(pages) {
  const lists = new Set()
  for (const { html } of pages) {
    mapClasses(html, (list) => {
      lists.add(list)
      return list
    })
  }
  return [...lists]
}

/** A list as the source of a `tw` template. */
export const twSource = (list) => `tw\`${list}\``

/** Every way to choose one option, or none, for each variant of a recipe. */
export function combinationsOf({ variants = {} }) {
  return Object.entries(variants).reduce(
    (mixes, [name, options]) =>
      mixes.flatMap((mix) =>
        [undefined, null, ...Object.keys(options)].map((option) => ({ ...mix, [name]: option })),
      ),
    [{}],
  )
}
