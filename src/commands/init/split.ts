import type { Package } from "../../compiler/config/package.js"
import { addOptions } from "../package-options.js"
import type { Host } from "./host.js"
import { refuse } from "./refuse.js"
import type { Task } from "./task.js"

const HOSTS = ["Next", "Vite", "SvelteKit"]

export function splitTask({ source, config }: Package, { name }: Host): Task {
  if (!HOSTS.includes(name))
    refuse(
      `This project uses ${name}, where tailfold cannot split the CSS.`,
      `Run this without --split. It works with ${HOSTS.join(", ")}.`,
    )
  if (!config.split && "split" in (JSON.parse(source.text.trim()).tailfold ?? {}))
    refuse('package.json has "split": false.', "Set it to true, or remove it and run this again.")
  return {
    file: source.file,
    summary: "turned on `split`, so that each route loads only the CSS that it needs",
    lines: '"tailfold": { "split": true }',
    edit: (file) => addOptions(file, { split: true }),
  }
}
