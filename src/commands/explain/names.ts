import { tokenize } from "../../compiler/read/lists/list.js"
import { replaceClasses } from "../../compiler/tailwind/selector.js"

const ENTITIES: Record<string, string> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  "#x27": "'",
  "#39": "'",
}

/** Such as `.tf…`, `:where(.tf…):hover` or `button#save.tf….flex`. `p-0.5` is not one. */
const SELECTOR = /^(?:[.:]|[a-z][a-z\d]*(?:#[\w-]+)?\.[a-z_\\-])/i

/** Such as `Button.size.sm`. In a selector from DevTools, the tag has no capital. */
const LABEL = /^[A-Z][\p{L}\p{N}_.]+$/u

/** The class names in what was copied: names, a `class` attribute, a whole tag or selectors. */
export function namesIn(pasted: string): string[] {
  const attribute = /(?:^|\s)class(?:Name)?=(["'])(.*?)\1/s.exec(pasted)?.[2]
  if (attribute !== undefined) {
    const text = attribute.replace(/&(\w+|#\w+);/g, (all, name: string) => ENTITIES[name] ?? all)
    return [...new Set(tokenize(text))]
  }
  // A shell has already taken the quotes out of an unquoted `class="a b"`.
  const bare = pasted.replace(/^\s*class(?:Name)?=/, "").replace(/\s\{[\s\S]*/, "")
  const names = new Set<string>()
  for (const token of tokenize(bare.replace(/[\u00a0\u201c\u201d]/g, " "))) {
    const word = token.replace(/^["'`]+|["'`,;]+$/g, "")
    if (SELECTOR.test(word) && !LABEL.test(word))
      replaceClasses(word, (name, text) => names.add(name) && text)
    else if (!/^[>+~*]?\)*$/.test(word)) names.add(word)
  }
  return [...names]
}
