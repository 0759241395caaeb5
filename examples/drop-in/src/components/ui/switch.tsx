import type { ComponentProps } from "react"
import { cn } from "@/lib/utils"

export function Switch({ className, ...props }: ComponentProps<"input">) {
  return (
    <input
      type="checkbox"
      className={cn(
        "h-5 w-9 cursor-pointer appearance-none rounded-full bg-border p-0.5 transition-colors checked:bg-primary",
        "before:block before:size-4 before:rounded-full before:bg-white before:transition-transform checked:before:translate-x-4",
        className,
      )}
      {...props}
    />
  )
}
