import type { Package } from "../../compiler/config/package.js"
import { addOptions } from "../shared/package-options.js"
import type { Host } from "./host.js"
import { refuse } from "./refuse.js"
import type { Task } from "./task.js"

export function splitTask({ source, config }: Package, { name, bundler }: Host): Task {
  if (bundler !== "Next" && bundler !== "Vite")
    refuse(
      `This project uses ${name}, where tailfold cannot split the CSS.`,
      "Run this without --split. It works with Next.js and Vite.",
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
