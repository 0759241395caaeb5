import { hash } from "node:crypto"
import path from "node:path"
import type { Node } from "@babel/types"
import { keepPattern } from "../config/config.js"
import { findPackage, type Package } from "../config/package.js"
import { realPath } from "../files/paths.js"
import { ancestorsOf, type Tree } from "./tree.js"

/** Everything outside a file's text that its class names depend on. */
export interface Naming {
  salt: string
  hashLength: number
  keep: RegExp[]
}

/** The package whose name and options a file's classes follow, however the file was reached. */
export function packageOfFile(file: string): Package {
  return findPackage(path.dirname(realPath(file)))
}

/** A library's names depend on its version too, so that two versions can share a page. */
export function namingOf({ name, version, config }: Package, library = false): Naming {
  return {
    salt: library ? `${name}@${version}` : name,
    hashLength: config.hashLength,
    keep: config.keep.map(keepPattern),
  }
}

export function hashName(identity: string, length: number): string {
  const number = BigInt(`0x${hash("sha256", identity).slice(0, 24)}`)
  return `tf${number.toString(36).padStart(length, "0").slice(-length)}`
}

/**
 * The names of the declarations around a node. Equal lists in different components need different
 * classes, or the order that one of them asks for would be forced on the other.
 */
export function declarationPath(tree: Tree, node: Node): string {
  const names: string[] = []
  for (const ancestor of ancestorsOf(tree, node)) {
    const { id } = ancestor as { id?: Node | null }
    if (id?.type === "Identifier") names.push(id.name)
  }
  return names.join(" ")
}
