import type { ComponentProps } from "react"
import { type VariantProps, variants } from "tailfold/macro"

const button = variants({
  base: `inline-flex cursor-pointer items-center rounded-lg font-medium shadow-xs transition-colors
    focus-visible:outline-2 focus-visible:outline-offset-2 focus-visible:outline-brand
    disabled:pointer-events-none disabled:opacity-50`,
  variants: {
    tone: {
      brand: "bg-brand text-white hover:bg-brand-deep",
      plain: "bg-white text-slate-800 ring ring-slate-300 hover:bg-slate-100",
    },
    size: { sm: "h-8 px-3 text-sm", md: "h-10 px-4 text-sm", lg: "h-12 px-6 text-base" },
  },
  defaultVariants: { tone: "brand", size: "md" },
})

type ButtonProps = ComponentProps<"button"> & VariantProps<typeof button>

export function Button({ tone, size, className, ...props }: ButtonProps) {
  return <button type="button" className={button({ tone, size, className })} {...props} />
}
