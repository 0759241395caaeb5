import { type ChildProcess, fork } from "node:child_process"
import path from "node:path"
import { findPackage } from "../../../compiler/config/package.js"
import { failureIn } from "../../../compiler/errors/tailfold-error.js"
import { obtain } from "../../../compiler/maps.js"
import { type FileVerdict, verdictKey } from "../../../compiler/read/aliased/file-verdict.js"
import type { Bundle } from "../../../compiler/split/bundle.js"
import { forkOptions } from "../../shared/fork-options.js"
import type { PassesOptions } from "../../shared/passes.js"
import type { CssStep, Script, Steps, Stylesheet, StylesheetRequest } from "../steps.js"
import { Channel } from "./channel.js"
import type { Rewritten } from "./main.js"

interface Child {
  process: ChildProcess
  channel: Channel
  /** Asked for at once, so that no module has to wait for its own while the child prints a stylesheet. */
  verdicts?: Promise<Map<string, FileVerdict>>
}

/**
 * Runs the compiler beside the bundler, whose plugins all share one thread. The child process starts
 * when it is first needed, keeps Vite alive only while it works, and holds nothing that cannot be made again.
 */
export class StepsInChild implements Steps {
  readonly #options: PassesOptions
  readonly #wantsMaps: boolean
  #child: Child | undefined
  #calls = 0
  #endsWhenIdle = false
  /** The child sends these as it reads, since it answers no call until it has read all. */
  readonly #rewritten = new Map<string, Rewritten>()
  readonly #awaited = new Map<string, (() => void)[]>()
  #reading: Promise<void> | undefined

  constructor(options: PassesOptions, wantsMaps: boolean) {
    this.#options = options
    this.#wantsMaps = wantsMaps
  }

  #spawn(): Child {
    const child = fork(path.join(import.meta.dirname, "main.bundle.js"), {
      ...forkOptions(),
      serialization: "advanced",
    })
    // A message that cannot be sent is followed by the child's exit.
    const channel = new Channel((message) => child.send(message, () => {}))
    const lose = (reason: string): void => {
      if (this.#child?.process === child) this.#child = undefined
      const hint =
        "Look above for what it printed. A Tailwind plugin may have ended it, or memory ran out."
      channel.abandon(
        failureIn(undefined, `The process in which tailfold compiles ${reason}.`, hint),
      )
    }
    child.on("message", channel.receive)
    child.on("error", (error) => lose(`cannot be started: ${error.message}`))
    child.on("exit", (code, signal) => lose(`has ended with ${signal ?? `code ${code}`}`))
    const { resolveCss, resolveJs, ...options } = this.#options
    const keep = (batch: Rewritten[]): void => {
      for (const rewritten of batch) {
        this.#rewritten.set(rewritten.file, rewritten)
        for (const wake of this.#awaited.get(rewritten.file) ?? []) wake()
      }
    }
    // If this fails, so does the call that follows it.
    channel.call("open", [options, this.#wantsMaps, resolveCss, resolveJs, keep]).catch(() => {})
    return { process: child, channel }
  }

  #run<Name extends keyof Steps>(
    name: Name,
    ...args: Parameters<Steps[Name]>
  ): Promise<Awaited<ReturnType<Steps[Name]>>> {
    return this.#call("run", [name, ...args])
  }

  async #call<Result>(name: string, args: unknown[]): Promise<Result> {
    this.#child ??= this.#spawn()
    const { process, channel } = this.#child
    this.#calls++
    process.ref()
    process.channel?.ref()
    try {
      return await channel.call<Result>(name, args)
    } finally {
      this.#calls--
      this.#rest()
    }
  }

  #rest(): void {
    if (this.#calls > 0) return
    this.#child?.process.unref()
    this.#child?.process.channel?.unref()
    if (!this.#endsWhenIdle) return
    this.#endsWhenIdle = false
    this.#child?.process.kill()
    this.#child = undefined
  }

  /** Ends the child once it is idle. A build that still goes on gets a new one. */
  close(): void {
    this.#endsWhenIdle = true
    this.#rest()
  }

  invalidateAll(): Promise<void> {
    if (this.#child) this.#child.verdicts = undefined
    return this.#run("invalidateAll")
  }

  start(): Promise<void> {
    this.#reading = this.#run("start").catch(() => {})
    return this.#reading
  }

  async verdictOf(file: string): Promise<FileVerdict> {
    this.#child ??= this.#spawn()
    this.#child.verdicts ??= this.#call("verdicts", [])
    return (await this.#child.verdicts).get(file) ?? this.#run("verdictOf", file)
  }

  async compile(
    code: string,
    file: string,
    wantsMap: boolean,
    verdict?: FileVerdict,
  ): Promise<Script | null> {
    if (!this.#rewritten.has(file)) {
      const sent = new Promise<void>((wake) => obtain(this.#awaited, file, () => []).push(wake))
      await Promise.race([sent, this.#reading ?? this.start()])
    }
    const ready = this.#rewritten.get(file)
    // The CSS pass knows files by their real paths, so there are no links to resolve.
    const fits =
      ready?.text === code &&
      ready.stamp === findPackage(path.dirname(file)).stamp &&
      (this.#wantsMaps || !wantsMap) &&
      !(verdict && verdictKey(verdict))
    return fits ? ready.script : this.#run("compile", code, file, wantsMap, verdict)
  }

  isAdopted(file: string): Promise<boolean> {
    return this.#run("isAdopted", file)
  }

  addClasses(request: StylesheetRequest, step: CssStep): Promise<Stylesheet | undefined> {
    return this.#run("addClasses", request, step)
  }

  prepareSplit(file: string, bases: string[]): Promise<void> {
    return this.#run("prepareSplit", file, bases)
  }

  split(file: string, bundle: Bundle): ReturnType<Steps["split"]> {
    return this.#run("split", file, bundle)
  }

  describeMissingEntry(): Promise<string> {
    return this.#run("describeMissingEntry")
  }

  placeOfUnused(names: string[]): Promise<string | undefined> {
    return this.#run("placeOfUnused", names)
  }
}
