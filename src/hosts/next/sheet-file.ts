import { createHash } from "node:crypto"
import path from "node:path"
import { findPackage } from "../../compiler/config/package.js"
import { unlessInvalid } from "../../compiler/errors/tailfold-error.js"
import { writeFiles } from "../../compiler/files/write-files.js"
import { askChild } from "./child/client.js"
import type { LoaderContext } from "./loader-context.js"

/** Whether an app's production build is split. */
export function wantsSplit(root: string): boolean {
  // The CSS pass reports a broken package.json.
  return unlessInvalid(() => findPackage(root).config.split) ?? false
}

/**
 * Every sheet is an import of this one file, with a query, and the loader gives the text. Turbopack's cache
 * would miss files that are written during a build.
 */
export const SHEET_FILE = path.join("node_modules", ".cache", "tailfold", "sheet.css")

export function createSheetFile(root: string): string {
  const file = path.join(root, SHEET_FILE)
  writeFiles(new Map([[file, "/* tailfold puts the rules of a route here. */\n"]]))
  return file
}

/** A query can hold few of the signs in a route's path. */
export const keyOfRoute = (name: string): string =>
  `route=${createHash("sha256").update(name).digest("hex").slice(0, 16)}`

/** The text of a route's sheet, if it has one. */
export async function askForSheet(context: LoaderContext, key: string): Promise<{ css?: string }> {
  const input = { content: key }
  return (
    (await askChild("sheet", context, input)) ??
    (await import("./split.js")).sheetOf(context, input)
  )
}
