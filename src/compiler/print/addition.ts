import path from "node:path"
import postcss, { type AtRule, type Node, type Root } from "postcss"
import { type Build, requireCompiled } from "../cascade/build.js"
import { GROUND_LAYER } from "../cascade/layers.js"
import type { Rule } from "../cascade/rules.js"
import { arrange, type Sheet } from "../cascade/sheet.js"
import type { Scanned } from "../reach/mentions.js"
import type { SourceMap } from "../rewrite/transform.js"
import { isLayer } from "../tailwind/placement.js"
import type { Tailwind } from "../tailwind/tailwind.js"
import { declareLayers } from "./host-layers.js"
import { readHostRules } from "./host-rules.js"
import { fillParts, plainUtilitiesIn, planParts } from "./interleave.js"
import { type Present, type PrintedSheet, printSheet } from "./print.js"
import { pruneUtilities } from "./prune.js"
import { exposeInitialValues } from "./shadow-root.js"
import { markPlaceholders } from "./splice.js"
import { widenHostRules } from "./widen.js"

export interface StylesheetOptions {
  sourceMap: boolean
  /** Give each class a selector of its own, for the source map. Default: if there is one. */
  mapped?: boolean
  /** Drop the plain utilities that Tailwind found only inside macros. */
  prune?: Scanned | false
  /** For production: the classes to leave out. */
  unused?: Set<string>
  /** Run Tailwind's minifier on the compiled classes. Default: if the stylesheet is minified. */
  minify?: boolean
}

/** The compiled classes, as they go into Tailwind's stylesheet. */
export interface Addition {
  css: string
  /** A source map, as JSON. */
  map: string | undefined
  /** The path that the CSS goes by. No such file exists. */
  from: string
  /** Where its parts go. Without these, all of it goes at the end. */
  placeholders?: AtRule[]
  /** The classes as they were printed, before any other step. */
  printed?: PrintedSheet
}

/** The CSS of an addition, as the texts that it was written in. */
export const textsOf = ({ css, printed }: Addition): string[] =>
  css === printed?.css ? printed.texts : [css]

function isMinified(stylesheet: Root): boolean {
  const block = stylesheet.nodes.find((node) => node.type === "atrule" && node.nodes?.length)
  return block?.raws.between === "" && !block.raws.after
}

const isUnconditional = ({ parent }: Node): boolean =>
  parent?.type === "root" || (isLayer(parent as Node) && isUnconditional(parent as Node))

function presentIn(root: Root): Present {
  const present: Present = { variables: new Set(), globals: new Set() }
  root.walk((node) => {
    if (node.type === "atrule" && /^(?:property|keyframes)$/.test(node.name))
      present.globals.add(`@${node.name} ${node.params}`)
    const isTheme = node.type === "rule" && /^:root,\s*:host$|^:host,\s*:root$/.test(node.selector)
    if (isTheme && isUnconditional(node))
      for (const child of node.nodes) if (child.type === "decl") present.variables.add(child.prop)
  })
  return present
}

/** Declares what a sheet needs in Tailwind's stylesheet, and tells what that has already. */
export function makeRoomFor(sheet: Sheet, stylesheet: Root): Present {
  const present = presentIn(stylesheet)
  declareLayers(stylesheet, sheet)
  if (sheet.shadowRoot) exposeInitialValues(stylesheet)
  return present
}

/** The sheet of a build without some classes. Throws the build's errors. */
export function sheetWithout(build: Build, unused: Set<string> | undefined): Sheet {
  const { sheet } = requireCompiled(build)
  return unused?.size
    ? { ...sheet, classes: sheet.classes.filter(({ list }) => !unused.has(list.name)) }
    : sheet
}

/** Readies Tailwind's finished stylesheet and prints what it lacks, or throws the build's errors. */
export function printAddition(
  stylesheet: Root,
  build: Build,
  options: StylesheetOptions,
): Addition {
  const sheet = sheetWithout(build, options.unused)
  const { tailwind } = sheet
  const minify = options.minify ?? isMinified(stylesheet)
  let host = readHostRules(stylesheet, tailwind)
  if (options.prune) host = pruneUtilities(host, build, options.prune)
  const interleaves = sheet.layer === "utilities"
  const { rules, tests } = arrange(
    sheet,
    interleaves ? plainUtilitiesIn(host, tailwind) : undefined,
  )
  widenHostRules(host, tailwind, (widen) => widen(tests))
  const present = makeRoomFor(sheet, stylesheet)
  const isGrounded = ({ layer }: Rule): boolean => layer === GROUND_LAYER
  const parts = interleaves
    ? planParts(stylesheet, host, rules.filter(isGrounded), tailwind)
    : undefined
  const printed = printSheet(sheet, {
    present,
    mapped: options.mapped ?? options.sourceMap,
    rules: parts ? rules.filter((rule) => !isGrounded(rule)) : rules,
    parts: parts?.map((part) => part.rules),
  })
  const addition = {
    css: printed.css,
    printed,
    map: options.sourceMap ? JSON.stringify(printed.sourceMap()) : undefined,
    // Beside the entry, so that hosts resolve `url()` as they do for plain utilities.
    from: `${tailwind.loaded.entry}.tailfold.css`,
    placeholders: parts?.map(({ placeholder }) => placeholder),
  }
  return minify ? minifyCss(tailwind, addition) : addition
}

export function minifyCss({ loaded }: Tailwind, addition: Addition): Addition {
  const { css, map, from } = addition
  // Early 4.1 releases return only the text.
  const result: string | { code: string; map?: string } = loaded.node.optimize(css, {
    file: from,
    minify: true,
    map,
  })
  if (typeof result === "string") return { ...addition, css: result, map: undefined }
  const minified = result.map ? (JSON.parse(result.map) as SourceMap) : undefined
  // Lightning CSS takes the leading slash off each path.
  if (minified) minified.sources = minified.sources.map((source) => path.resolve("/", source))
  return { ...addition, css: result.code, map: minified && JSON.stringify(minified) }
}

/** Puts all of an addition into the stylesheet that it was printed for. */
export function insertAddition(stylesheet: Root, { css, map, from, placeholders }: Addition): void {
  const printed = postcss.parse(css, { from, map: map ? { prev: map } : false })
  fillParts(stylesheet, printed, placeholders ?? [])
}

/** Inserts as much of an addition as has to be parsed, and returns what is left to be spliced in as text. */
export function insertParts(stylesheet: Root, addition: Addition): Addition {
  if (!addition.placeholders) return addition
  if (addition.css === addition.printed?.css) {
    markPlaceholders(addition.placeholders)
    return addition
  }
  insertAddition(stylesheet, addition)
  return { css: "", map: undefined, from: addition.from }
}
