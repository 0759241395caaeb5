import { tw } from "tailfold/macro"
import { Button } from "@/components/button"
import { Toggle } from "@/components/toggle"

export default function Page() {
  return (
    <main className="mx-auto max-w-2xl space-y-6 p-8">
      <h1 className="text-2xl font-semibold md:text-3xl">tailfold with Next.js</h1>
      <div className="flex flex-wrap items-center gap-3">
        <Button id="default">Default</Button>
        <Button size="lg">Large</Button>
        {/* A plain utility wins in every state. */}
        <Button id="plain" className="bg-red-600">
          Always red
        </Button>
        {/* A compiled one replaces only the resting colour, so the hover colour stays. */}
        <Button className={tw`bg-emerald-600`}>Green until hovered</Button>
        <Toggle />
      </div>
    </main>
  )
}
