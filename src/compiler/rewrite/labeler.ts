import type { Node } from "@babel/types"
import { type LabelPairs, label } from "../../runtime/labels.js"
import { obtain } from "../maps.js"
import type { Definition } from "../read/definitions/definition.js"
import type { DefinitionMacro } from "../read/definitions/definition-macro.js"
import { isInClassAttribute } from "../read/lists/anchors.js"
import { type Labels, labelsOf } from "../read/lists/labels.js"
import type { Macro } from "../read/macro.js"
import type { Reading } from "../read/read-program.js"
import { type Code, js, knownTextOf, literal } from "./code.js"
import type { Runtime } from "./runtime.js"

/**
 * Adds labels to finished results. The code that chooses the classes is the same as in a build, and
 * only a finished result tells whether it is a single class. That stays one, without its anchor too.
 */
export class Labeler {
  readonly #reading: Reading
  readonly #runtime: Runtime
  readonly #byDefinition = new Map<Definition, Labels>()
  readonly #ofAllDefinitions: LabelPairs

  constructor(reading: Reading, runtime: Runtime) {
    this.#reading = reading
    this.#runtime = runtime
    for (const macro of reading.macros)
      if (macro.kind === "definition")
        obtain(this.#byDefinition, macro.definition, () => labelsOf(reading.reader, macro))
    this.#ofAllDefinitions = [
      ...new Map([...this.#byDefinition.values()].flatMap((each) => [...each])),
    ]
  }

  /** For a call of a definition whose result is known. */
  labelCall(call: Node, classes: string): string {
    const { tree } = this.#reading.reader
    return label(classes, this.#ofAllDefinitions, isInClassAttribute(tree, call))
  }

  /** For the code of a `cx` or a `tw`. */
  labelClasses(macro: Macro, code: Code): Code {
    const { reader } = this.#reading
    const labels = labelsOf(reader, macro)
    const isForAttribute = isInClassAttribute(reader.tree, macro.node)
    const known = knownTextOf(code)
    if (known !== undefined) return [literal(label(known, [...labels], isForAttribute))]
    return this.#wrap("label", code, labels, isForAttribute)
  }

  /** For the code of a definition. A parent leaves a single class alone, so its child labels that. */
  labelDefinition(
    { definition, lineage = [definition], styled }: DefinitionMacro,
    code: Code,
  ): Code {
    const labels = new Map(lineage.flatMap((each) => [...(this.#byDefinition.get(each) ?? [])]))
    return this.#wrap("withLabels", code, labels, styled !== undefined)
  }

  #wrap(helper: "label" | "withLabels", code: Code, labels: Labels, isForAttribute: boolean): Code {
    if (labels.size === 0 && helper === "label") return code
    return js`/* @__PURE__ */ ${this.#runtime.helper(helper)}(${code}, ${literal([...labels])}, ${literal(isForAttribute)})`
  }
}
