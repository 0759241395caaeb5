import { ENTRY } from "./project.js"

// An app in which one file decides whether a call in another is compiled.

export const PASSING_BOX = `export function Box({ className }) {
  return <p id="box" className={className} />
}`

/** It looks for a name, so the call that gives it that name must stay. */
export const READING_BOX = `export function Box({ className }) {
  return <p id="box" className={className} title={className.includes("h-") ? "sized" : "auto"} />
}`

export const VERDICT_FILES = {
  "package.json": {
    name: "app",
    type: "module",
    tailfold: { layer: "utilities", aliases: { "./src/cn.js": { cn: "cx" } } },
  },
  "app.css": null,
  "src/app.css": `${ENTRY}@source "./";`,
  "src/cn.js": 'export const cn = (...all) => all.filter(Boolean).join(" ")',
  "src/box.jsx": PASSING_BOX,
  "src/page.jsx": `import { Box } from "./box.jsx"
import { cn } from "./cn.js"
export const Page = () => <Box className={cn("h-20")} />`,
  "src/main.js": `import "./app.css"
import { createElement } from "react"
import { createRoot } from "react-dom/client"
import { Page } from "./page.jsx"
createRoot(document.querySelector("main")).render(createElement(Page))`,
}

/** Checks a build's script and stylesheet against each other, and tells what became of the call. */
export function outcomeOf(script, css) {
  const [name] = script.match(/\btf(?!000)[0-9a-z]{7,10}\b/) ?? []
  if (name) return css.includes(name) ? "compiled" : "compiled, without its rule"
  return script.includes("h-20") && css.includes(".h-20") ? "left" : "left, without its rule"
}
