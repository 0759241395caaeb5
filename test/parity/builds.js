// The ways in which a comparison's two sides are built. `plain` lists stay as they are written.
import { compileProject, plainCss } from "../support/compile.js"
import { createProject, IMPORT } from "../support/project.js"
import { buildWithVite } from "../support/vite-build.js"

const tokensOf = (lists) => [...new Set(lists.flatMap((list) => list.split(/\s+/)))].filter(Boolean)
const inlineSources = (lists) =>
  tokensOf(lists)
    .map((token) => `@source inline("${token}");\n`)
    .join("")

export async function inProject(files, action) {
  const project = createProject(files)
  try {
    return await action(project)
  } finally {
    project.remove()
  }
}

/** `tailfold build`'s stylesheet, after Tailwind's. Neither is minified. */
export const UNMINIFIED = {
  reference: ({ theme, plain }) =>
    inProject({ "app.css": theme }, (project) => plainCss(project, tokensOf(plain))),
  compile: ({ theme, source, plain = [] }) =>
    inProject({ "app.css": theme, "index.jsx": IMPORT + source }, async (project) => {
      const { css, exports } = await compileProject(project)
      return { css: (await plainCss(project, tokensOf(plain))) + css, exports }
    }),
}

/** A minified production build. Its reference is the same build without tailfold. */
export const VITE = {
  reference: ({ theme, plain }) =>
    inProject(
      { "app.css": `${theme}\n${inlineSources(plain)}`, "index.jsx": "export {}" },
      async (project) => (await buildWithVite(project, { withTailfold: false })).css,
    ),
  compile: ({ theme, source, plain = [], layer }) =>
    inProject(
      {
        "package.json": {
          name: "app",
          type: "module",
          tailfold: layer === "components" ? {} : { layer },
        },
        // As in an app, Tailwind also scans the text inside the macros.
        "app.css": `${theme}\n@source "./index.jsx";\n${inlineSources(plain)}`,
        "index.jsx": IMPORT + source,
      },
      buildWithVite,
    ),
}
