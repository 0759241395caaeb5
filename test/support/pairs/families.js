// Finds Tailwind's utility families from its design system. It shares no code with the compiler.
import { __unstable__loadDesignSystem } from "@tailwindcss/node"
import postcss from "postcss"
import { REPOSITORY } from "../project.js"

/** Two of each type, since the type of an arbitrary value chooses a root's properties. */
const ARBITRARY_VALUES = [
  ["3px", "7px"],
  ["#123456", "#654321"],
  ["30%", "70%"],
  ["300", "700"],
  ["30deg", "70deg"],
  ["300ms", "700ms"],
  ["url(data:,a)", "url(data:,b)"],
  ["0_0_3px_#123456", "0_0_7px_#654321"],
  ["length:3px_3px", "length:7px_7px"],
  ["at_top", "at_left"],
  ["serif", "cursive"],
  ["'smcp'", "'onum'"],
  ["var(--a)", "var(--b)"],
].flat()

/** The design system cannot list these: a shorthand, a side, and two lone properties. */
const ARBITRARY_PROPERTIES = [
  ["[padding:3px]", "[padding:7px]"],
  ["[margin-left:3px]", "[margin-left:7px]"],
  ["[color:#123456]", "[color:#654321]"],
  ["[line-height:3]", "[line-height:7]"],
].flat()

/** Values that may look like no utility at all, and so would hide who has won. */
const FAINT = /(?:^|-)(?:0|1|100|auto|none|normal|initial|inherit|current|transparent)(?:$|[/%])/

/** Which element a rule styles. Those deeper down, as in `prose`, are left out. */
function targetOf(declaration) {
  let selectors = ""
  for (let node = declaration.parent; node; node = node.parent) {
    if (node.name === "property" || node.name === "keyframes") return undefined
    if (node.selector) selectors += node.selector.replace(/\\./g, "_")
  }
  if (selectors.endsWith("> :not(:last-child))")) return "child"
  if (/^\.[\w-]+::placeholder$/.test(selectors)) return "placeholder"
  return /^&*\.[\w-]+(?:$|,)/.test(selectors.replace(":dir(ltr)", "")) ? "self" : undefined
}

function declarationsOf(css) {
  const declarations = []
  postcss.parse(css).walkDecls((declaration) => {
    const target = targetOf(declaration)
    if (target) declarations.push({ target, name: declaration.prop, value: declaration.value })
  })
  return declarations
}

/** Runs in the page: each declaration's longhands, or `null` if Chromium rejects its value. */
function expand(json) {
  const { style } = document.createElement("p")
  const longhands = JSON.parse(json).map(([name, value]) => {
    style.cssText = ""
    style.setProperty(name, value)
    return style.length === 0 && CSS.supports(name, "initial") ? null : [...style]
  })
  return JSON.stringify(longhands)
}

const SIDES = {
  "inline-start": "left",
  "inline-end": "right",
  "block-start": "top",
  "block-end": "bottom",
}

/** The physical longhand that a logical one stands for, in left-to-right text. */
const physical = (name) =>
  name.startsWith("--")
    ? name
    : name
        .replace(/(?:inline|block)-(?:start|end)/, (side) => SIDES[side])
        .replace(/^inset-/, "")
        .replace(/^border-(start|end)-(start|end)/, (_, block, inline) =>
          ["border", SIDES[`block-${block}`], SIDES[`inline-${inline}`]].join("-"),
        )
        .replace("inline-size", "width")
        .replace("block-size", "height")

const rootsOf = (system) => [
  ...new Set(system.utilities.keys("functional").map((root) => root.replace(/^-/, ""))),
]

function namesToTry(system) {
  const listed = system
    .getClassList()
    .flatMap(([name, { modifiers }]) => [
      name,
      ...modifiers.slice(2, 3).map((modifier) => `${name}/${modifier}`),
    ])
  const unlisted = rootsOf(system).flatMap((root) => {
    // A shadow goes into a variable, where Chromium cannot tell that a lone length is no shadow.
    const fitting = ARBITRARY_VALUES.filter((value) => !/shadow/.test(root) || value.includes("#"))
    const values = ["-3", "-7", ...fitting.map((value) => `-[${value}]`), ""]
    return values.flatMap((value) => [`${root}${value}`, `${root}${value}/30`])
  })
  const all = [...system.utilities.keys("static"), ...listed, ...unlisted, ...ARBITRARY_PROPERTIES]
  return [...new Set(all)]
}

/** Every utility that compiles, with its root and what it sets, as `"<target> <longhand>"`. */
async function utilitiesOf(system, page) {
  const names = namesToTry(system)
  const compiled = system
    .candidatesToCss(names)
    .flatMap((css, at) => (css ? [{ name: names[at], declarations: declarationsOf(css) }] : []))
  const all = compiled.flatMap(({ declarations }) => declarations)
  const longhands = JSON.parse(
    await page.evaluate(expand, JSON.stringify(all.map(({ name, value }) => [name, value]))),
  )
  for (const [at, declaration] of all.entries()) declaration.longhands = longhands[at]

  return compiled.flatMap(({ name, declarations }) => {
    // Tailwind takes any arbitrary value, such as a colour for a width.
    if (name.includes("[") && declarations.some(({ longhands }) => !longhands)) return []
    const sets = declarations.flatMap(({ target, longhands }) =>
      (longhands ?? []).map((longhand) => `${target} ${physical(longhand)}`),
    )
    // Such as `bg-inherit/10`, which gives no valid CSS.
    if (sets.length === 0) return []
    const { kind, root } = system.parseCandidate(name)[0]
    return {
      name,
      root: kind === "functional" ? root.replace(/^-/, "") : kind,
      sets: [...new Set(sets)].sort(),
      values: declarations.map(({ value }) => value).join(),
    }
  })
}

/**
 * A family is the static utilities, or the utilities of one root, that set the same properties. It
 * has two `samples` with different values, where there are two. A negative root joins its positive.
 * `unsampled` names the functional roots for which no value was found.
 */
export async function findFamilies(theme, page) {
  const system = await __unstable__loadDesignSystem(theme, { base: REPOSITORY })
  const utilities = await utilitiesOf(system, page)
  const groups = new Map()
  for (const utility of utilities) {
    const key = [utility.root, ...utility.sets].join()
    if (!groups.has(key)) groups.set(key, [])
    groups.get(key).push(utility)
  }
  const drawback = ({ name }) =>
    FAINT.test(name) * 4 + name.includes("[") * 2 + name.startsWith("-")
  const families = [...groups.values()].map((members) => {
    const [first, ...rest] = members.sort((a, b) => drawback(a) - drawback(b))
    const second = rest.find(({ values }) => values !== first.values) ?? first
    return { sets: first.sets, samples: [first.name, second.name] }
  })
  const unsampled = rootsOf(system).filter(
    (root) => !utilities.some(({ name }) => name.startsWith(`${root}-`) || name === root),
  )
  return { families, unsampled }
}
