import fs from "node:fs"
import { styleText } from "node:util"
import v8 from "node:v8"
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff"
import { findPackage } from "../../compiler/config/package.js"
import { displayPath } from "../../compiler/errors/diagnostic.js"
import { writeFiles } from "../../compiler/files/write-files.js"
import { compareText } from "../../compiler/maps.js"
import { requireFolder } from "../shared/folder.js"
import { count } from "../shared/report.js"
import { requireCleanTree } from "./git.js"
import { migrate } from "./migrate.js"
import { unusedPackages } from "./packages.js"
import { formatNotes } from "./report.js"

interface Flags {
  css?: string
  write?: boolean
  force?: boolean
}

const COLOURS = { "+": "green", "-": "red", "@": "cyan" } as const

/** A unified diff that `git apply` takes. */
function diffOf(file: string, before: string, after: string | undefined): string {
  const name = displayPath(file)
  const target = after === undefined ? "/dev/null" : `b/${name}`
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY }
  const patch = createTwoFilesPatch(
    `a/${name}`,
    target,
    before,
    after ?? "",
    undefined,
    undefined,
    options,
  )
  if (!process.stdout.hasColors?.()) return patch
  return patch.replace(/^[-+@].*/gm, (line) =>
    styleText(COLOURS[line[0] as keyof typeof COLOURS], line),
  )
}

export async function migrateCommand(dir: string, flags: Flags): Promise<number> {
  const root = requireFolder(
    dir,
    "Name the folder that holds the sources, as in `tailfold migrate src`.",
  )
  // Each pass parses every file and drops its tree. Left alone, V8 lets that garbage grow to three
  // times the live heap before it collects.
  v8.setFlagsFromString("--heap-growing-percent=60")
  const migration = await migrate(root, flags.css && String(flags.css))
  const { workspace } = migration
  const changes = workspace.changes().sort((a, b) => compareText(a.file, b.file))
  const write = Boolean(flags.write)
  if (write && changes.length > 0) {
    if (!flags.force)
      requireCleanTree(
        root,
        changes.map(({ file }) => file),
      )
    writeFiles(
      new Map(changes.flatMap(({ file, after }) => (after === undefined ? [] : [[file, after]]))),
    )
    for (const { file, after } of changes) if (after === undefined) fs.rmSync(file)
  }

  // Only the diff goes to stdout, so that it can be piped.
  for (const { file, before, after } of changes) process.stdout.write(diffOf(file, before, after))
  const left = formatNotes(migration, "left", write)
  const checks = formatNotes(migration, "check", write)
  if (left.places > 0) console.error(`\nLeft as it is:\n\n${left.text}`)
  if (checks.places > 0) console.error(`\nConverted, and worth a look:\n\n${checks.text}`)

  const done =
    changes.length === 0
      ? "nothing to change"
      : `${count(changes.length, "file")} ${write ? "changed" : "would change"}`
  const rest =
    left.places === 0
      ? "nothing is left over"
      : `${count(left.places, "place is", "places are")} left as ${left.places === 1 ? "it is" : "they are"}`
  console.error(`\ntailfold: ${done}, and ${rest}.`)
  const unused = unusedPackages(workspace)
  if (changes.length > 0 && !write) console.error("Run it again with --write to change the files.")
  else if (unused.length > 0)
    console.error(`These packages can be uninstalled: ${unused.join(" ")}`)
  if (changes.length > 0 && !findPackage(root).dependencies.includes("tailfold"))
    console.error("The migrated code needs tailfold: install it, and run `tailfold init`.")
  return 0
}
