import { execFileSync } from "node:child_process"
import path from "node:path"
import tailwindcss from "@tailwindcss/postcss"
import postcss from "postcss"
import { createElement } from "react"
import { renderToStaticMarkup } from "react-dom/server"
import tailfold from "tailfold/postcss"
import { migrate } from "../../dist/src/commands/migrate/migrate.js"
import { positionOf } from "../../dist/src/compiler/errors/diagnostic.js"
import { load } from "./compile.js"
import { compareStyles, createStateForcer, documentOf } from "./styles.js"

export const CN = 'import { cn } from "./utils.js"\n'
export const UTILS = `import { clsx } from "clsx"
import { twMerge } from "tailwind-merge"

export function cn(...inputs) {
  return twMerge(clsx(inputs))
}
`

/** Migrates a project in this process. Each note comes back as "file:line:column reason". */
export async function migrateProject(project, folder = ".") {
  const { workspace, notes } = await migrate(project.path(folder))
  const nameOf = (file) => path.relative(project.root, file)
  const changes = workspace.changes().map(({ file, after }) => [nameOf(file), after ?? null])
  project.write(Object.fromEntries(changes))
  const describe = ({ place, reason }) => {
    const { line, column } = positionOf(workspace.locate(place, "after"))
    return `${nameOf(place.source.file)}:${line}:${column} ${reason}`
  }
  const [left, checks] = ["left", "check"].map((kind) =>
    notes
      .filter((note) => note.kind === kind)
      .map(describe)
      .sort(),
  )
  return { changed: changes.map(([name]) => name), left, checks }
}

const STATES = {
  rest: [],
  hover: ["hover"],
  focus: ["focus", "focus-visible", "focus-within"],
  disabled: [],
  dark: [],
}

/** The page that the default export of a project's index.jsx gives, before or after a migration. */
export async function renderApp(project) {
  const { default: view } = await load(project)
  const html = renderToStaticMarkup(typeof view === "function" ? createElement(view) : view)
  const entry = `${project.read("app.css")}\n@source "./*.jsx";`
  const plugins = [
    tailwindcss({ base: project.root, optimize: false }),
    tailfold({ root: project.root }),
  ]
  const { css } = await postcss(plugins).process(entry, { from: project.path("app.css") })
  return documentOf(css, html)
}

/** Compares two pages while the elements that match `selector` go through each state. */
export async function compareInStates(pages, selector, states = Object.keys(STATES)) {
  const forcers = await Promise.all(pages.map((page) => createStateForcer(page, selector)))
  const total = { compared: 0, differences: [] }
  for (const state of states) {
    for (const [side, page] of pages.entries()) {
      await forcers[side](STATES[state])
      await page.evaluate((name) => {
        document.documentElement.classList.toggle("dark", name === "dark")
        for (const control of document.querySelectorAll("button, input, textarea"))
          control.disabled = name === "disabled"
      }, state)
    }
    const { compared, differences } = await compareStyles(...pages)
    total.compared += compared
    total.differences.push(...differences.map((each) => ({ state, ...each })))
  }
  return total
}

/** Makes a folder a git repository with nothing uncommitted. */
export function commitAll(cwd) {
  const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"]
  const git = (...args) =>
    execFileSync("git", [...settings.flatMap((each) => ["-c", each]), ...args], { cwd })
  git("init", "-q")
  git("add", "-A")
  git("commit", "-qm", "Start")
}
