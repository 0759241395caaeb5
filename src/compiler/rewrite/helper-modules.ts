import { fileURLToPath } from "node:url"
import { HELPER_TEXTS } from "./helper-texts.js"
import { type HelperName, printHelper, takesReact } from "./helpers.js"

// One module for each helper, so that a page which only joins classes does not load `tv`. They have no
// state and no directive, and import only one another, so server and client code can both use them.

/** The folder in which our build writes `helperModules()`. It is wrong in a bundle of the compiler. */
export const helperFolder = (): string =>
  fileURLToPath(new URL("../../../helpers", import.meta.url))

export const importOfHelper = (
  folder: string,
  helper: HelperName,
  local: string = helper,
): string =>
  `import { ${helper === local ? helper : `${helper} as ${local}`} } from ${JSON.stringify(`${folder}/${helper}.js`)};`

function moduleOf(helper: HelperName, folder: string): string {
  const others = new Set<HelperName>()
  const code = printHelper(helper, {
    helper: (other) => {
      others.add(other)
      return other
    },
    global: (name) => name,
    fromReact: (name) => `React.${name}`,
  })
  // An app's React may not be found from here, so the caller hands it in.
  const whole = takesReact(helper) ? code.replace("(", "(React, ") : code
  const imports = [...others].map((other) => importOfHelper(folder, other))
  return [...imports, `export function ${helper}${whole}`, ""].join("\n")
}

/** The text of each module by its file name, such as `join.js`. They import one another from `folder`. */
export function helperModules(folder = "."): Map<string, string> {
  const names = Object.keys(HELPER_TEXTS) as HelperName[]
  return new Map(names.map((helper) => [`${helper}.js`, moduleOf(helper, folder)]))
}
