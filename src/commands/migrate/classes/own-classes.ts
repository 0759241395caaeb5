import { longhandsOf } from "../../../compiler/cascade/properties.js"
import { obtain } from "../../../compiler/maps.js"
import { replaceClasses } from "../../../compiler/tailwind/selector.js"
import type { Tailwind } from "../../../compiler/tailwind/tailwind.js"
import { claimsOf } from "./claims.js"
import type { Meetings } from "./meetings.js"
import { refuse } from "./units.js"

/** For each class in the project's `components` layer, the longhands that it sets on its element. */
function componentClasses(tailwind: Tailwind): Map<string, Set<string>> {
  const classes = new Map<string, Set<string>>()
  for (const { within, selectors, declarations } of tailwind.support.flatBaseline.rules) {
    if (!within.includes("@layer components")) continue
    const longhands = declarations.flatMap(({ property, important }) =>
      important ? [] : longhandsOf(property),
    )
    for (const selector of selectors.filter((each) => !each.includes("::"))) {
      const subject =
        selector
          .replace(/\([^()]*\)|\[[^\]]*\]/g, "")
          .split(/[\s>+~]+/)
          .at(-1) ?? ""
      replaceClasses(subject, (name, text) => {
        for (const longhand of longhands) obtain(classes, name, () => new Set()).add(longhand)
        return text
      })
    }
  }
  return classes
}

/** A plain utility beats a class in the `components` layer, but a compiled one loses to it. */
export function refuseUnderOwnClasses(tailwind: Tailwind, meetings: Meetings): void {
  const classes = componentClasses(tailwind)
  if (classes.size === 0) return
  for (const { a, b } of meetings.pairs.values()) {
    for (const [holder, { unit, utilities }] of [
      [a, b],
      [b, a],
    ] as const) {
      for (const name of holder.literal.tokens.filter((token) => classes.has(token))) {
        const beaten = utilities.find((utility) =>
          claimsOf(utility).some(
            ({ onSelf, property, slot }) =>
              onSelf && slot === `${property}  false` && classes.get(name)?.has(property),
          ),
        )
        if (beaten)
          refuse(
            unit,
            `\`${beaten.name}\` overrides your class \`${name}\`, and a compiled class would lose to that in \`@layer components\`.`,
            `Define \`${name}\` with \`@utility\` or in \`@layer base\`, and run the migration again.`,
          )
      }
    }
  }
}
