import { createRoot } from "react-dom/client"
import { cx, tw } from "tailfold/macro"
import { Button } from "./button.jsx"

function Card({ title, note, className, children }) {
  return (
    <section className={cx("rounded-2xl bg-white p-6 shadow-sm ring ring-slate-200", className)}>
      <h2 className="font-semibold text-slate-900">{title}</h2>
      <p className="mt-1 text-sm text-slate-500">{note}</p>
      <div className="mt-5 flex flex-wrap items-center gap-3">{children}</div>
    </section>
  )
}

function Page() {
  return (
    <main className="min-h-screen bg-slate-50 px-6 py-16 antialiased">
      <div className="mx-auto grid max-w-3xl gap-5 sm:grid-cols-2">
        <header className="mb-4 sm:col-span-2">
          <h1 className="text-4xl font-bold tracking-tight text-slate-900">tailfold</h1>
          <p className="mt-2 text-lg text-slate-600">
            One button, overridden twice, with nothing merged at run time.
          </p>
        </header>
        <Card title="Variants" note="Two tones and three sizes." className="sm:col-span-2">
          <Button size="sm">Small</Button>
          <Button id="default">Default</Button>
          <Button size="lg">Large</Button>
          <Button tone="plain">Plain</Button>
          <Button disabled>Disabled</Button>
        </Card>
        <Card
          title="A plain utility"
          note="It wins outright, so the button stays red under the pointer."
        >
          <Button id="plain" className="bg-red-600">
            Delete
          </Button>
        </Card>
        <Card
          title="A tw list"
          note="It replaces only the resting colour, so the button's hover colour stays."
        >
          <Button id="compiled" className={tw`rounded-full bg-emerald-600 px-8`}>
            Publish
          </Button>
        </Card>
      </div>
    </main>
  )
}

createRoot(document.getElementById("root")).render(<Page />)
