import { cva, type VariantProps } from "class-variance-authority"
import type { ComponentProps } from "react"
import { cn } from "@/lib/utils"

const buttonVariants = cva("h-9 cursor-pointer rounded-md px-4 text-sm font-medium", {
  variants: {
    variant: {
      solid: "bg-primary text-white hover:opacity-90",
      outline: "border border-border hover:bg-border",
    },
  },
  defaultVariants: { variant: "solid" },
})

type Props = ComponentProps<"button"> & VariantProps<typeof buttonVariants>

export function Button({ variant, className, ...props }: Props) {
  return <button type="button" className={cn(buttonVariants({ variant }), className)} {...props} />
}
