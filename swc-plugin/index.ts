import { judgeAlone } from "../src/compiler/aliases/alone.js"
import { packageOfFile } from "../src/compiler/config/package.js"
import { failureIn } from "../src/compiler/errors/tailfold-error.js"
import { ALL_COMPILED, applyVerdict } from "../src/compiler/read/aliased/file-verdict.js"
import { aliasesOfFile, mayNeedRewrite } from "../src/compiler/read/find/pre-filter.js"
import { MACRO_SPECIFIER } from "../src/compiler/read/find/specifier.js"
import { namingOf } from "../src/compiler/read/lists/name.js"
import { readProgram } from "../src/compiler/read/read-program.js"
import { parseForBuild, tooDeep } from "../src/compiler/read/syntax/parse.js"
import { planRewrite } from "../src/compiler/rewrite/plan.js"
import { staysPlain, warnIfUnscanned } from "../src/hosts/shared/scan-check.js"
import { applyPlan } from "./apply.js"
import { findString, firstImportOf, type SwcNode } from "./node.js"
import { fileOf, findParsedText } from "./source.js"
import { createView } from "./view.js"

export interface SwcPluginOptions {
  /**
   * The path of the file. It selects the package.json that class names depend on, and gives errors
   * their place. Default: SWC's own `filename` where SWC reveals it, as recent releases do, or else a
   * file in the working directory.
   */
  filename?: string
}

/** A function from SWC's `Program` to a new one. */
export type SwcPlugin = <Program extends { type: string }>(program: Program) => Program

function checkOptions(options: object): void {
  const refuse = (message: string, hint: string): never => {
    throw failureIn(undefined, message, hint)
  }
  if ("body" in options)
    refuse("tailfold/swc-plugin makes the plugin when it is called.", "Write plugin: tailfold().")
  const unknown = Object.keys(options).find((name) => name !== "filename")
  if (unknown) {
    refuse(
      `tailfold/swc-plugin has no option \`${unknown}\`.`,
      'Its one option is `filename`. Options for class names go in the "tailfold" key of package.json.',
    )
  }
}

function compile(program: SwcNode, filename: string | undefined): SwcNode {
  const specifier = findString(program, MACRO_SPECIFIER)
  const landmark = specifier ?? firstImportOf(program)
  if (!landmark || (!specifier && !aliasesOfFile(fileOf(program, filename)))) return program
  const { source, offsetOf } = findParsedText(program, landmark, filename)
  if (!specifier && !mayNeedRewrite(source.text, source.file)) return program
  try {
    const view = createView(program, offsetOf)
    const naming = namingOf(packageOfFile(source.file))
    const reading = readProgram(view.program, source, naming)
    // The view has Babel's shape only as far as the reader looks, and the flow analysis looks further.
    const verdict =
      reading.aliased.length > 0
        ? judgeAlone(readProgram(parseForBuild(source), source, naming))
        : ALL_COMPILED
    const plan = planRewrite(applyVerdict(reading, verdict))
    if (!plan || staysPlain(source.text, source.file)) return program
    warnIfUnscanned(source.file, process.cwd())
    return applyPlan(program, view, plan)
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(source.file) : error
  }
}

/**
 * Makes a plugin for the `plugin` option of @swc/core.
 *
 * @example transform(code, { filename, jsc, plugin: tailfold({ filename }) })
 */
function tailfold(options: SwcPluginOptions = {}): SwcPlugin {
  checkOptions(options)
  return (program) => compile(program, options.filename) as typeof program
}

export { tailfold as default, tailfold as "module.exports" }
