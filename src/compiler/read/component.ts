import type { Program } from "@babel/types"
import { type Diagnostic, errorAt, type Source, type Span } from "../errors/diagnostic.js"
import { eachName } from "./scope.js"

// Vue, Svelte and Astro files. Their scripts are read in place, so every offset is the file's own.

export function isComponentFile(file: string): boolean {
  return /\.(?:vue|svelte|astro)$/.test(file)
}

export interface Script extends Span {
  /** The extension that a file with this code would have. */
  language: string
}

const ATTRIBUTES = String.raw`((?:\s(?:"[^"]*"|'[^']*'|[^"'>])*?)?)`
/** Comments and `<svelte:head>` are matched so that the scripts inside them are passed over. */
const BLOCK = new RegExp(
  `<!--[^]*?-->|<svelte:head>[^]*?</svelte:head>|(<(script|style)${ATTRIBUTES}(?:/>|>))`,
  "g",
)
const FRONT_MATTER = /^((?:\s|<!--[\s\S]*?-->)*---)([\s\S]*?)\n[ \t]*---/

interface Block extends Span {
  tag: string
  attributes: string
}

/** The contents of the `<script>` and `<style>` elements from an offset on, and the comments. */
function blocksOf(text: string, from: number): Block[] {
  const blocks: Block[] = []
  BLOCK.lastIndex = from
  for (let match = BLOCK.exec(text); match; match = BLOCK.exec(text)) {
    const [whole, open, tag = "", attributes = ""] = match
    if (whole.startsWith("<!--"))
      blocks.push({ tag, attributes, start: match.index, end: BLOCK.lastIndex })
    if (!open || open.endsWith("/>")) continue
    const start = BLOCK.lastIndex
    const end = text.indexOf(`</${tag}`, start)
    BLOCK.lastIndex = end === -1 ? text.length : end
    blocks.push({ tag, attributes, start, end: BLOCK.lastIndex })
  }
  return blocks
}

function frontMatterOf({ file, text }: Source): Script | undefined {
  const [, fence, code] = (file.endsWith(".astro") && FRONT_MATTER.exec(text)) || []
  if (fence === undefined || code === undefined) return undefined
  return { start: fence.length, end: fence.length + code.length, language: "ts" }
}

/** The scripts that share the component's scope. The one that the other can see comes first. */
export function scriptsOf(source: Source): Script[] {
  const { file, text } = source
  if (file.endsWith(".astro")) return [frontMatterOf(source) ?? []].flat()
  const isInner = ({ attributes }: Block): number =>
    Number(file.endsWith(".vue") ? /\ssetup\b/.test(attributes) : !/\bmodule\b/.test(attributes))
  return blocksOf(text, 0)
    .filter(
      ({ tag, attributes }) =>
        tag === "script" && !/\stype=["']?[\w/+]*(?:json|html|template)/.test(attributes),
    )
    .sort((a, b) => isInner(a) - isInner(b))
    .map(({ start, end, attributes }) => {
      const language = /\slang=["']?(tsx?|jsx|typescript)\b/.exec(attributes)?.[1] ?? "js"
      return { start, end, language: language === "typescript" ? "ts" : language }
    })
}

const blank = (text: string): string => " ".repeat(text.length)

/** Blanks out all of some markup but its expressions, so that prose is never taken for code. */
function expressionsIn(markup: string, isVue: boolean): string {
  if (isVue) {
    const code = /(\{\{[\s\S]*?\}\}|\s(?:[:@#]|v-)[^\s="'<>]*\s*=\s*(?:"[^"]*"|'[^']*'))|[\s\S]/g
    return markup.replace(code, (_, expression?: string) => expression ?? " ")
  }
  let depth = 0
  return markup.replace(/[{}]|[^{}]+/g, (part) => {
    if (part === "{") depth++
    else if (part === "}") depth = Math.max(0, depth - 1)
    else if (depth > 0) return part.replace(/"[^"\n]*"|(?<!\w)'[^'\n]*'/g, blank)
    return blank(part)
  })
}

/** The names under which the macros, or their module, are imported. */
function macroNames({ body }: Program, specifier: string): string[] {
  return body.flatMap((node) =>
    node.type === "ImportDeclaration" && node.source.value === specifier
      ? node.specifiers.map(({ local }) => local.name.replaceAll("$", "\\$"))
      : [],
  )
}

function macrosInMarkup(source: Source, program: Program, specifier: string): Diagnostic[] {
  const { file, text } = source
  const from = frontMatterOf(source)?.end ?? 0
  const home = file.endsWith(".astro") ? "front matter" : "script"
  const errors: Diagnostic[] = []
  let markup = " ".repeat(from)
  for (const { tag, start, end } of blocksOf(text, from)) {
    markup += text.slice(markup.length, start) + " ".repeat(end - start)
    const found =
      tag === "script" &&
      home !== "script" &&
      new RegExp(`(?<!import type [^;"']*)from\\s*["']${specifier}`).exec(text.slice(start, end))
    if (!found) continue
    const place = {
      source,
      start: start + found.index,
      end: start + found.index + found[0].length + 1,
    }
    errors.push(
      errorAt(
        place,
        "A macro cannot be compiled in a `<script>` of an Astro file.",
        "Move it to a .ts or .js file, and import its result here.",
      ),
    )
  }
  markup += text.slice(markup.length)

  const names = macroNames(program, specifier)
  if (names.length === 0) return errors
  const call = new RegExp(
    `(?<![\\w$]|[^.]\\.)(?:${names.join("|")})(?:\\.(?:tw|cx|variants|styled))?(?:\\.level)?(?=\\s*[(\`])`,
    "g",
  )
  for (const { 0: name, index: start } of expressionsIn(markup, file.endsWith(".vue")).matchAll(
    call,
  )) {
    errors.push(
      errorAt(
        { source, start, end: start + name.length },
        `\`${name}\` cannot be compiled in markup.`,
        `Call it in the ${home}, and use the result here: const row = tw\`flex\`, or const row = (open) => cx("flex", open && "p-4").`,
      ),
    )
  }
  return errors
}

/** The scripts are read as one scope, in which a name that both declare would be ambiguous. */
function redeclarations(source: Source, scripts: Program[]): Diagnostic[] {
  const owners = new Map<string, Program>()
  const errors: Diagnostic[] = []
  for (const script of scripts) {
    for (const statement of script.body) {
      const node = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement
      for (const { id } of node?.type === "VariableDeclaration" ? node.declarations : []) {
        eachName(id, ({ name, start, end }) => {
          const place = { source, start: start ?? 0, end: end ?? 0 }
          if ((owners.get(name) ?? script) !== script)
            errors.push(
              errorAt(
                place,
                `\`${name}\` is declared in both scripts of a file with macros.`,
                "Rename one of the two.",
              ),
            )
          owners.set(name, script)
        })
      }
    }
  }
  return errors
}

/** Joins a component's parsed scripts into one program, and finds what cannot be compiled around them. */
export function joinScripts(
  source: Source,
  scripts: Program[],
  specifier: string,
): { program: Program; errors: Diagnostic[] } {
  const body = scripts.flatMap((script) => script.body)
  const program: Program = {
    type: "Program",
    sourceType: "module",
    directives: [],
    body,
    start: 0,
    end: source.text.length,
  }
  const hasMacros = macroNames(program, specifier).length > 0
  return {
    program,
    errors: [
      ...macrosInMarkup(source, program, specifier),
      ...(hasMacros ? redeclarations(source, scripts) : []),
    ],
  }
}
