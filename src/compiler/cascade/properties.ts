// Tailwind's utilities set shorthands, longhands and logical properties side by side. This file
// knows which of them compete.

const PHYSICAL: Record<string, string[]> = {
  "": ["top", "right", "bottom", "left"],
  inline: ["left", "right"],
  block: ["top", "bottom"],
  "inline-start": ["left"],
  "inline-end": ["right"],
  "block-start": ["top"],
  "block-end": ["bottom"],
}
const SIDE = "(?:-(top|right|bottom|left|(?:inline|block)(?:-start|-end)?))?"
const BOX = new RegExp(`^(margin|padding|scroll-margin|scroll-padding|inset)${SIDE}$`)
const BORDER = new RegExp(`^border${SIDE}(?:-(width|style|color))?$`)
const CORNERS: Record<string, string> = {
  "start-start": "top-left",
  "start-end": "top-right",
  "end-start": "bottom-left",
  "end-end": "bottom-right",
}

const withStem = (stem: string, ends: string): string[] =>
  ends.split(" ").map((end) => `${stem}-${end}`)

const SHORTHANDS = new Map<string, string[]>(
  Object.entries({
    animation: withStem(
      "animation",
      "name duration timing-function delay iteration-count direction fill-mode play-state",
    ),
    background: withStem("background", "color image position size repeat origin clip attachment"),
    "border-radius": ["top-left", "top-right", "bottom-right", "bottom-left"].map(
      (corner) => `border-${corner}-radius`,
    ),
    columns: withStem("column", "width count"),
    container: withStem("container", "name type"),
    flex: withStem("flex", "grow shrink basis"),
    "flex-flow": withStem("flex", "direction wrap"),
    font: [...withStem("font", "family size style weight stretch"), "line-height"],
    gap: ["row-gap", "column-gap"],
    "grid-area": withStem("grid", "row-start row-end column-start column-end"),
    "grid-column": withStem("grid-column", "start end"),
    "grid-row": withStem("grid-row", "start end"),
    "grid-template": withStem("grid-template", "rows columns areas"),
    "list-style": withStem("list-style", "type position image"),
    mask: withStem("mask", "image mode position size repeat origin clip composite"),
    outline: withStem("outline", "width style color"),
    overflow: withStem("overflow", "x y"),
    "overscroll-behavior": withStem("overscroll-behavior", "x y"),
    "place-content": ["align-content", "justify-content"],
    "place-items": ["align-items", "justify-items"],
    "place-self": ["align-self", "justify-self"],
    "text-decoration": withStem("text-decoration", "line style color thickness"),
    "text-wrap": withStem("text-wrap", "mode style"),
    transition: withStem("transition", "property duration timing-function delay behavior"),
    "white-space": ["white-space-collapse", "text-wrap-mode"],
  }),
)

/** The longhands that a property sets, with logical ones named as in left-to-right text. */
export function longhandsOf(property: string): string[] {
  const sides = (side = ""): string[] => PHYSICAL[side] ?? [side]
  const box = BOX.exec(property)
  if (box) return sides(box[2]).map((side) => (box[1] === "inset" ? side : `${box[1]}-${side}`))
  const border = BORDER.exec(property)
  if (border)
    return sides(border[1]).flatMap((side) =>
      withStem(`border-${side}`, border[2] ?? "width style color"),
    )
  const corner = CORNERS[/^border-(.+)-radius$/.exec(property)?.[1] ?? ""]
  if (corner) return [`border-${corner}-radius`]
  return (
    SHORTHANDS.get(property) ?? [
      property
        .replace(/^(min-|max-)?inline-size$/, "$1width")
        .replace(/^(min-|max-)?block-size$/, "$1height"),
    ]
  )
}

const EDGE = /(?:^|-)(?:top|right|bottom|left)(?=-|$)/g

/** What a longhand is one side or corner of: `padding` for `padding-left`, "" for `top`. */
export function boxOf(longhand: string): string | undefined {
  const box = longhand.replace(EDGE, "")
  return box === longhand || longhand.startsWith("--") ? undefined : box
}
