import { hash } from "node:crypto"
import fs from "node:fs"
import os from "node:os"
import path from "node:path"
import { writeFiles } from "../../compiler/files/write-files.js"
import { isSourceFile } from "../../compiler/read/syntax/parse.js"
import { scopeOf } from "../../compiler/scan/scope.js"
import type { LoaderOptions, NextProject } from "./loader-context.js"

// A loader can only watch a folder to any depth, and a package's own folder holds node_modules and
// the build's output. So a new file or folder directly in it would go unnoticed. The stylesheet
// depends on a list of them instead, which is renewed whenever Next starts or compiles a macro.

export const TURBOPACK_CACHE = "node_modules/.cache/tailfold"

/** Turbopack watches nothing outside the project, and webpack nothing in node_modules. */
function layoutFileOf(root: string, bundler: LoaderOptions["bundler"]): string {
  return bundler === "turbopack"
    ? path.join(root, TURBOPACK_CACHE, "layout")
    : path.join(os.tmpdir(), `tailfold-${hash("sha256", root).slice(0, 16)}`, "layout")
}

function listLayout(project: NextProject): string {
  const scope = scopeOf(project)
  const entries = scope.roots.flatMap((root) =>
    fs
      .readdirSync(root.folder, { withFileTypes: true })
      // Next writes next-env.d.ts after it has started.
      .filter(
        (entry) => !entry.isFile() || (isSourceFile(entry.name) && !/\.d\.ts$/.test(entry.name)),
      )
      .map(({ name }) => path.join(root.folder, name))
      .filter((file) => !scope.skips(root, file)),
  )
  return hash("sha256", entries.sort().join("\n"))
}

/** Brings the list up to date, and returns its file. */
export function noteLayout(project: NextProject, { bundler }: LoaderOptions): string | undefined {
  const file = layoutFileOf(project.root, bundler)
  try {
    writeFiles(new Map([[file, listLayout(project)]]))
    return file
  } catch {
    // A read-only project gets no new folders, and the CSS pass reports a broken config.
    return undefined
  }
}
