// Compiled recipes and lists, against cva with tailwind-merge.
import { cva } from "class-variance-authority"
import { twMerge } from "tailwind-merge"
import { createStateForcer } from "../support/styles.js"
import { inProject } from "./builds.js"
import { compareSides, inBatches } from "./compare.js"
import { createSettler } from "./contradictions.js"
import { combinationsOf, escapeAttribute } from "./corpus.js"

const STATES = {
  rest: [],
  hover: ["hover"],
  focus: ["focus", "focus-visible", "focus-within"],
  disabled: [],
}
/** How a class list shows that it has a rule for a state or scheme. */
const MENTIONS = { hover: /hover/, focus: /focus/, disabled: /disabled|enabled/, dark: /dark/ }
const CASES_AT_ONCE = 1000
// A box of its own keeps one case's difference from moving the others.
const BOX = "contain: strict; height: 400px"

async function conditionsOf(page) {
  const force = await createStateForcer(
    page,
    '[data-read~="hover"] button, [data-read~="focus"] button',
  )
  const enter = async (state, scheme) => {
    // A shown page would be drawn again between these steps.
    await page.evaluate(() => document.body.style.setProperty("display", "none"))
    if (scheme === "light") await force(STATES[state])
    await page.evaluate(
      ([dark, disabled]) => {
        document.documentElement.classList.toggle("dark", dark)
        for (const button of document.querySelectorAll("button")) button.disabled = disabled
        document.body.style.removeProperty("display")
      },
      [scheme === "dark", state === "disabled"],
    )
  }
  // The dark condition follows the light one of its state, whose forcing it keeps.
  return Object.keys(STATES).flatMap((state) =>
    ["light", "dark"].map((scheme) => ({
      name: `${scheme}, ${state}`,
      enter: () => enter(state, scheme),
      selector: `[data-read~="${state}"][data-read~="${scheme}"] *`,
    })),
  )
}

/** Each recipe and list as a function of props: its macro's source, and what it should give. */
function definitionsOf(components, settle) {
  return components.flatMap(({ name, recipes, lists }) => [
    ...Object.entries(recipes).map(([key, config]) => ({
      label: `${name}/${key}`,
      source: `variants(${JSON.stringify(config)})`,
      combinations: combinationsOf(config),
      expected: (props) => twMerge(cva(config.base, config)(props)),
    })),
    ...lists.map((list, index) => ({
      label: `${name}/${index}`,
      source: `({ className }) => cx(${JSON.stringify(list)}, className)`,
      combinations: [{}],
      // Alone, a list is held to plain Tailwind.
      expected: ({ className }) => (className ? twMerge(list, className) : settle(list)),
    })),
  ])
}

/**
 * The states and schemes in which a case is read. Without an override that is all of them. Overrides
 * make many more cases, so these leave out the ones that neither component nor override mentions.
 */
function readIn(source, override) {
  const matters = (name) => !override || MENTIONS[name].test(`${source} ${override}`)
  return ["rest", "light", ...Object.keys(MENTIONS).filter(matters)].join(" ")
}

function batchesOf(cases, classOf) {
  const boxes = cases.map(
    (each) =>
      `<div data-label="${escapeAttribute(each.label)}" data-read="${each.readIn}" style="${BOX}"><button class="${escapeAttribute(classOf(each))}"><svg></svg>x</button></div>`,
  )
  return inBatches(boxes, CASES_AT_ONCE)
}

/** One result for each layer. With `overrides`, each case is given each as a plain `className`. */
export async function checkComponents(newPage, { theme, components }, build, layers, overrides) {
  const settle = await inProject({ "app.css": theme }, createSettler)
  const definitions = definitionsOf(components, settle)
  const cases = definitions.flatMap(({ label, source, combinations, expected }, index) =>
    combinations.flatMap((combination) =>
      (overrides ?? [undefined]).map((className) => {
        const props = { ...combination, className }
        const text = `${label} ${JSON.stringify(props)}`
        return {
          label: text,
          index,
          props,
          expected: expected(props),
          readIn: readIn(source, className),
        }
      }),
    ),
  )
  const reference = {
    css: await build.reference({ theme, plain: cases.map(({ expected }) => expected) }),
    batches: batchesOf(cases, ({ expected }) => expected),
  }

  const source = definitions
    .map(({ source }, index) => `export const c${index} = ${source}`)
    .join("\n")
  const candidates = []
  for (const layer of layers) {
    const { css, exports } = await build.compile({ theme, layer, source, plain: overrides })
    candidates.push({
      name: `${cases.length} component cases in "${layer}"${overrides ? ", with plain overrides" : ""}`,
      css,
      batches: batchesOf(cases, ({ index, props }) => exports[`c${index}`](props)),
    })
  }
  return compareSides(newPage, { reference, candidates, conditionsOf })
}
