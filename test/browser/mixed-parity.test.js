// `npm run parity` in small: minified Vite builds, with plain and compiled classes on one page.
import { expect, test } from "vitest"
import { VITE } from "../parity/builds.js"
import { checkComponents } from "../parity/components.js"
import { OVERRIDES } from "../parity/overrides.js"
import { checkPages } from "../parity/pages.js"
import { describeDifferences } from "../parity/report.js"
import { useBrowser } from "../support/browser.js"
import { PAGES, PAGES_CSS } from "../support/pages.js"

const { newPage } = useBrowser()

const SEED = Number(process.env.SEED ?? 1)
const LAYERS = ["components", "utilities"]

const MORE_PAGES = {
  "a colour from a variable":
    '<div class="text-ink"><p class="text-ink/50">a</p><p class="text-ink md:text-red-500">b</p><p class="text-ink">c</p></div>',
  "a parent's rules against its children's own":
    '<ul class="space-y-6 divide-y-2 *:p-3 *:text-sky-700"><li class="mb-1 p-1">a</li><li class="border-b-8 text-rose-700">b</li><li class="md:p-5">c</li><li class="p-7">d</li></ul>',
  "links in prose":
    '<div class="prose"><p><a class="font-light no-underline">a</a></p><h3>b</h3></div>',
  icons:
    '<p class="flex gap-1 [&amp;_svg:not([class*=\'size-\'])]:size-3"><svg class="size-9"></svg><svg class="shrink-0"></svg><svg class="size-5"></svg></p>',
}

const CHIP = {
  base: "inline-flex items-center gap-1 rounded-lg border border-slate-400 text-sm text-ink focus-visible:border-indigo-600 focus-visible:ring-2 focus-visible:ring-indigo-300 disabled:opacity-40 [&_svg]:shrink-0 [&_svg:not([class*='size-'])]:size-3",
  variants: {
    tone: {
      loud: "bg-indigo-600 text-white shadow-md hover:bg-indigo-800 dark:bg-indigo-300",
      quiet: "border-transparent hover:text-indigo-900 dark:hover:bg-slate-700",
    },
    scale: { small: "h-7 px-2 text-xs", square: "size-10 rounded-sm p-1" },
  },
  compoundVariants: [{ tone: "loud", scale: "square", class: "p-2 shadow-lg" }],
  defaultVariants: { tone: "loud" },
}

const corpus = {
  theme: `${PAGES_CSS}
@custom-variant dark (&:where(.dark, .dark *));
@theme inline { --color-ink: var(--ink) }
:root { --ink: rgb(10 20 90) }`,
  pages: Object.entries({ ...PAGES, ...MORE_PAGES }).map(([name, html]) => ({ name, html })),
  components: [
    {
      name: "chip",
      recipes: { chip: CHIP },
      lists: [
        "flex w-40 min-w-20 rounded-md border-2 px-4 py-2 text-base md:text-sm dark:border-slate-600",
        "absolute text-2xl leading-none font-medium tracking-tight whitespace-nowrap",
        "text-ink/50 outline-2 outline-teal-600 hover:text-ink [&_svg]:size-5 [&>svg]:text-teal-600",
      ],
    },
  ],
}

async function expectNoDifferences(check) {
  const reports = (await check)
    .filter(({ differences }) => differences.length > 0)
    .map(({ name, differences }) => `${name}\n${describeDifferences(differences)}`)
  if (reports.length > 0) expect.fail(reports.join("\n\n"))
}

test.each(LAYERS)("compiled pages render as in plain Tailwind, in %s", (layer) =>
  expectNoDifferences(checkPages(newPage, corpus, VITE, [{ layer }])),
)

test.each(LAYERS)("components render as under cva with tailwind-merge, in %s", (layer) =>
  expectNoDifferences(checkComponents(newPage, corpus, VITE, [layer])),
)

test("half-compiled pages render as in plain Tailwind, in utilities", () => {
  const setups = [0, 1, 2, 3].map((step) => ({ layer: "utilities", seed: SEED + step }))
  return expectNoDifferences(checkPages(newPage, corpus, VITE, setups))
})

test("plain overrides act as under tailwind-merge, in utilities", () =>
  expectNoDifferences(checkComponents(newPage, corpus, VITE, ["utilities"], OVERRIDES)))

// In the default layer a plain utility wins outright, which both comparisons have to notice.

test("the comparison sees a parent's plain utility beat a compiled child", async () => {
  const html = `<div class="space-y-6">${'<p class="mb-1">a</p>'.repeat(3)}</div>`.repeat(12)
  const pages = [{ name: "stacks", html }]
  const setups = [{ layer: "components", seed: 1 }]
  const [{ differences }] = await checkPages(newPage, { ...corpus, pages }, VITE, setups)
  expect(differences.flatMap(({ changes }) => changes)).toContain("margin-bottom: 4px ≠ 24px")
})

test("the comparison sees a plain override beat a state", async () => {
  const components = [{ name: "a", recipes: {}, lists: ["p-1 hover:p-2 dark:disabled:p-3"] }]
  const small = { ...corpus, components }
  const [{ differences }] = await checkComponents(newPage, small, VITE, ["components"], ["p-9"])
  expect(differences.map(({ condition }) => condition)).toEqual([
    "light, hover",
    "dark, hover",
    "dark, disabled",
  ])
})
