import { hash } from "node:crypto"
import fs from "node:fs"
import path from "node:path"
import v8 from "node:v8"
import { findPackage, type Package } from "../config/package.js"
import { stampOf } from "../files/paths.js"
import { readUtf8 } from "../files/read-text.js"
import { obtain } from "../maps.js"
import { FALSE, TRUE, UNDEFINED, UNKNOWN } from "./expression.js"
import type { Module } from "./module.js"

/** All files share these objects, and the analysis tells values apart by their identity. */
const SHARED = [UNKNOWN, UNDEFINED, FALSE, TRUE]
const SEAL_LENGTH = 64

/** Puts this process's shared objects in the place of their `copies`. */
function share(module: Module, copies: object[]): Module {
  const reached = new Set<object>([module])
  const visit = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value
    const index = copies.indexOf(value)
    if (index === -1) reached.add(value)
    return SHARED[index] ?? value
  }
  for (const each of reached) {
    if (each instanceof Map) for (const [key, value] of each) each.set(visit(key), visit(value))
    else if (Array.isArray(each))
      for (let at = 0; at < each.length; at++) each[at] = visit(each[at])
    else {
      const fields = each as Record<string, unknown>
      for (const key in fields) fields[key] = visit(fields[key])
    }
  }
  return module
}

/**
 * Keeps each file's module on disk, for processes that start while a dev server runs. An entry is
 * sealed with a hash of itself and of all that it was made from, and is ignored unless that fits.
 */
export class SummaryCache {
  readonly #folder: string
  readonly #release: string
  readonly #settings = new WeakMap<Package, string>()

  /** `mode` tells apart the ways in which one file may be read. */
  constructor(folder: string, mode: string) {
    this.#folder = path.join(folder, hash("sha256", mode).slice(0, 8))
    const { version } = findPackage(import.meta.dirname)
    // A linked checkout changes under one version, and messages name files from the working directory.
    this.#release = [version, stampOf(import.meta.filename), process.version, process.cwd()].join()
  }

  #keyOf(file: string, text: string, owner: Package): string {
    const settings = obtain(this.#settings, owner, () => {
      const mappings = owner.aliases?.files.map((each) => [each, readUtf8(each)])
      return hash("sha256", JSON.stringify([this.#release, owner.source, mappings]))
    })
    return hash("sha256", [settings, file, text].join("\0"))
  }

  /** The module of a text, from the disk or else from `read`. */
  obtain(
    file: string,
    text: string,
    owner: Package,
    read: () => Module | undefined,
  ): Module | undefined {
    const entry = path.join(this.#folder, hash("sha256", file).slice(0, 24))
    const key = this.#keyOf(file, text, owner)
    const sealOf = (payload: Buffer): string => hash("sha256", key + hash("sha256", payload))
    try {
      const stored = fs.readFileSync(entry)
      const payload = stored.subarray(SEAL_LENGTH)
      if (stored.toString("latin1", 0, SEAL_LENGTH) === sealOf(payload))
        return share(...(v8.deserialize(payload) as [Module, object[]]))
    } catch {
      // The file is read instead.
    }
    const module = read()
    if (!module?.usage || module.diagnostics.length > 0) return module
    try {
      const payload = v8.serialize([module, SHARED])
      fs.mkdirSync(this.#folder, { recursive: true })
      // Half an entry, or a mix of two processes' entries, fails its seal.
      fs.writeFileSync(entry, Buffer.concat([Buffer.from(sealOf(payload)), payload]))
    } catch {
      // A project that cannot be written to is only slower.
    }
    return module
  }
}
