import type { Program } from "@babel/types"
import { onFirstUse } from "../../files/on-first-use.js"
import { once } from "../../maps.js"
import { fromEstree } from "./estree.js"

export type Language = "jsx" | "ts" | "tsx"

type ParseResult = { errors: unknown[]; program: string; module: unknown; comments: unknown }

/** The part of oxc's binding that is used here. Its wrapper would also load a visitor, and rebuild regular expressions. */
interface Oxc {
  parseSync(
    file: string,
    code: string,
    options: { lang: Language; sourceType: "unambiguous"; preserveParens: boolean },
  ): ParseResult
}

const loadOxc = onFirstUse<Oxc>("oxc-parser/src-js/bindings")

/** Nothing on a platform that has no binary, or where optional dependencies were left out. */
const findOxc = once((): Oxc | undefined => {
  try {
    return loadOxc()
  } catch {
    return undefined
  }
})

/** Each field is a getter that holds native memory until it is read, so all of them are. */
function takeFields({ errors, program, module, comments }: ParseResult): ParseResult {
  return { errors, program, module, comments }
}

// oxc has no limit on depth, and ends the process when its stack is full. A level that one of these
// signs opens takes up to 2.4 kB, and any other character 100 bytes. A worker thread has 4 MB.
const OPENS_LEVEL = /[([{<?=]|\*\*|\b(?:new|await|yield|do)\b/g
const MOST_LEVELS = 1500
const LONGEST = 40_000

function fitsStack(code: string): boolean {
  if (code.length <= MOST_LEVELS) return true
  return code.length <= LONGEST && (code.match(OPENS_LEVEL)?.length ?? 0) <= MOST_LEVELS
}

/** oxc does not decode the entities of JSX. Those in text do not matter, but an attribute may hold classes. */
function hasEntityInString(code: string, json: string): boolean {
  return /&#?\w+;/.test(code) && /"type":"Literal","value":"(?:[^"\\]|\\.)*?&#?\w+;/.test(json)
}

/** Nothing if the code is left to Babel: for an error, for Flow, or for what oxc would read otherwise. */
export function parseNatively(code: string, lang: Language, offset: number): Program | undefined {
  if (!fitsStack(code) || /\p{Surrogate}/u.test(code)) return undefined
  const options = { lang, sourceType: "unambiguous", preserveParens: false } as const
  const result = findOxc()?.parseSync("source", code, options)
  if (!result) return undefined
  const { errors, program } = takeFields(result)
  if (errors.length > 0 || hasEntityInString(code, program)) return undefined
  return fromEstree(JSON.parse(program).node, lang !== "jsx", offset)
}
