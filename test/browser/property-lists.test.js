import { __unstable__loadDesignSystem } from "@tailwindcss/node"
import fc from "fast-check"
import { expect, test } from "vitest"
import { createSettler } from "../parity/contradictions.js"
import { escapeAttribute, twSource } from "../parity/corpus.js"
import { useBrowser } from "../support/browser.js"
import { compileProject, plainCss } from "../support/compile.js"
import { project } from "../support/fixtures.js"
import { ENTRY, IMPORT, REPOSITORY } from "../support/project.js"
import { settings, TIMEOUT } from "../support/property.js"
import { compareStyles, createStateForcer } from "../support/styles.js"

const { open } = useBrowser()
const system = await __unstable__loadDesignSystem(ENTRY, { base: REPOSITORY })
const FAMILIES_PER_PAGE = 120

/** Tailwind's utilities by their root, and the roots by the kind of property that they set. */
function readTopics() {
  const roots = new Map()
  for (const [name, { modifiers }] of system.getClassList()) {
    const root = system.parseCandidate(name)[0]?.root
    if (!roots.has(root)) roots.set(root, [])
    roots.get(root).push(name, ...modifiers.slice(3, 4).map((modifier) => `${name}/${modifier}`))
  }
  const topics = new Map()
  for (const names of roots.values()) {
    const topic = /^\s+(?:--tw-|-webkit-)?([a-z]+)[\w-]*: /m.exec(
      system.candidatesToCss([names[0]])[0],
    )?.[1]
    const pick = fc.nat(names.length - 1).map((index) => names[index])
    topics.set(topic, [...(topics.get(topic) ?? []), pick])
  }
  // A topic with many roots, such as borders, has many ways to clash, so it comes up more often.
  return [...topics.values()].map((picks) => ({ weight: picks.length, picks }))
}

const ALL_VARIANTS = system
  .getVariants()
  .flatMap(({ name, values, hasDash }) => [
    name,
    ...values.map((value) => `${name}${hasDash ? "-" : ""}${value}`),
  ])
  .filter((variant) => system.candidatesToCss([`${variant}:flex`])[0])
  // `min-sm` is `sm` by another name, which the compiler knows and the settler does not.
  .filter((variant) => !/^@?min-/.test(variant))

// Most of Tailwind's variants match nothing on the page, so the ones that do get more weight.
const LIVE =
  "hover focus sm lg max-md * ** first last not-first before after group-hover peer-hover in-hover has-hover data-open ltr not-print @xs [&>*] [&_i] [&:not(a)]".split(
    " ",
  )
// Tailwind nests a variant that follows `before:`, which only works once a minifier has flattened it.
const isPseudoElement = (variant) => variant === "before" || variant === "after"
const inOrder = (variants) => variants.toSorted((a, b) => isPseudoElement(a) - isPseudoElement(b))
const VARIANTS = fc.oneof(
  { weight: 5, arbitrary: fc.constant([]) },
  {
    weight: 4,
    arbitrary: fc.uniqueArray(fc.constantFrom(...LIVE), { minLength: 1, maxLength: 2 }),
  },
  fc.nat(ALL_VARIANTS.length - 1).map((index) => [ALL_VARIANTS[index]]),
)

/** Four lists about one topic: for an element, its two children and a grandchild. */
const FAMILY = fc.oneof(
  ...readTopics().map(({ weight, picks }) => {
    const token = fc
      .tuple(VARIANTS, fc.oneof(...picks), fc.nat(14))
      .map(
        ([variants, name, luck]) =>
          [...inOrder(variants), name].join(":") + (luck === 0 ? "!" : ""),
      )
    const list = fc.array(token, { minLength: 1, maxLength: 7 }).map((tokens) => tokens.join(" "))
    return { weight, arbitrary: fc.tuple(list, list, list, list) }
  }),
)

const markupOf = (families, lists) =>
  families
    .map((family, index) => {
      const [outer, first, inner, last] = lists.slice(4 * index).map(escapeAttribute)
      return `<section class="group" style="container-type: inline-size; contain: strict; height: 90px" data-label="${escapeAttribute(family.join(" | "))}">
        <div class="${outer}" data-open><p class="peer ${first}">a<i class="${inner}">b</i></p><p class="${last}" data-open>c</p></div></section>`
    })
    .join("")

const { seed, numRuns } = settings(2)
const seeds = Array.from({ length: numRuns }, (_, index) => seed * 1000 + index)

test.each(seeds)(
  "random lists render as in plain Tailwind, page %i",
  { timeout: TIMEOUT },
  async (seed) => {
    const families = fc.sample(FAMILY, { seed, numRuns: FAMILIES_PER_PAGE, unbiased: true })
    const app = project({
      "index.jsx": `${IMPORT}export default [${families.flat().map(twSource)}]`,
    })
    const { css, exports } = await compileProject(app)
    const settled = families.flat().map(await createSettler(app))
    const pages = [
      await open(await plainCss(app, settled.join(" ").split(" ")), markupOf(families, settled)),
      await open((await plainCss(app)) + css, markupOf(families, exports.default)),
    ]
    expect(await compareStyles(...pages)).toEqual({
      compared: 5 * families.length,
      differences: [],
    })
    for (const page of pages) {
      await page.resize(700)
      await (await createStateForcer(page, "body *"))(["hover", "focus"])
    }
    expect((await compareStyles(...pages)).differences).toEqual([])
  },
)
