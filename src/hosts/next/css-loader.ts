import { errorIn } from "../../compiler/errors/diagnostic.js"
import { TailfoldError } from "../../compiler/errors/tailfold-error.js"
import { isSass, statOf } from "../../compiler/files/paths.js"
import { readText } from "../../compiler/files/read-text.js"
import { STYLESHEET } from "../../compiler/library/manifest.js"
import { askChild } from "./child/client.js"
import { createLoader, type LoaderContext } from "./loader-context.js"
import { askForSheet, SHEET_FILE } from "./sheet-file.js"

/**
 * After a rule with `as: "*.css"`, which is how a new project runs Tailwind, Next 16.4 names the
 * file `globals.css.css` to the loaders of later rules.
 */
function withFileOnDisk(context: LoaderContext): LoaderContext {
  let file = context.resourcePath
  while (!statOf(file) && /css\.(?:module\.)?css$/.test(file))
    file = file.replace(/\.(?:module\.)?css$/, "")
  return file === context.resourcePath
    ? context
    : Object.create(context, { resourcePath: { value: file } })
}

/** Sees every stylesheet of the app. Only a Tailwind entry or a library's stylesheet loads the CSS pass. */
const loader = createLoader(async (given, input) => {
  const context = withFileOnDisk(given)
  if (context.resourcePath.endsWith(SHEET_FILE)) {
    const { css } = await askForSheet(context, context.resourceQuery?.slice(1) ?? "")
    if (css !== undefined) return { content: css }
    const hint = "Build again, and generate any sources before the build starts."
    throw new TailfoldError([
      errorIn(undefined, "A route's sheet has gone during the build.", hint),
    ])
  }
  // Next 15 shows a loader what Sass has made, to which tailfold/postcss has added the classes.
  if (context.getOptions().bundler === "turbopack" && isSass(context.resourcePath)) return input
  // Tailwind's loader may have replaced the content already, so the file itself is read.
  const written = readText(context.resourcePath)?.text ?? ""
  if (!/@(?:import|use|tailwind)\b/.test(written) && !context.resourcePath.endsWith(STYLESHEET))
    return input
  const served = await askChild("stylesheet", context, input)
  if (served) return served
  const { compileStylesheet } = await import("./stylesheet.js")
  return compileStylesheet(context, input)
})

export { loader as default, loader as "module.exports" }
