import { longhandsOf } from "../../compiler/cascade/properties.js"
import { displayPlace } from "../../compiler/errors/diagnostic.js"
import { CssWriter } from "../../compiler/print/writer.js"
import type { PastedClass } from "./classes.js"
import type { Explanation } from "./explain.js"
import type { Match, Style } from "./matches.js"

type ExplainedOutcome = Explanation["outcomes"][number]

const indent = (text: string): string => text.trimEnd().replace(/^(?=.)/gm, "  ")

function cssOf(matches: Match[]): string {
  const writer = new CssWriter()
  for (const { within, selector, declarations } of matches)
    writer.rule(within, [{ text: selector }], declarations)
  return indent(writer.finish())
}

function describe(each: PastedClass, matches: Match[]): string {
  const own = matches.filter(({ owner }) => owner === each)
  switch (each.kind) {
    case "compiled": {
      const { macro, level, utilities } = each.list
      const { name, version } = each.library?.manifest ?? {}
      const head = `${name ? `from ${name}@${version}` : macro}, level ${level}${each.isResponsive ? ", responsive" : ""}`
      const places = [...new Set(each.places.map(displayPlace))].join(", ")
      const hasNoMarkers = each.isResponsive && own.length === 0
      const css = hasNoMarkers
        ? "  Its CSS depends on the element's markers, so give the whole class attribute."
        : cssOf(own)
      return `${head}${places && `, at ${places}`}\n  ${utilities.join(" ")}\n\n${css}`
    }
    case "plain":
      return `a plain Tailwind utility\n\n${cssOf(own)}`
    case "marker": {
      const value = each.option === undefined ? "given" : `\`${each.option}\``
      return `a marker: the responsive prop \`${each.variant}\` is ${value} at \`${each.breakpoint}\``
    }
    case "label":
      return `a label without CSS, for ${each.classes.join(", ")}`
    case "kept":
      return "a kept token, for which tailfold writes no CSS"
    case "unknown":
      if (!each.looksCompiled) return "neither a compiled class nor a Tailwind utility"
      return each.nearest
        ? `not a class of this project. Did you mean \`${each.nearest}\`?`
        : "not a class of this project\n  The page may be older than the sources, or from another app."
  }
}

function situationOf({ target, conditions, from, below }: ExplainedOutcome): string {
  const short = (text: string): string => text.replace(/^&(?=[:[.])/, "")
  const parts = [
    target !== "&" && `on ${short(target)}`,
    conditions.length > 0 && `when ${conditions.map(short).join(" and ")}`,
    from > 0 && `from ${from}px`,
    Number.isFinite(below) && `below ${below}px`,
  ]
  return parts.filter(Boolean).join(", ")
}

/** A shorthand's name if the outcome is about all of it, and otherwise the longhands. */
function propertiesOf({ longhands, winner, losers }: ExplainedOutcome): string {
  const whole = [winner, ...losers].find(
    ({ property }) => longhandsOf(property).length === longhands.length,
  )
  return whole?.property ?? longhands.join(", ")
}

function formatOutcome(outcome: ExplainedOutcome): string {
  const { winner, losers, reasons } = outcome
  const label = ({ utility, owner }: Style): string =>
    `${utility} (${owner.kind === "plain" ? "plain" : owner.name})`
  const lines = reasons.map(
    ({ rule, reason }, index) =>
      `  over  ${label(losers[index] as Style)}  ${rule ? `rule ${rule}: ` : ""}${reason}`,
  )
  const head = [propertiesOf(outcome), situationOf(outcome)].filter(Boolean).join("  ")
  return indent([head, `  wins  ${label(winner)}`, ...lines].join("\n"))
}

export function formatExplanation({ classes, matches, outcomes }: Explanation): string {
  const parts = classes.map((each) => `${each.name}  ${describe(each, matches)}`)
  // Tailwind's own variables nearly always follow a real property, which is listed already.
  const isEcho = (outcome: ExplainedOutcome): boolean =>
    outcome.winner.property.startsWith("--tw-") &&
    outcomes.some(
      (other) =>
        !other.winner.property.startsWith("--") &&
        other.winner.utility === outcome.winner.utility &&
        situationOf(other) === situationOf(outcome),
    )
  const shown = outcomes.filter((outcome) => !isEcho(outcome)).map(formatOutcome)
  if (shown.length > 0) parts.push("Who wins", ...shown)
  else if (new Set(matches.map(({ owner }) => owner)).size > 1)
    parts.push("No property is set by more than one of these classes.")
  return parts.join("\n\n")
}
