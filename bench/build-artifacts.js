import { optimize } from "@tailwindcss/node"
import { build } from "esbuild"
import postcss from "postcss"
import tailfold from "tailfold/postcss"
import { listsOfPages, mapClasses, twSource } from "../test/parity/corpus.js"
import { load, macrosPlugin, plainCss } from "../test/support/compile.js"
import { createProject, IMPORT } from "../test/support/project.js"

export async function withProject(files, use) {
  const project = createProject(files)
  try {
    return await use(project)
  } finally {
    project.remove()
  }
}

/** The whole minified stylesheet: preflight and theme, with either plain utilities or compiled classes. */
export async function stylesheetOf(project, plainClasses) {
  let css = await plainCss(project, plainClasses)
  if (!plainClasses)
    ({ css } = await postcss([tailfold({ root: project.root })]).process(css, {
      from: project.path("app.css"),
    }))
  return optimize(css, { minify: true }).code
}

/** A minified bundle. The exports become one array, so that their names weigh nothing. */
export async function bundleOf(project, entry, names) {
  const contents = `import { ${names} } from "./${entry}"\nglobalThis.all = [${names}]`
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: project.root },
    bundle: true,
    minify: true,
    write: false,
    format: "iife",
    plugins: [macrosPlugin],
  })
  return outputFiles[0].text
}

/** All pages as one, in plain Tailwind and with each class attribute as a `tw` list. */
export function buildPages({ theme, pages }) {
  const lists = listsOfPages(pages)
  const html = pages.map((page) => page.html).join("")
  return withProject(
    { "app.css": theme, "index.jsx": `${IMPORT}export default [${lists.map(twSource)}]` },
    async (project) => {
      const names = (await load(project)).default
      const compiled = new Map(lists.map((list, index) => [list, names[index]]))
      return {
        plain: { html, css: await stylesheetOf(project, lists.join(" ").split(" ")) },
        ours: {
          html: mapClasses(html, (list) => compiled.get(list)),
          css: await stylesheetOf(project),
        },
      }
    },
  )
}
