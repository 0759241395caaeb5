// This file is checked against ./definitions as source, and again against its emitted .d.ts.
import { type ComponentProps, createRef } from "react"
import { cx, styled, tw, type VariantProps, variants } from "tailfold/macro"
import {
  Badge,
  Button,
  badge,
  button,
  card,
  type danger,
  Loud,
  panel,
  Search,
} from "./definitions.js"

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
const check = <_ extends true>() => {}

check<Same<VariantProps<typeof button>["tone"], "brand" | "plain" | null | undefined>>()
check<Same<VariantProps<typeof button>["disabled"], boolean | null | undefined>>()
check<Same<VariantProps<typeof button>["gap"], 0 | 2 | "0" | "2" | null | undefined>>()
check<Same<keyof VariantProps<typeof button>, "tone" | "gap" | "disabled">>()
check<Same<typeof button.options.tone, ("brand" | "plain")[]>>()
check<Same<ReturnType<typeof button>, string>>()
check<Same<VariantProps<typeof danger>["tone"], "brand" | "plain" | "danger" | null | undefined>>()
check<Same<keyof ReturnType<typeof panel>, "base" | "root" | "title">>()
check<Same<ComponentProps<typeof Button>["tone"], "brand" | null | undefined>>()

export interface ButtonProps extends ComponentProps<"a">, VariantProps<typeof button> {}

button()
button({ tone: button.defaults.tone, gap: 0, disabled: true, className: ["a", { b: true }] })
badge({ tone: "info", size: { base: "sm", lg: "lg" } })
card({ size: "sm" }).title({ className: tw`p-1`, size: "lg" })
panel({ tone: "info", open: true, size: { md: "sm" } }).root()
cx.level(-1)("p-1", 0, null, [{ flex: true }], tw.level(10)`p-1 ${true && "m-1"}`)
variants("p-1")()
variants({ base: "p-1" })({ className: "a" })

// @ts-expect-error: not an option
button({ tone: "danger" })
// @ts-expect-error: not an option
button({ gap: 1 })
// @ts-expect-error: not a variant
button({ size: "sm" })
// @ts-expect-error: not responsive
button({ tone: { base: "brand" } })
// @ts-expect-error: `tone` is required
badge()
// @ts-expect-error: `tone` is required
badge({ tone: null })
// @ts-expect-error: `tone` is required by a parent
panel({ open: true })
// @ts-expect-error: not a listed breakpoint
badge({ tone: "info", size: { xl: "lg" } })
// @ts-expect-error: not a slot
card().footer()
// @ts-expect-error: not a level
tw.level(11)
// @ts-expect-error: not an option
variants({ variants: { size: { sm: "p-1" } }, defaultVariants: { size: "lg" } })
// @ts-expect-error: not an option
variants({ extend: button, compoundVariants: [{ tone: ["nope"], class: "p-1" }] })
// @ts-expect-error: not a slot
variants({ slots: { root: "" }, variants: { on: { true: { root: "p-1", title: "p-1" } } } })
// @ts-expect-error: not a slot
variants({ extend: card, compoundSlots: [{ slots: ["footer"], class: "p-1" }] })
// @ts-expect-error: not a variant
variants({ extend: button, responsive: { size: ["md"] } })
// @ts-expect-error: not a variant
variants({ extend: button, required: ["size"] })
// @ts-expect-error: not a value of `type`
styled("button", { attrs: { type: "link" } })

export const right = [
  <Button
    key="a"
    tone="brand"
    $busy
    ref={createRef<HTMLButtonElement>()}
    onClick={(event) => event.currentTarget.form}
  />,
  <Button key="b" as="a" href="/" ref={createRef<HTMLAnchorElement>()} />,
  <Badge key="c" tone="info" size={{ md: "lg" }} />,
  <Loud key="d" as="a" href="/" tone="brand" loud />,
  <Search key="e" label="Find" />,
]

export const wrong = [
  // @ts-expect-error: not an option
  <Button key="a" tone="plain" />,
  // @ts-expect-error: a button has no `href`
  <Button key="b" href="/" />,
  // @ts-expect-error: `tone` is required
  <Badge key="c" />,
  // @ts-expect-error: not an option of the inner component
  <Loud key="d" tone="plain" />,
  // @ts-expect-error: `label` is required
  <Search key="e" />,
]

declare function Pressable(props: {
  className?: string | ((state: { isPressed: boolean }) => string)
}): null
const StyledPressable = styled(Pressable, ["p-4", { grow: true }])
export const pressable = <StyledPressable className={({ isPressed }) => (isPressed ? "a" : "b")} />
