import type { Build } from "../../compiler/cascade/build.js"
import { findPackage } from "../../compiler/config/package.js"
import { displayPath, isError } from "../../compiler/errors/diagnostic.js"
import { requireOwnLayer } from "../../compiler/split/other-stylesheets.js"
import { Owners } from "../../compiler/split/owners.js"
import { describeRefusal } from "../../compiler/split/refusal.js"
import { placeNames } from "../../compiler/split/routes.js"
import { findRoutes } from "../../hosts/next/routes.js"
import type { PastedClass } from "./classes.js"

type Describe = (name: string) => string

const MOST_NAMED = 4

function listOf(names: string[]): string {
  const more = names.length - MOST_NAMED
  return names.slice(0, MOST_NAMED).join(", ") + (more > 0 ? ` and ${more} more` : "")
}

const filesOf = (owners: Owners, name: string): string =>
  listOf(owners.filesWith(name).map(displayPath))

function describeInNext(build: Build, owners: Owners, root: string): Describe {
  const routing = findRoutes(build, owners, root, false)
  const places = placeNames(routing)
  return (name) => {
    const routes = places.get(name) ?? []
    const files = filesOf(owners, name)
    if (routes.length === 0)
      return `in no sheet, because no route uses the part of ${files} that has it`
    const where = routes.includes(routing.entry)
      ? "the entry"
      : `the sheet of ${listOf(routes.map((each) => each.name))}`
    const isOwn = routes.every(({ needs }) => needs.has(name))
    return `in ${where}, because ${isOwn ? "the code there uses" : "most pages below that use"} ${files}`
  }
}

/** Says which sheet each class is in, for a project that is split. */
export function explainSheets(build: Build, classes: PastedClass[]): string | undefined {
  const { folder, config, dependencies } = findPackage(".")
  const names = classes.flatMap((each) =>
    each.kind === "compiled"
      ? [[each.name, each.list.name]]
      : each.kind === "plain"
        ? [[each.name, each.name]]
        : [],
  )
  if (!config.split || names.length === 0 || build.diagnostics.some(isError)) return undefined
  try {
    requireOwnLayer(build)
    const owners = new Owners(build, { bases: [folder] })
    // Only a build knows Vite's chunks.
    const describe: Describe = dependencies.includes("next")
      ? describeInNext(build, owners, folder)
      : (name) =>
          `with each chunk that has ${filesOf(owners, name)}, or in the entry if most pages load one`
    const lines = names.map(
      ([shown, name = ""]) =>
        `  ${shown}  ${owners.names.has(name) ? describe(name) : `in the entry, because ${owners.whyShared(name)}`}`,
    )
    return `Which sheet\n\n${lines.join("\n")}`
  } catch (error) {
    return describeRefusal(error)
  }
}
