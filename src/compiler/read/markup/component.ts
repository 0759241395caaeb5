import type { Node, Program, Statement } from "@babel/types"
import type { Place, Source, Span } from "../../errors/diagnostic.js"
import { TailfoldError } from "../../errors/tailfold-error.js"
import { escapeRegExp } from "../../escape.js"
import { spanOf, type Tree } from "../syntax/tree.js"
import { readAstro } from "./astro.js"
import { block, identifier, make, PROPS } from "./nodes.js"
import type { Enclosed, ModuleScope, ParseCode, Parts } from "./parts.js"
import { readSvelte } from "./svelte.js"
import { readVue } from "./vue.js"

// A Vue, Svelte or Astro file is read as this module, in which every offset is the file's own:
//
//   the imports, and the script that runs once
//   export default ($$props) => { the script of each instance; { the markup } }

export function isComponentFile(file: string): boolean {
  return /\.(?:vue|svelte|astro)$/.test(file)
}

export interface Component {
  framework: "vue" | "svelte" | "astro"
  /** The function that the component stands for, and the block in it that holds the markup. */
  render: Node
  markup: Node
  /** The statements of the scripts, each script's in the order of its text. */
  statements: Statement[]
  /** The statements of Astro's `<script>` elements, which are not in the tree. */
  apart: Statement[]
  enclosed: Enclosed[]
  declaresClass: boolean
  moduleScope?: ModuleScope
  seesScript: boolean
  /** If the markup could not be read: why, and the scripts and styles between which it lies. */
  unread?: { reason: string; blocks: Span[] }
}

export function componentOf({ program }: Pick<Tree, "program">): Component | undefined {
  return program.extra?.component as Component | undefined
}

/** The first mention of a name in markup that could not be read, with some pattern after it. */
export function findInUnreadMarkup(
  source: Source,
  program: Program,
  name: string,
  after = "(?![\\w$])",
): Place | undefined {
  const blocks = componentOf({ program })?.unread?.blocks
  if (!blocks) return undefined
  const pattern = new RegExp(`(?<![\\w$]|[^.]\\.)${escapeRegExp(name)}${after}`, "g")
  const start = [...source.text.matchAll(pattern)].find(({ index }) =>
    blocks.every((each) => index < each.start || index >= each.end),
  )?.index
  return start === undefined ? undefined : { source, start, end: start + name.length }
}

function callsMacroInUnreadMarkup(source: Source, program: Program, specifier: string): boolean {
  const call = "(?:\\.(?:tw|cx|variants|styled))?(?:\\.level)?\\s*[(`]"
  return program.body.some(
    (node) =>
      node.type === "ImportDeclaration" &&
      node.source.value === specifier &&
      node.specifiers.some(({ local }) => findInUnreadMarkup(source, program, local.name, call)),
  )
}

const isImport = ({ type }: Node): boolean => type === "ImportDeclaration"

const READERS = { vue: readVue, svelte: readSvelte, astro: readAstro }

/** Markup that cannot be read is only an error if it calls a macro. */
export function parseComponent(source: Source, parse: ParseCode, specifier: string): Program {
  const framework = source.file.split(".").at(-1) as Component["framework"]
  const parts: Parts = READERS[framework](source, parse, specifier)
  const { shared, instance, blocks, apart = [], enclosed = [], declaresClass = false } = parts
  const fault = parts.markup instanceof TailfoldError ? parts.markup : undefined
  const markup = block(Array.isArray(parts.markup) ? parts.markup : [])
  const own = instance.filter((each) => !isImport(each))
  // Helpers go before the statement that loads the macros, and a `require` may stand in here.
  const span = { start: own[0]?.start ?? 0, end: source.text.length }
  const params = [identifier(PROPS)]
  const render = make("ArrowFunctionExpression", { params, body: block([...own, markup]) }, span)
  const exported = make("ExportDefaultDeclaration", { declaration: render }, span) as Statement
  const component: Component = {
    framework,
    render,
    markup,
    statements: [...shared, ...instance].sort((a, b) => spanOf(a).start - spanOf(b).start),
    apart,
    enclosed,
    declaresClass,
    moduleScope: parts.moduleScope,
    seesScript: parts.seesScript ?? shared.length + instance.length > 0,
    unread: fault && { reason: fault.diagnostics[0]?.message ?? "", blocks },
  }
  const program: Program = {
    type: "Program",
    sourceType: "module",
    directives: [],
    body: [...shared, ...instance.filter(isImport), exported],
    start: 0,
    end: source.text.length,
    extra: { component },
  }
  if (fault && callsMacroInUnreadMarkup(source, program, specifier)) throw fault
  return program
}
