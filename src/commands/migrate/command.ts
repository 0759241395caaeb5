import fs from "node:fs"
import { styleText } from "node:util"
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff"
import { findPackage } from "../../compiler/config/package.js"
import {
  type Diagnostic,
  displayPath,
  errorAt,
  formatDiagnostic,
} from "../../compiler/errors/diagnostic.js"
import { sortDiagnostics } from "../../compiler/errors/tailfold-error.js"
import { isInside } from "../../compiler/files/paths.js"
import { writeFiles } from "../../compiler/files/write-files.js"
import { compareText } from "../../compiler/maps.js"
import { requireFolder } from "../folder.js"
import { count } from "../report.js"
import { requireCleanTree } from "./git.js"
import { type Migration, migrate } from "./migrate.js"
import { unusedPackages } from "./packages.js"
import type { Note } from "./workspace.js"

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

function diagnosticsOfKind(
  { workspace, notes }: Migration,
  kind: Note["kind"],
  written: boolean,
): Diagnostic[] {
  const located = notes
    .filter((note) => note.kind === kind)
    .map(({ place, reason, hint }) =>
      errorAt(workspace.locate(place, written ? "after" : "before"), reason, hint),
    )
  const faults = [...workspace.faults]
    .filter(([file]) => kind === "left" && isInside(workspace.root, file))
    .map(([, fault]) => ({ ...fault, hint: "The file can be migrated once it can be read." }))
  return sortDiagnostics([...located, ...faults])
}

export async function migrateCommand(dir: string, flags: Flags): Promise<number> {
  const root = requireFolder(
    dir,
    "Name the folder that holds the sources, as in `tailfold migrate src`.",
  )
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
  const checks = diagnosticsOfKind(migration, "check", write)
  const left = diagnosticsOfKind(migration, "left", write)
  for (const [title, diagnostics] of [
    ["Converted, and worth a look:", checks],
    ["Left as it is:", left],
  ] as const)
    if (diagnostics.length > 0)
      console.error(`\n${[title, ...diagnostics.map(formatDiagnostic)].join("\n\n")}`)

  const done =
    changes.length === 0
      ? "nothing to change"
      : `${count(changes.length, "file")} ${write ? "changed" : "would change"}`
  const rest =
    left.length === 0
      ? "nothing is left over"
      : `${count(left.length, "place is", "places are")} left as ${left.length === 1 ? "it is" : "they are"}`
  console.error(`\ntailfold: ${done}, and ${rest}.`)
  const unused = unusedPackages(workspace)
  if (changes.length > 0 && !write) console.error("Run it again with --write to change the files.")
  else if (unused.length > 0)
    console.error(`These packages can be uninstalled: ${unused.join(" ")}`)
  if (changes.length > 0 && !findPackage(root).dependencies.includes("tailfold"))
    console.error("The migrated code needs tailfold: install it, and run `tailfold init`.")
  return 0
}
