import type { ComponentProps } from "react"
import { styled, variants } from "tailfold/macro"

export const button = variants({
  base: ["px-4", "py-2"],
  variants: {
    tone: { brand: "bg-sky-600", plain: null },
    gap: { 0: "gap-0", 2: "gap-2" },
    disabled: "opacity-50",
  },
  compoundVariants: [{ tone: ["brand", "plain"], disabled: false, class: "shadow" }],
  defaultVariants: { tone: "brand", gap: 2 },
})

export const badge = variants("px-1", {
  variants: { tone: { info: "bg-sky-100" }, size: { sm: "h-4", lg: "h-6" } },
  required: ["tone"],
  responsive: { size: ["md", "lg"] },
  level: 1,
})

export const card = variants({
  slots: { root: "p-4", title: "font-bold" },
  variants: { size: { sm: { root: "p-2" }, lg: { title: "text-lg" } } },
  compoundVariants: [{ size: "sm", class: { title: "text-sm" } }],
  compoundSlots: [{ slots: ["root", "title"], size: "lg", class: "gap-2" }],
})

export const danger = variants({
  extend: button,
  variants: { tone: { danger: "bg-red-600" } },
  compoundVariants: [{ tone: "brand", gap: 0, class: "p-0" }],
  defaultVariants: { gap: 0 },
})

export const panel = variants({
  extend: [card, badge],
  variants: { open: { true: { title: "underline" } } },
})

export const Button = styled("button", {
  variants: { tone: { brand: "bg-sky-600" } },
  attrs: { type: "button" },
})
export const Badge = styled("span", badge)
export const Loud = styled(Button, { variants: { loud: "uppercase" } })

const Field = (props: ComponentProps<"input"> & { label: string; hint: string }) => (
  <input {...props} />
)
export const Search = styled(Field, { base: "h-8", attrs: { hint: "Search" } })
