import type { StyledMacro } from "./styled-types.js"
import type { CxMacro, TwMacro, VariantsMacro } from "./types.js"

export type { StyledComponent } from "./styled-types.js"
export type { ClassValue, Definition, VariantProps } from "./types.js"

/** What a macro does when a build let it through to run time. */
function uncompiled<Macro>(name: string): Macro {
  const fail = (): never => {
    throw new Error(
      `\`${name}\` from "tailfold/macro" was called at run time, so this file was not compiled by tailfold. ` +
        "Add the set-up step for your tool: withTailfold() from tailfold/next, the plugin from tailfold/vite " +
        "(which also serves Vitest), tailfold/webpack, tailfold/rspack, tailfold/rollup or tailfold/esbuild, " +
        "the Babel plugin tailfold/babel or babel-plugin-macros, or the Jest transformer tailfold/jest.",
    )
  }
  return Object.assign(fail, { level: fail }) as Macro
}

/**
 * Compiles a list of utilities to one class.
 *
 * @example const title = tw`text-lg font-semibold md:text-xl`
 */
export const tw: TwMacro = uncompiled("tw")

/**
 * Joins classes as clsx does. Each literal becomes one class, and later ones replace earlier ones.
 *
 * @example cx("p-4", open && "p-8", className)
 */
export const cx: CxMacro = uncompiled("cx")

/**
 * Compiles a cva-style config to a function from props to classes.
 *
 * @example variants({ base: "px-4", variants: { tone: { brand: "bg-sky-600" } } })
 */
export const variants: VariantsMacro = uncompiled("variants")

/**
 * Compiles to a React component with the given list or `variants` config.
 *
 * @example const Title = styled("h1", "text-lg font-semibold")
 */
export const styled: StyledMacro = uncompiled("styled")
