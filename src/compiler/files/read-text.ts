import fs from "node:fs"
import { messageOf } from "../errors/diagnostic.js"
import { failureIn } from "../errors/tailfold-error.js"

export interface Text {
  text: string
  /** The name of the file's encoding, when that is not UTF-8. `text` is then a best guess. */
  foreignEncoding?: string
}

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true })

/** UTF-16 and UTF-32 show in their BOM or, since code starts with ASCII, in their zero bytes. */
function decode(bytes: Buffer): Text {
  const [first, second] = bytes
  const little = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0)
  const big = (first === 0xfe && second === 0xff) || first === 0
  if (bytes.length > 1 && (little || big)) {
    const text = new TextDecoder(little ? "utf-16le" : "utf-16be").decode(bytes)
    const wide = text.includes("\0")
    return { text: text.replaceAll("\0", ""), foreignEncoding: wide ? "UTF-32" : "UTF-16" }
  }
  try {
    return { text: utf8.decode(bytes) }
  } catch {
    return {
      // This is what a bundler reads, so both passes see the same names at the same offsets.
      text: bytes.toString("utf8"),
      foreignEncoding: "a legacy code page such as Windows-1252 or Shift JIS",
    }
  }
}

/** Reads a file of any encoding, BOM included. Returns `undefined` when there is no such file. */
export function readText(file: string): Text | undefined {
  return reading(file, () => {
    // Node reads UTF-8 in one native call. Any other encoding leaves one of these two in the text.
    const text = fs.readFileSync(file, "utf8")
    return /[\0\uFFFD]/.test(text) ? decode(fs.readFileSync(file)) : { text }
  })
}

export function readBytes(file: string): Buffer | undefined {
  return reading(file, () => fs.readFileSync(file))
}

const PIECE = 1 << 22
const OVERLAP = 1024

/** Whether some piece of a file passes a test. It holds little in memory, whatever the file's size. */
export function somePiece(file: string, test: (text: string) => boolean): boolean | undefined {
  return reading(file, () => {
    const descriptor = fs.openSync(file, "r")
    const buffer = Buffer.alloc(PIECE + OVERLAP)
    try {
      for (let position = 0; ; position += PIECE) {
        const length = fs.readSync(descriptor, buffer, { position })
        if (test(decode(buffer.subarray(0, length)).text)) return true
        if (length <= PIECE) return false
      }
    } finally {
      fs.closeSync(descriptor)
    }
  })
}

function reading<Result>(file: string, read: () => Result): Result | undefined {
  try {
    return read()
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    if (code === "ENOENT" || code === "ENOTDIR") return undefined
    throw failureIn(
      file,
      `This file cannot be read (${code ?? messageOf(error)}).`,
      'Check its permissions, or list it under "exclude" in the "tailfold" key of package.json.',
    )
  }
}

/** Bundlers read UTF-8 only, so a file that matters to the build is refused in other encodings. */
export function requireUtf8(file: string, { text, foreignEncoding }: Text): string {
  if (foreignEncoding === undefined) return text
  throw failureIn(file, `This file is saved in ${foreignEncoding}, not UTF-8.`, "Save it as UTF-8.")
}

/** The text of a UTF-8 file without its BOM, or `undefined` when there is no such file. */
export function readUtf8(file: string): string | undefined {
  const read = readText(file)
  return read && requireUtf8(file, read).replace(/^\uFEFF/, "")
}
