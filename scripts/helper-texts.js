// Turns the helpers in src/runtime/ into the texts that `rewrite/helper-texts.d.ts` describes.
import { transformSync } from "esbuild"
import MagicString from "magic-string"
import { parseGenerated } from "../dist/src/compiler/read/syntax/parse.js"
import { bindingOf, roleOf } from "../dist/src/compiler/read/syntax/scope.js"
import { indexTree } from "../dist/src/compiler/read/syntax/tree.js"
import * as exported from "../dist/src/runtime/index.js"

const runtime = { ...exported }

/** The text is added to users' files after their own tools may have run, so it has no newer syntax. */
const TARGET = "es2018"

/** Without comments and long names. The spaces stay, since frameworks only scan a script for its end. */
function toOneLine(code) {
  const bare = transformSync(code, { minifyWhitespace: true, target: TARGET }).code
  // Svelte reserves `$`, and esbuild gives no variable a name that is in use.
  return transformSync(`$;${bare}`, { minifyIdentifiers: true, target: TARGET })
    .code.replace("$;", "")
    .replaceAll("/* @__PURE__ */ ", "")
    .replace(/\n\s*/g, " ")
    .trim()
}

/** How the text spells a name that the helper uses and does not declare. */
function spellingOf(name, helper) {
  if (typeof runtime[name] === "function") return `#${name}`
  if (typeof runtime[name] === "string") return JSON.stringify(runtime[name])
  if (name === "React") return name
  if (name in globalThis) return `globalThis.${name}`
  throw new Error(
    `The helper ${helper} uses \`${name}\`, which src/runtime/index.ts does not export.`,
  )
}

function textOf(helper) {
  const code = toOneLine(String(runtime[helper]))
  const tree = indexTree(parseGenerated(code))
  const text = new MagicString(code)
  for (const id of [...tree.names.values()].flat())
    if (roleOf(tree, id) === "value" && !bindingOf(tree, id))
      text.update(id.start, id.end, spellingOf(id.name, helper))
  return text.slice(`function ${helper}`.length)
}

export function printHelperTexts() {
  const helpers = Object.keys(runtime).filter((name) => typeof runtime[name] === "function")
  const texts = Object.fromEntries(helpers.map((helper) => [helper, textOf(helper)]))
  return `export const HELPER_TEXTS = ${JSON.stringify(texts, null, 2)}\n`
}
