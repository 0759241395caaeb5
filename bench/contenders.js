const text = JSON.stringify
const cvaCall = ({ base, ...config }) => `cva(${text(base)}, ${text(config)})`
const CVA = 'import { cva } from "class-variance-authority"'

export const OURS = "tailfold"
export const BASELINE = "cva + clsx + tailwind-merge"

/** How each tool writes the same component. `merge` is how it lets a className override a recipe. */
export const CONTENDERS = {
  [OURS]: {
    header: 'import { cx, variants } from "tailfold/macro"',
    recipe: (config) => `variants(${text(config)})`,
    merge: (call) => call,
  },
  [BASELINE]: {
    files: {
      "src/cx.js":
        'import { clsx } from "clsx"\nimport { twMerge } from "tailwind-merge"\nexport const cx = (...values) => twMerge(clsx(values))',
    },
    header: `${CVA}\nimport { cx } from "./cx.js"`,
    recipe: cvaCall,
    merge: (call) => `cx(${call})`,
  },
  "cva + cn": {
    header: `${CVA}\nimport { cn as cx } from "cn"`,
    recipe: cvaCall,
    merge: (call) => `cx(${call})`,
  },
  "tailwind-variants": {
    header: 'import { cn as cx, tv } from "tailwind-variants"',
    recipe: (config) => `tv(${text(config)})`,
    merge: (call) => call,
  },
}

/** One module for each component, with each recipe, and each list as `cx(list, className)`. */
export function componentFiles(contender, components) {
  const files = { ...contender.files }
  for (const [at, { recipes, lists }] of components.entries()) {
    const items = [
      ...Object.values(recipes).map(contender.recipe),
      ...lists.map((list) => `(className) => cx(${text(list)}, className)`),
    ]
    files[`src/c${at}.js`] = `${contender.header}\nexport const c${at} = [${items.join(",\n")}]`
  }
  return {
    ...files,
    "src/index.js": components.map((_, at) => `export * from "./c${at}.js"`).join("\n"),
  }
}

export function classesOfComponents(components) {
  const strings = (value) =>
    typeof value === "string" ? [value] : Object.values(value ?? {}).flatMap(strings)
  const listsOfRecipe = ({ base, variants, compoundVariants = [] }) =>
    strings([base, variants, compoundVariants.map((each) => each.class ?? each.className)])
  return components
    .flatMap(({ recipes, lists }) => [...lists, ...Object.values(recipes).flatMap(listsOfRecipe)])
    .flatMap((list) => list.split(" "))
}
