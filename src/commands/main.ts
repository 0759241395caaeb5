#!/usr/bin/env node
import { cac } from "cac"
import { findPackage } from "../compiler/config/package.js"
import { messageOf } from "../compiler/errors/diagnostic.js"
import { didYouMean } from "../compiler/errors/nearest.js"
import { TailfoldError } from "../compiler/errors/tailfold-error.js"
import { collectSooner, optimizeLater } from "../hosts/shared/optimize-later.js"
import { report } from "./shared/report.js"

optimizeLater()
collectSooner()

// Each command is loaded when it runs, which keeps --help and the other commands quick.
const cli = cac("tailfold")

cli
  .command("init [dir]", "Add tailfold to the config of Next, Vite or Babel, and to VS Code")
  .option("--css <entry.css>", "The Tailwind entry (default: the one that is found)")
  .option("--drop-in", "Also compile the project's cn, clsx, cva and tv, with no change to sources")
  .option("--split", "In production, give each route only the CSS that it needs")
  .action(async (dir, flags) => (await import("./init/command.js")).initCommand(dir, flags))

cli
  .command("migrate <dir>", "Convert cva, tailwind-variants, clsx and CSS Modules to the macros")
  .option("--css <entry.css>", "The Tailwind entry (default: the one that is found)")
  .option("--write", "Change the files, instead of only printing the diff")
  .option("--force", "Write even outside a clean git tree")
  .example("  $ tailfold migrate src --write")
  .action(async (dir, flags) => (await import("./migrate/command.js")).migrateCommand(dir, flags))

cli
  .command("build <dir>", "Compile the macros in a folder, and write tailfold.css")
  .option("--css <entry.css>", "The Tailwind entry (default: the one that is found)")
  .option("--out-dir <dir>", "Where to write", { default: "dist" })
  .option("--library", "Build a library: an isolated stylesheet, and a manifest")
  .option("--source-maps", "Write a .map file beside each compiled file")
  .option("--watch", "Build again whenever a file changes")
  .example("  $ tailfold build src --out-dir dist")
  .action(async (dir, flags) => (await import("./build/command.js")).buildCommand(dir, flags))

cli
  .command("check [dir]", "Report every error and warning")
  .option("--css <entry.css>", "The Tailwind entry (default: the one that is found)")
  .option("--fix", "Apply the fixes that are safe, such as adding tw")
  .option("--all", "List every aliased call that is left as written")
  .option("--json", "Print the result as JSON")
  .action(async (dir, flags) => (await import("./check/command.js")).checkCommand(dir, flags))

cli
  .command("explain [...classes]", "Show where classes come from, their CSS and which one wins")
  .option("--css <entry.css>", "The Tailwind entry (default: the one that is found)")
  .example('  $ tailfold explain "tf3k9x0a1b tf0c7m2d4e p-4"')
  .example("  $ tailfold explain src/card.tsx:12    # why a cn or cva call is left as written")
  .action(async (classes, flags) =>
    (await import("./explain/command.js")).explainCommand(classes, flags),
  )

cli.help()
cli.version(findPackage(import.meta.dirname).version)

async function main(): Promise<number> {
  try {
    const { args, options } = cli.parse(process.argv, { run: false })
    if (options.help || options.version) return 0
    if (cli.matchedCommand) return await cli.runMatchedCommand()
    const names = cli.commands.map(({ name }) => name)
    if (args[0])
      console.error(`tailfold has no command \`${args[0]}\`.${didYouMean(args[0], names)}\n`)
    cli.outputHelp()
  } catch (error) {
    if (error instanceof TailfoldError) report(error.diagnostics)
    else if ((error as Error).name === "CACError")
      console.error(`${messageOf(error)}. See \`tailfold ${cli.matchedCommandName} --help\`.`)
    else throw error
  }
  return 1
}

// A reader such as `head` may stop early. The command still finishes its work.
for (const stream of [process.stdout, process.stderr])
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error
  })

process.exitCode = await main()
