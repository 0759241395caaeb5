import { brotliCompressSync, gzipSync } from "node:zlib"
import { buildPages, bundleOf, stylesheetOf, withProject } from "./build-artifacts.js"
import { CONTENDERS, classesOfComponents, componentFiles, OURS } from "./contenders.js"

const COMPRESSORS = {
  gzip: (text) => gzipSync(text, { level: 9 }).length,
  brotli: (text) => brotliCompressSync(text).length,
}

/** Each file is compressed by itself, as a server does. */
function rowsOf(title, filesByContender) {
  return Object.entries(COMPRESSORS).map(([name, compress]) => ({
    title: `${title}, ${name}`,
    unit: "B",
    values: Object.fromEntries(
      Object.entries(filesByContender).map(([contender, files]) => [
        contender,
        files.reduce((total, file) => total + compress(file), 0),
      ]),
    ),
  }))
}

export function buildComponents({ theme, components }, name) {
  const files = componentFiles(CONTENDERS[name], components)
  const exports = components.map((_, at) => `c${at}`)
  return withProject({ "app.css": theme, ...files }, async (project) => ({
    js: await bundleOf(project, "src/index.js", exports),
    css: await stylesheetOf(project, name === OURS ? undefined : classesOfComponents(components)),
  }))
}

export async function sizes(input) {
  const components = {}
  for (const name of Object.keys(CONTENDERS))
    components[name] = Object.values(await buildComponents(input, name))
  const { ours, plain } = await buildPages(input)
  return [
    ...rowsOf("Components: JS and CSS", components),
    ...rowsOf("Pages: HTML and CSS", {
      [OURS]: Object.values(ours),
      "plain Tailwind": Object.values(plain),
    }),
  ]
}
