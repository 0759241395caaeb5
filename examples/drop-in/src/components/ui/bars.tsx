import { cn } from "@/lib/utils"

export function Bars({
  values,
  className,
}: {
  values: Record<string, number>
  className?: string
}) {
  const greatest = Math.max(...Object.values(values))
  return (
    <ol className={cn("mb-6 grid h-40 auto-cols-fr grid-flow-col items-end gap-3", className)}>
      {Object.entries(values).map(([name, value]) => (
        <li
          key={name}
          style={{ height: `${(100 * value) / greatest}%` }}
          className="relative rounded-t-md bg-linear-to-t from-sky-500 to-indigo-500 shadow-md hover:brightness-110"
        >
          <span className="absolute inset-x-0 top-full pt-2 text-center text-xs tracking-wide uppercase">
            {name}
          </span>
        </li>
      ))}
    </ol>
  )
}
