import { lazy, Suspense, useSyncExternalStore } from "react"

// Each lazy chunk gets a stylesheet of its own. Any router that loads routes with import() will do.
const Overview = lazy(() => import("./routes/overview"))
const Settings = lazy(() => import("./routes/settings"))

function onNavigation(listener: () => void) {
  addEventListener("hashchange", listener)
  return () => removeEventListener("hashchange", listener)
}

export function App() {
  const route = useSyncExternalStore(onNavigation, () => location.hash)
  return (
    <main className="mx-auto max-w-3xl p-8">
      <nav className="mb-6 flex gap-6 font-medium">
        <a href="#/">Overview</a>
        <a href="#/settings">Settings</a>
      </nav>
      <Suspense>{route === "#/settings" ? <Settings /> : <Overview />}</Suspense>
    </main>
  )
}
