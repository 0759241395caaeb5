import path from "node:path"
import { type Build, requireCompiled } from "../cascade/build.js"
import { displayPath } from "../errors/diagnostic.js"
import { escapeRegExp } from "../escape.js"
import { realPath } from "../files/paths.js"
import { Packages } from "../outside/packages.js"
import { isNeverShipped } from "../reach/unused.js"
import { specifiersIn } from "../read/aliased/class-libraries.js"
import { isSourceFile } from "../read/syntax/parse.js"
import { textOf } from "../tailwind/scanner.js"
import { Refusal } from "./refusal.js"

const STYLESHEET = /\.(?:(?:p|post)?css|s[ac]ss|less|styl)$/
const ADDS_STYLES = /<style\b|createElement\(\s*["'`]style|\.(?:insertRule|replaceSync)\(/
const IMPORTS = /@(?:import|use|forward)\s+(?:url\(\s*)?["']([^"']+)["']([^;]*)/g

/**
 * Refuses if the app loads another stylesheet with rules in the layer of the utilities. Those compete with the
 * utilities by specificity now, and would beat all sub-layers. `bundled` has any that the host knows of.
 * A sheet that `mayLead` the entry names the entry's layers ahead of any others, so there must be none.
 */
export function requireOwnLayer(build: Build, bundled: string[] = [], mayLead = false): void {
  const { tailwind, collection } = requireCompiled(build)
  const { entry } = tailwind.loaded
  const { sources, stylesheets, otherStyles } = build.scan
  const layer = tailwind.support.placement.utilitiesLayer[0] ?? "utilities"
  const name = `${escapeRegExp(layer)}(?:\\.[\\w.-]+)?`
  const block = mayLead ? "@layer\\b|\\blayer\\(" : `@layer\\s+${name}\\s*\\{`
  const fillsLayer = new RegExp(`${block}|\\blayer\\(\\s*${name}\\s*\\)|@tailwind\\s+utilities`)
  const fault = mayLead ? "has layers too" : `puts rules in the \`${layer}\` layer too`
  const refuse = (file: string): never => {
    const fix = isSourceFile(file) ? "" : `. Import it from ${displayPath(entry)} instead`
    throw new Refusal(`${displayPath(file)} ${fault}${fix}`)
  }
  const packages = collection.outside?.packages ?? new Packages()
  const files = new Set(bundled.filter((file) => STYLESHEET.test(file)).map(realPath))
  for (const { file } of [...sources, ...otherStyles.filter(({ file }) => /\.html?$/.test(file))]) {
    const text = textOf(file)
    // Other scripts that have such text only show it, or write it to a file.
    if (ADDS_STYLES.test(text) && fillsLayer.test(text)) refuse(file)
    for (const specifier of specifiersIn(text)) {
      if (STYLESHEET.test(specifier)) files.add(collection.resolve(file, specifier) ?? entry)
      else if (!isNeverShipped(file))
        for (const each of packages.stylesOf(file, specifier)) files.add(each)
    }
    for (const [, address = ""] of text.matchAll(/\bhref=["']([^"':]+\.css)["']/g))
      for (const each of stylesheets)
        if (each.file.endsWith(path.normalize(address.replace(/^[./]*/, "/")))) files.add(each.file)
  }
  files.delete(entry)
  for (const file of files) {
    const text = textOf(file).replace(/\/\*.*?\*\//gs, "")
    if (fillsLayer.test(text)) refuse(file)
    for (const [, specifier = "", rest = ""] of text.matchAll(IMPORTS)) {
      if (/\breference\b/.test(rest)) continue
      const found =
        collection.resolve(file, `./${specifier}`) ?? collection.resolve(file, specifier)
      if (found === entry || /^tailwindcss(?:\/(?:index|utilities)(?:\.css)?)?$/.test(specifier))
        refuse(file)
      if (found && STYLESHEET.test(found)) files.add(found)
    }
  }
}
