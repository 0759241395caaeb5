import type { ComponentProps } from "react"
import { cn } from "@/lib/utils"

export function Input({ className, ...props }: ComponentProps<"input">) {
  return (
    <input
      className={cn(
        "h-9 w-full rounded-md border border-border px-3 placeholder:text-muted",
        "focus-visible:outline-2 focus-visible:outline-offset-2 user-invalid:border-red-600",
        className,
      )}
      {...props}
    />
  )
}
