import { type Diagnostic, warningAt } from "../errors/diagnostic.js"
import type { Module } from "../flow/module.js"
import { placesOfToken, tokenize } from "../read/lists/list.js"
import { classesIn } from "../tailwind/selector.js"
import type { Tailwind } from "../tailwind/tailwind.js"

// In an app, Tailwind's own stylesheet stands beside the compiled one. A library ships only the
// compiled one, so whatever leans on the other would fail without a sign.

const PLAIN_CLASSES = /(?<![\w-])class(?:Name)?=(["'])([^"'\n]*)\1/dg
const VARIABLE = /(?<=["'`]|var\(\s*)--[\w-]+(?=["'`\s,)])/g

/** The classes that the entry's plain CSS gives more than variables. */
function classesWithCss(tailwind: Tailwind): Set<string> {
  const names = new Set<string>()
  for (const { within, selectors, declarations } of tailwind.support.flatBaseline.rules) {
    const isLibrary = within.some((each) => each.startsWith("@layer tf-lib"))
    if (isLibrary || declarations.every(({ property }) => /^--|^color-scheme$/.test(property)))
      continue
    for (const name of classesIn(selectors.join())) names.add(name)
  }
  // It marks dark mode, and only stands in front of what is styled.
  names.delete("dark")
  return names
}

/** Warns of classes that get no CSS, and of code that uses a `renamed` variable by its old name. */
export function lintLibrary(
  modules: Module[],
  tailwind: Tailwind,
  renamed: Map<string, string>,
): Diagnostic[] {
  const styled = classesWithCss(tailwind)
  const needsCss = (name: string): boolean =>
    styled.has(name) || Boolean(tailwind.system.candidatesToCss([name])[0])
  const warnings: Diagnostic[] = []
  for (const { source, lists, compiledSpans } of modules) {
    const warnOfClass = (name: string, start: number, end: number): unknown =>
      warnings.push(
        warningAt(
          { source, start, end },
          `\`${name}\` is not compiled, so the library's stylesheet has no CSS for it.`,
          "Put utilities in `tw`, `cx` or `variants`, and define a class of your own with `@utility`.",
        ),
      )
    for (const list of lists) {
      for (const name of list.kept.filter(needsCss)) {
        const token = source.text.includes(`.${name}`) ? `.${name}` : name
        for (const { start, end } of placesOfToken(list, token)) warnOfClass(name, start, end)
      }
    }
    for (const match of source.text.matchAll(PLAIN_CLASSES)) {
      const name = tokenize(match[2] ?? "").find(needsCss)
      const [start, end] = match.indices?.[2] ?? [0, 0]
      if (name && !isInComment(source.text, start)) warnOfClass(name, start, end)
    }
    const spans = [...compiledSpans, ...lists.flatMap((list) => list.spans)]
    for (const { 0: name, index: start } of source.text.matchAll(VARIABLE)) {
      const isCompiled = spans.some((span) => span.start <= start && start < span.end)
      if (!renamed.has(name) || isCompiled || isInComment(source.text, start)) continue
      warnings.push(
        warningAt(
          { source, start, end: start + name.length },
          `The library's stylesheet neither sets nor reads \`${name}\`, since the Tailwind entry defines it.`,
          `Set \`${renamed.get(name)}\` instead. To read it, add a fallback, or use a utility.`,
        ),
      )
    }
  }
  return warnings
}

/** Examples in doc comments show what an app would write. */
function isInComment(text: string, offset: number): boolean {
  return /^\s*(?:\*|\/\/|\/\*)/.test(text.slice(text.lastIndexOf("\n", offset) + 1, offset))
}
