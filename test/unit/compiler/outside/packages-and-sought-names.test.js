import { describe, expect, test } from "vitest"
import { Packages } from "../../../../dist/src/compiler/outside/packages.js"
import { classesNamedIn, soughtIn } from "../../../../dist/src/compiler/outside/sought-names.js"
import { project } from "../../../support/fixtures.js"

describe("what a package does with classes", () => {
  const installed = (name, fields, files = { "index.js": "" }) => ({
    [`node_modules/${name}/package.json`]: { name, ...fields },
    ...Object.fromEntries(
      Object.entries(files).map(([file, text]) => [`node_modules/${name}/${file}`, text]),
    ),
  })
  const kit = (fields, code = "") => installed("kit", fields, { "index.js": code })
  const needing = (...names) => ({
    dependencies: Object.fromEntries(names.map((name) => [name, "*"])),
  })
  const NOTHING = { isInstalled: true, inlines: false, hasUtilities: false }
  const merging = (merger) => ({ merger, hasUtilities: true })

  test.each([
    ["only joins them", kit(needing("clsx", "react"), 'import "clsx"'), {}],
    ["depends on a merger", kit(needing("tailwind-merge")), merging("tailwind-merge")],
    [
      "renames its merger",
      kit({ dependencies: { v3: "npm:tailwind-merge@3.4.0" } }),
      merging("tailwind-merge"),
    ],
    [
      "has a peer that merges",
      {
        ...kit({ peerDependencies: { theme: "*", react: "*" } }),
        ...installed("theme", needing("tailwind-variants")),
      },
      merging("tailwind-variants"),
    ],
    ["names a merger as a peer that is missing", kit({ peerDependencies: { cnfast: "*" } }), {}],
    [
      "imports a merger without declaring it",
      kit({}, 'import{cn as e}from"cnfast"'),
      merging("cnfast"),
    ],
    [
      "mentions a merger in a comment",
      kit({}, '/**\n * import { twMerge } from "tailwind-merge"\n */'),
      {},
    ],
    [
      "bundles a merger",
      installed(
        "kit",
        {},
        { "index.js": 'export*from"./a.js"', "a.js": "let e={conflictingClassGroups:{}}" },
      ),
      merging("tailwind-merge"),
    ],
    ["uses cva", kit(needing("class-variance-authority")), { hasUtilities: true }],
    [
      "has utilities in its code",
      kit({}, 'export const a = "flex items-center gap-2"'),
      { hasUtilities: true },
    ],
    [
      "has Tailwind as a peer",
      kit({ peerDependencies: { tailwindcss: "*" } }),
      { hasUtilities: true },
    ],
    [
      "depends on Tailwind for its plugin",
      kit(
        needing("tailwindcss"),
        'import "tailwindcss/plugin"\nconst css = `@import "tailwindcss"`',
      ),
      { hasUtilities: true },
    ],
    [
      "runs Tailwind",
      kit(needing("tailwindcss"), 'import { compile } from "tailwindcss"'),
      { inlines: true, hasUtilities: true },
    ],
    [
      "bundles Tailwind",
      kit({}, "throw Error(`Cannot apply unknown utility class ${e}`)"),
      { inlines: true },
    ],
    [
      "exports a package that runs Tailwind",
      {
        ...kit(needing("mail", "react"), 'export * from "mail"'),
        ...installed("mail", needing("tailwindcss", "kit"), {
          "index.js": 'import "kit"\nimport "tailwindcss"',
        }),
      },
      { inlines: true },
    ],
  ])("one that %s", (_, files, expected) => {
    const kind = new Packages().kindOf(project(files).path("index.js"), "kit")
    expect({ ...kind }).toEqual({ name: "kit", ...NOTHING, ...expected })
  })

  test.each([
    ["tailwind-variants", merging("tailwind-variants")],
    ["tailwind-variants/lite", {}],
    ["react-dom/client", {}],
    ["kit/theme.css", {}],
    ...["virtual:icons", "$app/state", "node:fs", "@/lib/utils", "missing"].map((each) => [
      each,
      { isInstalled: false },
    ]),
  ])("an import of %s", (specifier, expected) => {
    const app = project(installed("kit", needing("tailwind-merge"), { "theme.css": "" }))
    expect({ ...new Packages().kindOf(app.path("index.js"), specifier) }).toMatchObject({
      ...NOTHING,
      ...expected,
    })
  })
})

describe("the names that a file looks for", () => {
  const NAMES = ["p-4", "p-2", "flex", "md:flex", "w-1/2", "bg-white", "bg-card", "hidden"]
  const find = (file, text) => soughtIn({ file, text })
  const namesIn = (found) =>
    NAMES.filter((name) => found.some((each) => each.matches(name))).join(" ")

  test.each([
    ["a.css", ".night .bg-white, a:not(.hidden) { color: red }", "bg-white hidden"],
    [
      "a.css",
      String.raw`@media (width > 1.5em) { .md\:flex, .w-1\2f 2 { top: 0 } }`,
      "md:flex w-1/2",
    ],
    [
      "a.css",
      '[class*="bg-"], [class~=flex], [CLASS*="P-4" i] { top: 0 }',
      "p-4 flex bg-white bg-card",
    ],
    [
      "a.css",
      '/* .p-4 {} */ a[href=".flex"] { @apply p-2; content: ".hidden {"; background: url(a;b.flex) }',
      "",
    ],
    [
      "a.css",
      "@scope (.flex) to (.hidden) { a { top: 0 } } @custom-variant x (.p-4 &);",
      "p-4 flex hidden",
    ],
    [
      "a.scss",
      "// .flex {\n.bg { &-white { top: 0 } } .p-#{$n} { a { top: 0 } }",
      "p-4 p-2 bg-white",
    ],
    ["a.less", '@name: ~".flex"; .hidden() { top: 0 } .p-4 { .hidden(); }', "p-4 flex"],
    ["a.sass", ".bg\n  top: a.flex\n  &-card\n    top: 0\n.p-4\n  top: 0", "p-4 bg-card"],
    [
      "a.module.css",
      ".p-2 :global(.p-4:not(.flex)) .hidden, :global .bg-card, .bg-white { top: 0 }",
      "p-4 flex bg-card",
    ],
    ["a.module.scss", '.p-2 { :global { .p-4 { top: 0 } } [class*="w-"] { top: 0 } }', "p-4 w-1/2"],
    [
      "a.vue",
      "<style scoped>:deep(.p-4) { top: 0 }</style><style module>.p-2 { top: 0 }</style>",
      "p-4",
    ],
    ["a.svelte", "<p>It's</p><style>.p-4 :global(.flex) { top: 0 }</style>", "p-4 flex"],
    ["a.astro", '<style is:global lang="sass">\n.p-4\n  top: 0\n</style>', "p-4"],
    ["a.html", '<STYLE media="(a > b)">.p-4{top:0}</STYLE>', "p-4"],
    [
      "a.jsx",
      "<p>It's <style jsx>{`${scope} .p-4 { top: ${top} } .md\\\\:flex { top: 0 }`}</style></p>",
      "p-4 md:flex",
    ],
    ["a.jsx", '<style dangerouslySetInnerHTML={{ __html: ".night .p-4{top:0}" }} />', "p-4"],
    ["a.jsx", '<style>{".night .p-4 {" + rules + "}"}</style>', "p-4"],
    [
      "a.js",
      'const name = "flex"; css`.${name} { ${a ? `top: 0;` : ""} } .p-4 { top: 0 }`',
      "p-4 flex",
    ],
    ["a.js", "styled.div`top: 0; & > .p-4 { top: 0 }`", "p-4"],
  ])("selectors in %s: %s", (file, text, expected) => {
    const found = find(file, text)
    expect(namesIn(found.filter(({ kind }) => kind === "selector"))).toBe(expected)
    expect(namesIn(found)).toBe(expected)
  })

  test.each([
    ['a.closest("section.p-4")?.querySelector<HTMLElement>(\n"p.md\\\\:flex",\n)', "p-4 md:flex"],
    [
      'const NAME = "flex"\na.querySelectorAll(`#${id} p.${NAME}`); a.matches("p." + NAME + ".p-2")',
      "p-2 flex",
    ],
    ['a.querySelector(`.${CSS.escape("w-1/2")}`)', "w-1/2"],
    ["a.querySelector(`p.bg-${color}`)", "bg-white bg-card"],
    ['document.getElementsByClassName("p-4 flex")', "p-4 flex"],
    [
      'a.classList.remove("p-4", on ? "p-2" : "flex"); a.classList?.contains(`hidden`)',
      "p-4 p-2 flex hidden",
    ],
    ['const ALL = ["p-4", "p-2"] as const\na.classList.remove(...ALL)', "p-4 p-2"],
    ['const BY_SIZE = { sm: "p-2", lg: "p-4" }\na.classList.remove(BY_SIZE[size])', "p-4 p-2"],
    ['a.classList.remove(..."p-4 flex".split(" "))', "p-4 flex"],
    ['["p-4", "flex"].forEach((name) => a.classList.remove(name))', "p-4 flex"],
    ['for (const name of ["p-4"]) a.classList[on ? "add" : "remove"](name)', "p-4"],
    [
      'a.classList.toggle("hidden", mode === "flex"); a.classList.replace("p-2", "p-4")',
      "p-2 hidden",
    ],
    ['sortable(list, { handle: ".p-4", filter: "tr > .flex", file: "form.hidden" })', "p-4 flex"],
    [
      '// a.closest("p.p-4")\ncn("flex [&_.hidden]:p-2", props.className); a.classList.add("p-2")',
      "",
    ],
  ])("lookups in %s", (text, expected) => {
    const found = find("a.tsx", text)
    expect(namesIn(found.filter(({ kind }) => kind === "script"))).toBe(expected)
    expect(found.filter(({ isOpen }) => isOpen)).toEqual([])
  })

  test("lookups in markup", () => {
    const text = `<template><a @click="$event.target.closest('p.p-4')" :drag="{ handle: '.flex' }" /></template>`
    expect(namesIn(find("a.vue", text))).toBe("p-4 flex")
  })

  test("names that are added to anything but the root", () => {
    const text = `const root = document.documentElement
      root.classList.add("dark"); document.body.classList.toggle("p-2")
      a.classList.add("flex"); a.classList.toggle("hidden"); a.classList.replace("w-1/2", "p-4")`
    const added = find("a.js", text).filter(({ kind }) => kind === "added")
    expect(added.map(({ name }) => name)).toEqual(["flex", "hidden", "p-4"])
  })

  test.each([
    ['[...a.classList].filter((name) => name.startsWith("bg-"))', "bg-white bg-card", false],
    ['for (const name of a.classList) if (name === "flex") return', "flex", false],
    [
      'const KNOWN = new Set(["p-4"])\nArray.from(a.classList).some((name) => KNOWN.has(name))',
      "p-4",
      false,
    ],
    ["const SIZE = /^p-\\d$/\nSIZE.test(event.target.className)", "p-4 p-2", false],
    ['a.getAttribute("class")?.match(/w-\\d/)', "w-1/2", false],
    ['(box: HTMLElement) => box.className.includes("flex")', "flex md:flex", false],
    ["a.classList.forEach((name) => IMPORTED.test(name))", "", true],
    ['const all = (a as HTMLElement).className\nif (typeof all === "string") use(all)', "", true],
    ["a.classList.contains(imported)", "", true],
    ["a.closest(`.${imported}`)", "", true],
  ])("a walk in %s", (text, expected, isOpen) => {
    const found = find("a.ts", text)
    expect(found.map((each) => [each.kind, each.isOpen])).toEqual([["walked", isOpen]])
    expect(namesIn(found)).toBe(expected)
  })

  test.each([
    'props.className.includes("p-4")',
    "child.props.className",
    "copy.className = el.className",
    'el.className = "p-4"',
  ])("no walk in %s", (text) => {
    expect(find("a.js", text)).toEqual([])
  })

  test("the place, and tests that a name beside a hash cannot pass", () => {
    const text = '<p></p><style>.p-4, [class^="bg-"] { top: 0 }</style>'
    const found = find("a.html", text).map(({ place, isPositional }) => [
      text.slice(place.start, place.end),
      isPositional,
    ])
    expect(found).toEqual([
      [".p-4", undefined],
      ['[class^="bg-"]', true],
    ])
  })

  test("a lookup after long runs of spaces and of other lookups", () => {
    const others = Array.from({ length: 500 }, (_, index) => `a.classList.remove(b${index})`)
    const text = `"${" ".repeat(20_000)}"\n${others.join("\n")}\na.closest(".p-4")`
    expect(namesIn(find("a.js", text))).toBe("p-4")
  })

  test("a project's own classes", () => {
    const text = '.card > .title:hover, [class*="x"] { @apply p-4 } @utility tab { top: 0 }'
    expect(classesNamedIn({ file: "a.css", text })).toEqual(["card", "title", "tab"])
  })
})
