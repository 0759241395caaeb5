import fc from "fast-check"
import { ENTRY, IMPORT } from "./project.js"

// A project as data: numbered modules that build on the ones before them, a theme and options.
// Each list sets a variable `--m<n>` and keeps a token `m<n>`, which ties the JS to the CSS.

const UTILITY = fc.oneof(
  fc.constantFrom(
    ..."p-1 p-2 px-3 pt-4 m-1 -mt-2 flex block size-4 w-9 border border-b ring-2 shadow-lg shadow-red-500/20 bg-brand bg-brand/50 bg-red-500 text-sm text-brand animate-spin animate-wiggle translate-x-1 space-y-2 divide-y card p-1! fill-(--color-brand) before:block *:p-1 [&_i:not([class*='w-'])]:w-3 [.border-b]:pb-6 [&+&]:mt-1".split(
      " ",
    ),
  ),
  fc.nat(5).map((size) => `p-[${size}px]`),
)
const VARIANT = fc.constantFrom(
  "",
  "",
  "",
  "",
  "hover:",
  "md:",
  "wide:",
  "max-lg:",
  "dark:",
  "group-hover:",
  "data-[a]:",
  "data-[b]:",
  "min-[900px]:",
  "lg:focus:",
)
const LIST = fc
  .array(fc.tuple(VARIANT, UTILITY), { minLength: 1, maxLength: 4 })
  .map((tokens) => `${tokens.map((parts) => parts.join("")).join(" ")} [--m§:1] .m§`)

const MODULES = 5
const NAMES = [
  "a.jsx",
  "b.tsx",
  "m/c.jsx",
  "m/index.jsx",
  "Z.jsx",
  "(x)/[y].jsx",
  "é.tsx",
  "z/z/z.jsx",
]

/** Lists, and for each export the module that it builds on, where that is an earlier one. */
const MODULE = fc.record({
  lists: fc.array(LIST, { minLength: 9, maxLength: 9 }),
  uses: fc.array(fc.nat(MODULES - 1), { minLength: 4, maxLength: 4 }),
  kind: fc.constantFrom("macros", "macros", "macros", "barrel", "plain"),
})

/** Few utilities that clash often, so that the verdicts on aliased calls have something to decide. */
const CLASHING_LIST = fc
  .array(
    fc.constantFrom(
      ..."p-1 p-2 px-3 flex block inline-flex text-sm text-lg text-md leading-6 bg-brand hover:bg-red-500 size-4 w-9 border-b [.border-b]:pb-6".split(
        " ",
      ),
    ),
    { minLength: 1, maxLength: 4 },
  )
  .map((names) => names.join(" "))

/** It calls the project's own `cn` and `cva`. Some read a class name, look for one, or merge nothing. */
const ALIASED_MODULE = fc.record({
  lists: fc.array(CLASHING_LIST, { minLength: 9, maxLength: 9 }),
  uses: fc.array(fc.nat(MODULES - 1), { minLength: 4, maxLength: 4 }),
  kind: fc.constant("aliased"),
  quirk: fc.constantFrom("", "", "reads", "seeks", "joins", "provides"),
})

const THEME = fc.record({
  brand: fc.constantFrom("red", "oklch(0.5 0.1 200)", "var(--color-sky-500)"),
  wide: fc.constantFrom("30rem", "90rem"),
  card: fc.constantFrom(
    "padding: 3px",
    "color: var(--color-brand); margin: 0",
    "@apply ring-1 hover:p-1",
  ),
  mode: fc.constantFrom("", "inline"),
})

const PACKAGE = fc.record(
  {
    name: fc.constantFrom("app", "@acme/app"),
    tailfold: fc.record(
      {
        hashLength: fc.constantFrom(7, 12),
        keep: fc.constantFrom(["card"], ["p-*"]),
        exclude: fc.constant(["src/m"]),
        layer: fc.constant("utilities"),
      },
      { requiredKeys: [], noNullPrototype: true },
    ),
  },
  { noNullPrototype: true },
)

export const FILE_NAMES = fc.shuffledSubarray(NAMES, { minLength: MODULES, maxLength: MODULES })

export const PROJECT = fc.record({
  modules: fc.array(MODULE, { minLength: MODULES, maxLength: MODULES }),
  names: FILE_NAMES,
  theme: THEME,
  manifest: fc.constant({ name: "app" }),
})

/** A drop-in, with macros in a few of its files. */
export const ALIASED_PROJECT = fc.record({
  modules: fc.array(fc.oneof({ weight: 5, arbitrary: ALIASED_MODULE }, MODULE), {
    minLength: MODULES,
    maxLength: MODULES,
  }),
  names: FILE_NAMES,
  theme: THEME,
  manifest: fc.constantFrom("utilities", "utilities", "components").map((layer) => ({
    name: "app",
    tailfold: {
      layer,
      aliases: { "./cn.js": { cn: "cx" }, "class-variance-authority": { cva: "variants" } },
    },
  })),
})

const INDEX = fc.nat(MODULES - 1)
const change = (what, value) => fc.record({ what: fc.constant(what), index: INDEX, value })

export const EDIT = fc.oneof(
  { weight: 3, arbitrary: change("module", MODULE) },
  {
    weight: 3,
    arbitrary: change("list", fc.tuple(fc.nat(8), fc.oneof(LIST, LIST, fc.constant("flexx")))),
  },
  change("module", fc.constantFrom({ kind: "deleted" }, { kind: "broken" })),
  change("names", FILE_NAMES),
  change("theme", THEME),
  change("manifest", PACKAGE),
)

export const ALIASED_EDIT = fc.oneof(
  { weight: 8, arbitrary: change("list", fc.tuple(fc.nat(8), CLASHING_LIST)) },
  { weight: 3, arbitrary: change("module", ALIASED_MODULE) },
  change("module", fc.constantFrom({ kind: "deleted" }, { kind: "broken" })),
  change("names", FILE_NAMES),
)

export function applyEdit(state, { what, index, value }) {
  if (what !== "module" && what !== "list") return { ...state, [what]: value }
  const old = state.modules[index]
  const next = what === "module" ? value : { ...old, lists: old.lists?.with(...value) }
  return { ...state, modules: state.modules.with(index, next) }
}

function aliasedSourceOf({ lists, quirk }, imports, up) {
  const Tag = imports[3] ? "Used3" : "p"
  const own = `box({ size }), "${lists[5]}", on && "${lists[6]}", ${imports[1] ? "used1, " : ""}`
  return `import { cva } from "class-variance-authority"
import { createContext, useContext } from "react"
import { cn } from "../${up}cn.js"
${imports.join("")}
export const list = cn("${lists[0]}")
export const box = cva("${lists[1]}", { variants: { size: { sm: "${lists[2]}", lg: "${lists[3]}" } } })
const Context = createContext("")
export const Box = ({ on, size, className }) => (
  <${Tag} className={cn(${own}useContext(Context), className)} />
)
export const Page = () => <Box size="sm" className="${lists[4]}" />
export const Last = ({ className }) => <i className={cn(className, "${lists[7]}")} />
export const Lost = () => <Last className="${lists[8]}" />
${quirk === "reads" ? `export const has = ${imports[0] ? "used0" : "list"}.includes("p-")` : ""}
${quirk === "seeks" ? 'document.querySelector(".flex")' : ""}
${quirk === "joins" ? `export const Both = () => <b className={\`\${box()} \${list}\`} />` : ""}
${quirk === "provides" ? "export const All = () => <Context value={list}><Box /></Context>" : ""}
`
}

function sourceOf(module, index, names) {
  const { kind, lists, uses } = module
  if (kind === "deleted") return null
  if (kind === "broken") return `${IMPORT}export const a = tw\``
  const up = "../".repeat(names[index].split("/").length - 1)
  const from = (use) => `"./${up}${names[use]}"`
  if (kind === "barrel") return `export * from ${from(uses[0])}\n`
  if (kind === "plain")
    return `import { Box as Inner } from ${from(uses[0])}\nimport { list } from ${from(uses[1])}
export const Box = () => <Inner className={list} />\n`
  const list = (at) => lists[at].replaceAll("§", index * 10 + at)
  const has = (at) => uses[at] < index
  const imports = ["list", "list", "box", "Box"].map((name, at) =>
    has(at) ? `import { ${name} as used${at}, ${name} as Used${at} } from ${from(uses[at])}\n` : "",
  )
  if (kind === "aliased") return aliasedSourceOf(module, imports, up)
  const Tag = has(3) ? "Used3" : "p"
  return `${IMPORT}${imports.join("")}
export const list = tw\`${has(0) ? "${used0} " : ""}${list(0)}\`
export const box = variants({ ${has(2) ? "extend: used2," : ""} base: "${list(1)}",
  variants: { size: { sm: "${list(2)}", lg: "${list(3)}" } },
  compoundVariants: [{ size: "lg", class: "${list(4)}" }] })
export const Box = ({ on, size, className }) => (
  <${Tag} className={cx(box({ size }), "${list(5)}", on && "${list(6)}", ${has(1) ? "used1, " : ""}className)}>
    <i className={tw.level(${(index % 3) - 1})\`${list(7)}\`} />
  </${Tag}>
)
export const Title = styled("h1", "${list(8)}")
`
}

/** The files of a project. Every name that it does not use is `null`. */
export function filesOf({ modules, names, theme, manifest }) {
  return {
    ...Object.fromEntries(NAMES.map((name) => [`src/${name}`, null])),
    ...Object.fromEntries(
      modules.map((each, index) => [`src/${names[index]}`, sourceOf(each, index, names)]),
    ),
    "cn.js": `import { clsx } from "clsx"
import { twMerge } from "tailwind-merge"
export const cn = (...values) => twMerge(clsx(values))`,
    "package.json": JSON.stringify(manifest),
    "app.css": `${ENTRY}@import "./theme.css";\n@utility card { ${theme.card} }`,
    "theme.css": `@theme ${theme.mode} { --color-brand: ${theme.brand}; --breakpoint-wide: ${theme.wide};
      --animate-wiggle: wiggle 1s; @keyframes wiggle { to { color: var(--color-brand) } } }`,
  }
}
