import { Project } from "../project.js"
import { rewritesAlone } from "./host-kind.js"
import { findProblems, type Problems } from "./problems.js"

/**
 * How long a scan of the folders holds, for each source that it found. A scan for each file of a lint
 * run would take time by the square of the project's size.
 */
const SCAN_HOLDS_MS_PER_FILE = 1

/** Checks one file after another against a project that stays loaded. */
export class LiveCheck {
  readonly #project: Project
  #scanHoldsUntil = 0

  constructor(root: string) {
    this.#project = new Project({ root, rewritesAlone: rewritesAlone(root) })
  }

  /**
   * The problems of the project, of which those in `file` are complete. `unsaved` is its text, where
   * that is not the one on disk. Other files count as saved, since nobody tells when an edit is dropped.
   */
  async run(file: string, unsaved?: string): Promise<Problems> {
    const { modules } = this.#project
    const changed = [file, modules.unsaved?.file ?? file]
    modules.unsaved = unsaved === undefined ? undefined : { file, text: unsaved }
    const mustScan = performance.now() >= this.#scanHoldsUntil
    const build = await this.#project.build(mustScan ? undefined : changed)
    if (mustScan)
      this.#scanHoldsUntil = performance.now() + build.scan.sources.length * SCAN_HOLDS_MS_PER_FILE
    return findProblems(
      build,
      modules.sources().filter(({ source }) => source.file === file),
    )
  }
}
