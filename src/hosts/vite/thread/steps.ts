import { SHARE_ENV, Worker } from "node:worker_threads"
import { packageOfFile } from "../../../compiler/config/package.js"
import { obtain } from "../../../compiler/maps.js"
import type { ProjectOptions } from "../../../compiler/project.js"
import type { CssStep, Script, Steps, Stylesheet, StylesheetRequest } from "../steps.js"
import { Channel } from "./channel.js"
import type { Rewritten } from "./worker.js"

/** Most of what the CSS pass allocates lives for one file, which Node's default does not allow for. */
const YOUNG_GENERATION_MB = 96

/**
 * Runs the compiler beside the bundler, whose plugins all share one thread. The worker starts when it
 * is first needed, keeps no process alive while it is idle, and holds nothing that cannot be made again.
 */
export class StepsInThread implements Steps {
  readonly #options: ProjectOptions
  readonly #wantsMaps: boolean
  #thread: { worker: Worker; channel: Channel } | undefined
  #calls = 0
  #endsWhenIdle = false
  /** The worker sends these as it reads, since it answers no call until it has read all. */
  readonly #rewritten = new Map<string, Rewritten>()
  readonly #awaited = new Map<string, (() => void)[]>()
  #reading: Promise<void> | undefined

  constructor(options: ProjectOptions, wantsMaps: boolean) {
    this.#options = options
    this.#wantsMaps = wantsMaps
  }

  #spawn(): { worker: Worker; channel: Channel } {
    const worker = new Worker(new URL("./worker.js", import.meta.url), {
      // Some of Node's flags, such as --input-type, would keep a worker from starting.
      execArgv: [],
      env: SHARE_ENV,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    })
    const channel = new Channel(worker)
    const lose = (error: Error): void => {
      if (this.#thread?.worker === worker) this.#thread = undefined
      channel.abandon(error)
    }
    worker.on("message", channel.receive).on("error", lose)
    worker.on("exit", (code) =>
      lose(
        new Error(
          `tailfold's thread ended with code ${code}. A Tailwind plugin may have ended it.`,
        ),
      ),
    )
    const { resolveCss, resolveJs, ...options } = this.#options
    const keep = (rewritten: Rewritten): void => {
      this.#rewritten.set(rewritten.file, rewritten)
      for (const wake of this.#awaited.get(rewritten.file) ?? []) wake()
    }
    // If this fails, so does the call that follows it.
    channel.call("open", [options, this.#wantsMaps, resolveCss, resolveJs, keep]).catch(() => {})
    return { worker, channel }
  }

  async #run<Name extends keyof Steps>(
    name: Name,
    ...args: Parameters<Steps[Name]>
  ): Promise<Awaited<ReturnType<Steps[Name]>>> {
    this.#thread ??= this.#spawn()
    const { worker, channel } = this.#thread
    this.#calls++
    worker.ref()
    try {
      return await channel.call<never>("run", [name, ...args])
    } finally {
      this.#calls--
      this.#rest()
    }
  }

  #rest(): void {
    if (this.#calls > 0) return
    this.#thread?.worker.unref()
    if (!this.#endsWhenIdle) return
    this.#endsWhenIdle = false
    void this.#thread?.worker.terminate()
    this.#thread = undefined
  }

  /** Ends the worker once it is idle. A build that still goes on gets a new one. */
  close(): void {
    this.#endsWhenIdle = true
    this.#rest()
  }

  invalidateAll(): Promise<void> {
    return this.#run("invalidateAll")
  }

  start(): Promise<void> {
    this.#reading = this.#run("start").catch(() => {})
    return this.#reading
  }

  async compile(code: string, file: string, wantsMap: boolean): Promise<Script | null> {
    if (!this.#rewritten.has(file)) {
      const sent = new Promise<void>((wake) => obtain(this.#awaited, file, () => []).push(wake))
      await Promise.race([sent, this.#reading ?? this.start()])
    }
    const ready = this.#rewritten.get(file)
    const fits =
      ready?.text === code &&
      ready.stamp === packageOfFile(file).stamp &&
      (this.#wantsMaps || !wantsMap)
    return fits ? ready.script : this.#run("compile", code, file, wantsMap)
  }

  isAdopted(file: string): Promise<boolean> {
    return this.#run("isAdopted", file)
  }

  addClasses(request: StylesheetRequest, step: CssStep): Promise<Stylesheet | undefined> {
    return this.#run("addClasses", request, step)
  }

  describeMissingEntry(): Promise<string> {
    return this.#run("describeMissingEntry")
  }

  placeOfUnused(names: string[]): Promise<string | undefined> {
    return this.#run("placeOfUnused", names)
  }
}
