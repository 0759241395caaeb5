import path from "node:path"
import postcss, { type Result } from "postcss"
import { type Build, requireCompiled } from "../../compiler/cascade/build.js"
import { arrange } from "../../compiler/cascade/sheet.js"
import {
  type Addition,
  insertParts,
  printAddition,
  type StylesheetOptions,
  textsOf,
} from "../../compiler/print/addition.js"
import { setAside } from "../../compiler/print/set-aside.js"
import { decodeMap, spliceMaps, withPaths } from "../../compiler/print/source-maps.js"
import {
  countLines,
  cutAtMarks,
  splice,
  textOfStretches,
  textsOfStretches,
} from "../../compiler/print/splice.js"
import type { SourceMap } from "../../compiler/rewrite/transform.js"

export interface CssText {
  code: string
  /** A source map, as JSON. */
  map?: string
  /** If the text is to be `divided`: the same, in the texts that it was written in. */
  texts?: string[]
}

export interface CssTextOptions extends StylesheetOptions {
  divided?: boolean
  /** The source map of the text that is given. */
  previousMap?: object | string
  /** Takes the compiled classes through the steps that the host's stylesheet has already been through. */
  process?: (addition: Addition) => Promise<Addition>
}

/**
 * Whether some text has a rule for each of a build's classes, as it does after tailfold/postcss. The
 * layers would not tell, since a precompiled library declares them too.
 */
export function holdsClasses(text: string, build: Build): boolean {
  const present = new Set(text.match(/\.tf[0-9a-z]+/g))
  if (present.size === 0) return false
  const { sheet } = requireCompiled(build)
  return [arrange(sheet), ...sheet.libraries].every(({ rules }) =>
    rules.every(({ selectors }) =>
      selectors.every(({ compiled }) => !compiled || present.has(`.${compiled.list.name}`)),
    ),
  )
}

/** Puts the classes into what PostCSS has printed for `file`. Parsing them would take far longer. */
export function joinAddition(
  { css, map }: Pick<Result, "css"> & Partial<Pick<Result, "map">>,
  file: string,
  addition: Addition,
): { code: string; map?: object; texts(): string[] } {
  // Splitting a long text into lines takes time too.
  if (!map && !addition.placeholders)
    return { code: `${css}\n${addition.css}`, texts: () => [`${css}\n`].concat(textsOf(addition)) }
  const lines = (addition.placeholders && addition.printed) || {
    parts: [],
    rest: { text: addition.css, start: 0, end: countLines(addition.css) + 1 },
  }
  const stretches = splice(cutAtMarks(css), lines)
  const code = textOfStretches(stretches)
  const texts = (): string[] => textsOfStretches(stretches)
  if (!map) return { code, texts }
  const own = addition.map ? (JSON.parse(addition.map) as SourceMap) : undefined
  const sources = own?.sources.map((source) =>
    path.resolve(path.dirname(addition.from), source).replaceAll(path.sep, "/"),
  )
  const maps = {
    host: decodeMap(withPaths(map.toJSON(), file)),
    addition: decodeMap(own && { ...own, sources }),
  }
  return { code, texts, map: spliceMaps(maps, stretches) }
}

/** Adds a build's classes to the text of Tailwind's finished stylesheet, or throws the build's errors. */
export async function addToText(
  code: string,
  file: string,
  build: Build,
  options: CssTextOptions,
): Promise<CssText> {
  const { sourceMap, previousMap, process } = options
  // Pruning looks at every utility, and a source map has to know where each is.
  const abridged =
    sourceMap || options.prune ? undefined : setAside(code, requireCompiled(build).sheet)
  const stylesheet = postcss.parse(abridged?.css ?? code, {
    from: file,
    // Without a map of its own, PostCSS looks for one in the text.
    map: sourceMap && (previousMap ? { prev: previousMap } : {}),
  })
  const printed = printAddition(stylesheet, build, options)
  const addition = insertParts(stylesheet, { ...printed, ...(await process?.(printed)) })
  const host = sourceMap
    ? stylesheet.toResult({ to: file, map: { inline: false, annotation: false } })
    : { css: abridged?.restore(String(stylesheet)) ?? String(stylesheet) }
  const joined = joinAddition(host, file, addition)
  const text: CssText = { code: joined.code, map: joined.map && JSON.stringify(joined.map) }
  return options.divided ? { ...text, texts: joined.texts() } : text
}
