import type { ReactNode } from "react"
import "./globals.css"

export const metadata = { title: "tailfold with Next.js" }

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body className="bg-slate-50 text-slate-900 antialiased">{children}</body>
    </html>
  )
}
