import type { Package } from "../../compiler/config/package.js"

/** A framework that builds with Vite. */
export interface Framework {
  name: string
  /** A dependency on any of these tells the framework. */
  packages: string[]
  /** The stem of its own config, which holds Vite's options under `vite`. Without one, it reads Vite's. */
  config?: string
  /** The chain of dependencies that leads to the Vite it runs. Without one, it runs the project's. */
  bringsVite?: string[]
}

export const FRAMEWORKS: Framework[] = [
  { name: "Astro", packages: ["astro"], config: "astro.config", bringsVite: ["astro"] },
  {
    name: "Nuxt",
    packages: ["nuxt"],
    config: "nuxt.config",
    bringsVite: ["nuxt", "@nuxt/vite-builder"],
  },
  { name: "SvelteKit", packages: ["@sveltejs/kit"] },
  { name: "React Router", packages: ["@react-router/dev"] },
  { name: "TanStack Start", packages: ["@tanstack/react-start", "@tanstack/solid-start"] },
]

export const isUsedBy = ({ dependencies }: Package, { packages }: Framework): boolean =>
  packages.some((name) => dependencies.includes(name))
