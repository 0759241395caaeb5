// Writes a corpus's components out as cva and `cn` source, and migrates them. Nothing may be left
// over, and each must render in Chromium as it did before, alone and with classes from a caller.
import { launch } from "../support/chromium.js"
import { compareInStates, renderApp, UTILS } from "../support/migration.js"
import { createProject } from "../support/project.js"
import { combinationsOf, readCorpus } from "./corpus.js"

const [folder] = process.argv.slice(2)
if (!folder) {
  console.error("Usage: npm run parity:migrate -- <folder with components.json and theme.css>")
  process.exit(1)
}
const { theme, components } = readCorpus(folder)
const quote = (value) => JSON.stringify(value, null, 2)

function sourceOf({ recipes, lists }) {
  const definitions = Object.entries(recipes).map(
    ([name, { base, ...config }], index) => `const ${name} = cva(${quote(base)}, ${quote(config)})

export function Recipe${index}({ className, ...props }) {
  return <button className={cn(${name}({ ...props, className }))}><svg />x</button>
}
`,
  )
  const parts = lists.map(
    (list, index) => `export function List${index}({ className }) {
  return <button className={cn(${quote(list)}, className)}><svg />x</button>
}
`,
  )
  const imports = definitions.length > 0 ? 'import { cva } from "class-variance-authority"\n' : ""
  return [`${imports}import { cn } from "./utils.js"\n`, ...definitions, ...parts].join("\n")
}

const OVERRIDE = 'className="h-11 rounded-none bg-muted px-1 text-2xl"'

function usesOf({ name, recipes, lists }, index) {
  const uses = [
    ...Object.values(recipes).flatMap((config, at) => [
      ...combinationsOf(config).map((props) => `Recipe${at} {...${JSON.stringify(props)}}`),
      `Recipe${at} ${OVERRIDE}`,
    ]),
    ...lists.flatMap((_, at) => [`List${at}`, `List${at} ${OVERRIDE}`]),
  ]
  return uses.map(
    (use) => `<div data-label={${quote(`${name} ${use}`)}}><C${index}.${use} /></div>`,
  )
}

const used = components.filter(
  ({ recipes, lists }) => Object.keys(recipes).length + lists.length > 0,
)
const project = createProject({
  "package.json": {
    name: "app",
    type: "module",
    dependencies: {
      tailfold: "*",
      "class-variance-authority": "*",
      clsx: "*",
      "tailwind-merge": "*",
    },
  },
  "app.css": theme,
  "utils.js": UTILS,
  ...Object.fromEntries(used.map((each) => [`${each.name}.jsx`, sourceOf(each)])),
  "index.jsx": `${used.map(({ name }, index) => `import * as C${index} from "./${name}.jsx"`).join("\n")}

export default <>
${used.flatMap(usesOf).join("\n")}
</>
`,
})
const browser = await launch()
try {
  const before = await renderApp(project)
  const started = performance.now()
  const { status, stderr } = project.cli(["migrate", ".", "--write", "--force"], { maxBuffer: 1e8 })
  const seconds = ((performance.now() - started) / 1000).toFixed(1)
  const isWhole = status === 0 && stderr.includes("nothing is left over")
  console.log(isWhole ? stderr.trim().split("\n").slice(-2).join("\n") : stderr)
  const remains = used.filter(({ name }) => /\b(?:cn|cva)\b/.test(project.read(`${name}.jsx`)))
  const isSettled = project.cli(["migrate", "."]).stdout === ""

  const pages = await Promise.all([browser.newPage(), browser.newPage()])
  const documents = [before, await renderApp(project)]
  await Promise.all(pages.map((page, side) => page.setContent(documents[side])))
  const { compared, differences } = await compareInStates(pages, "button")
  for (const { state, label, changes } of differences)
    console.log(`${label} (${state})\n    ${changes.slice(0, 4).join("\n    ")}`)

  const total = (count) => used.reduce((sum, each) => sum + count(each), 0)
  console.log(
    `${total(({ recipes }) => Object.keys(recipes).length)} definitions and ${total(({ lists }) => lists.length)} lists in ${used.length} files migrated in ${seconds} s. ${remains.length} files still use cva or cn, a second run changes ${isSettled ? "nothing" : "something"}, and ${differences.length} of ${compared} element renderings differ.`,
  )
  process.exitCode = isWhole && isSettled && remains.length + differences.length === 0 ? 0 : 1
} finally {
  project.remove()
  await browser.close()
}
