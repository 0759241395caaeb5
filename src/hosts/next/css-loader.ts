import { readText } from "../../files/read-text.js"
import { STYLESHEET } from "../../library/manifest.js"
import { createLoader } from "./loader-context.js"

/** Sees every stylesheet of the app. Only a Tailwind entry or a library's stylesheet loads the CSS pass. */
const loader = createLoader(async (context, input) => {
  // Tailwind's loader may have replaced the content already, so the file itself is read.
  const written = readText(context.resourcePath)?.text ?? ""
  if (!/@(?:import|tailwind)\b/.test(written) && !context.resourcePath.endsWith(STYLESHEET))
    return input
  const { compileStylesheet } = await import("./stylesheet.js")
  return compileStylesheet(context, input)
})

export { loader as default, loader as "module.exports" }
