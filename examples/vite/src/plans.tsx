import { useState } from "react"
import { cx, styled, tw } from "tailfold/macro"
import { Choice } from "./choice"

const PLANS = [
  { name: "Solo", price: 0 },
  { name: "Team", price: 12, featured: true },
  { name: "Company", price: 40 },
]

const Title = styled("h1", "text-3xl font-bold tracking-tight text-slate-900 sm:col-span-3")

export function Plans() {
  const [chosen, choose] = useState("Solo")
  return (
    <main className={tw`mx-auto grid max-w-2xl items-center gap-4 px-6 py-20 sm:grid-cols-3`}>
      <Title>Choose a plan</Title>
      {PLANS.map(({ name, price, featured }) => (
        <Choice
          key={name}
          chosen={name === chosen}
          onClick={() => choose(name)}
          // The caller's padding replaces the component's, with nothing merged at run time.
          className={cx(featured && "py-9 shadow-lg")}
        >
          <span className={tw`block text-sm font-medium`}>{name}</span>
          <span className={tw`block text-2xl font-semibold`}>${price}</span>
        </Choice>
      ))}
    </main>
  )
}
