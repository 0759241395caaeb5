import type { ComponentProps } from "react"
import { type VariantProps, variants } from "tailfold/macro"

const choice = variants({
  base: "cursor-pointer rounded-xl p-5 text-left ring focus-visible:outline-2",
  variants: {
    chosen: {
      true: "bg-accent text-white ring-accent",
      false: "bg-white text-slate-800 ring-slate-300 hover:ring-accent",
    },
  },
  defaultVariants: { chosen: false },
})

type Props = ComponentProps<"button"> & VariantProps<typeof choice>

export function Choice({ chosen, className, ...props }: Props) {
  return (
    <button
      type="button"
      aria-pressed={chosen === true}
      className={choice({ chosen, className })}
      {...props}
    />
  )
}
