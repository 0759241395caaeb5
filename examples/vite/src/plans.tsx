import { useState } from "react"
import { cx } from "tailfold/macro"
import { Choice } from "./choice"

const PLANS = [
  { name: "Solo", price: 0 },
  { name: "Team", price: 12, featured: true },
  { name: "Company", price: 40 },
]

export function Plans() {
  const [chosen, choose] = useState("Solo")
  return (
    <main className="mx-auto grid max-w-2xl items-center gap-4 px-6 py-20 sm:grid-cols-3">
      <h1 className="text-3xl font-bold tracking-tight text-slate-900 sm:col-span-3">
        Choose a plan
      </h1>
      {PLANS.map(({ name, price, featured }) => (
        <Choice
          key={name}
          chosen={name === chosen}
          onClick={() => choose(name)}
          // The caller's padding replaces the component's, with nothing merged at run time.
          className={cx(featured && "py-9 shadow-lg")}
        >
          <span className="block text-sm font-medium">{name}</span>
          <span className="block text-2xl font-semibold">${price}</span>
        </Choice>
      ))}
    </main>
  )
}
