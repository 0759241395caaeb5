import { Bars } from "@/components/ui/bars"
import { Card } from "@/components/ui/card"
import { cn } from "@/lib/utils"

const FIGURES = [
  { name: "Orders", value: 1284, change: 12 },
  { name: "Customers", value: 342, change: 4 },
  { name: "Reviews", value: 57, change: -9 },
]

export default function Overview() {
  return (
    <div className="grid gap-4 sm:grid-cols-3">
      {FIGURES.map(({ name, value, change }) => (
        // p-4 overrides the card's p-6, as it does under tailwind-merge.
        <Card key={name} className="p-4">
          <h2 className="text-sm text-muted">{name}</h2>
          <p className="text-3xl font-semibold tabular-nums">{value}</p>
          <p className={cn("text-sm text-emerald-700", change < 0 && "text-red-700")}>
            {change}% this week
          </p>
        </Card>
      ))}
      <Card className="col-span-full">
        <Bars values={{ Mon: 212, Tue: 248, Wed: 190, Thu: 301, Fri: 333 }} />
      </Card>
    </div>
  )
}
