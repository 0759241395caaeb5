import { buildCss } from "tailfold"
import { describe, expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { project } from "../support/fixtures.js"
import { buildInForm, OUTPUT_FORMS } from "../support/output-forms.js"
import { IMPORT } from "../support/project.js"
import {
  BLUE,
  checkStyles,
  GREEN,
  LAYERS,
  paddingOverrides,
  RED,
  TAILWIND,
} from "../support/style-cases.js"
import { buildWithVite } from "../support/vite-build.js"

const { open } = useBrowser()
const check = (cases, options) => checkStyles(open, cases, options)

const ADVICE = '"layer": "utilities"'
const timesAdvised = (warnings) => warnings.join("\n").split(ADVICE).length - 1
const padding = (value) => ({ "padding-top": value })

/** Tailwind's three files, each in the layer that `layerOf` names for it. */
const importsIn = (layerOf) => `
  @import "tailwindcss/theme.css" ${layerOf("theme")};
  @import "tailwindcss/preflight.css" ${layerOf("base")};
  @import "tailwindcss/utilities.css" ${layerOf("utilities")};`

const OVER_PREFLIGHT = [
  '<button tw="p-3 border-2 bg-[red]"></button>',
  { "padding-top": "12px", "border-top-width": "2px", "background-color": RED },
]

describe.each(LAYERS)("in the %s layer", (layer) => {
  test("a rule that reads a utility's name sees it in a list, until it is replaced", async () => {
    const css = `${TAILWIND}@layer utilities {
      [data-loud] .shadow-sm, .loud .shadow-sm { box-shadow: 3px 3px blue }
      .dense > .p-4 { padding: 1px }
      .airy .p-4 { padding: 50px }
      .m-2[data-wide], .m-3:hover { margin: 30px }
      .w-8 + .w-8 { width: 5px }
      .grid > i { order: 6 }
      @media (width < 600px) { main .h-8 { height: 3px } }
    }`
    const blueShadow = `${BLUE} 3px 3px 0px 0px`
    const otherShadow = expect.not.stringContaining(BLUE)
    const inside = (outer, inner) => `<div ${outer}><p data-subject ${inner}></p></div>`
    await check(
      [
        [inside("data-loud", 'cx="shadow-sm"'), { "box-shadow": blueShadow }],
        [inside("data-loud", 'class="shadow-sm"'), { "box-shadow": blueShadow }],
        [inside("data-quiet", 'cx="shadow-sm"'), { "box-shadow": otherShadow }],
        [inside('class="loud"', 'cx="shadow-sm | shadow-none"'), { "box-shadow": otherShadow }],
        [inside('class="loud"', 'cx="shadow-sm | shadow-xl"'), { "box-shadow": otherShadow }],
        [inside('class="loud"', 'cx="shadow-none | shadow-sm"'), { "box-shadow": blueShadow }],
        [inside('class="dense"', 'tw="flex p-4"'), padding("1px")],
        [inside('class="airy"', 'tw="flex p-4"'), padding("50px")],
        [inside('class="airy"', 'cx="p-4 | p-2"'), padding("8px")],
        [inside('class="dense"', 'cx="p-4 | p-8"'), padding("32px")],
        [inside('class="dense"', 'cx="p-4 | m-8"'), padding("1px")],
        ['<p data-wide tw="m-2"></p>', { "margin-top": "30px" }],
        ['<p tw="m-3"></p>', { "margin-top": "12px", "hover:margin-top": "30px" }],
        ['<p class="w-8"></p><p data-subject tw="w-8"></p>', { width: "5px" }],
        ['<p tw="w-8"></p><p data-subject class="w-8"></p>', { width: "5px" }],
        ['<p tw="grid"><i data-subject></i></p>', { order: "6" }],
        ['<p cx="grid | flex"><i data-subject></i></p>', { order: "0" }],
        ['<main><p data-subject tw="h-8"></p></main>', { height: "32px", "narrow:height": "3px" }],
      ],
      { layer, css },
    )
  })

  test.each([
    ["inside one layer", '@import "tailwindcss" layer(framework);'],
    ["inside two layers", '@import "tailwindcss" layer(vendor.css);'],
    ["nested one by one", importsIn((name) => `layer(site.${name})`)],
    ["renamed", importsIn((name) => `layer(my-${name})`)],
  ])("overrides work where Tailwind's layers are %s", async (_, imports) => {
    const { warnings } = await check(
      [
        ...paddingOverrides(),
        OVER_PREFLIGHT,
        ['<p tw="p-9" class="from-later-layer"></p>', padding("7px")],
      ],
      { layer, css: `${imports} @layer later { .from-later-layer { padding: 7px } }` },
    )
    expect(warnings).toEqual([])
  })

  test("a later list keeps the modifiers that it does not replace", async () => {
    const css = `${TAILWIND}@import "tw-animate-css"; @plugin "@tailwindcss/typography";`
    const firstChild = (lists) => `<div cx="${lists}"><p data-subject></p><p></p></div>`
    const opaque = (offsets) => expect.stringMatching(`oklab\\([^/)]*\\) ${offsets}`)
    await check(
      [
        [
          '<p cx="col-start-3 | col-span-2"></p>',
          { "grid-column-start": "3", "grid-column-end": "span 2" },
        ],
        [
          '<p cx="row-end-4 | row-span-3"></p>',
          { "grid-row-start": "span 3", "grid-row-end": "4" },
        ],
        ['<p cx="col-start-3 | col-start-1"></p>', { "grid-column-start": "1" }],
        ['<p cx="col-start-3 | col-start-5"></p>', { "grid-column-start": "5" }],
        [
          firstChild("space-x-3 space-x-reverse | space-x-5"),
          { "margin-left": "20px", "margin-right": "0px" },
        ],
        [
          firstChild("space-y-3 space-y-reverse | space-y-1"),
          { "margin-top": "4px", "margin-bottom": "0px" },
        ],
        [
          firstChild("divide-x-2 divide-x-reverse | divide-x-4"),
          { "border-left-width": "4px", "border-right-width": "0px" },
        ],
        ['<p cx="translate-z-3 | translate-x-1"></p>', { translate: "4px 0px 12px" }],
        ['<p cx="scale-z-150 | scale-x-50"></p>', { scale: "0.5 1 1.5" }],
        ['<p cx="max-w-none | prose"></p>', { "max-width": "none" }],
        ['<p cx="max-w-20 | prose"></p>', { "max-width": "80px" }],
        ['<p cx="repeat-3 | animate-pulse"></p>', { "animation-iteration-count": "3" }],
        ['<p cx="direction-reverse | animate-spin"></p>', { "animation-direction": "reverse" }],
        ['<p cx="duration-700 | transition-colors"></p>', { "transition-duration": "0.7s" }],
        ['<p cx="border-dashed | border-2"></p>', { "border-top-style": "dashed" }],
        [
          '<p cx="shadow-xl/40 shadow-sky-500 | shadow-md"></p>',
          { "box-shadow": opaque("0px 4px 6px") },
        ],
        [
          '<p cx="shadow-xs/40 shadow-sky-500 | shadow-md"></p>',
          { "box-shadow": opaque("0px 4px 6px") },
        ],
        [
          '<p cx="inset-shadow-xs/40 inset-shadow-sky-500 | inset-shadow-sm"></p>',
          { "box-shadow": opaque("0px 2px 4px") },
        ],
        [
          '<p cx="text-shadow-lg/40 text-shadow-sky-500 | text-shadow-xs"></p>',
          { "text-shadow": opaque("0px 1px 1px") },
        ],
      ],
      { layer, css },
    )
  })

  test("a colour that the minifier joins with its translucent form can be overridden", async () => {
    const { css } = await check(
      [
        ['<p class="text-ink"></p><p class="text-ink/50"></p>', { color: BLUE }],
        ['<p cx="text-ink hover:text-[red]"></p>', { color: BLUE, "hover:color": RED }],
        ['<p cx="text-ink hover:text-[red]" class="text-[green]"></p>', { color: GREEN }],
        ['<p cx="text-ink | text-[green]"></p>', { color: GREEN }],
      ],
      { layer, css: `${TAILWIND}@theme inline { --color-ink: var(--ink) } :root { --ink: blue }` },
    )
    expect(css).toContain(".text-ink,.text-ink\\/50{")
  })

  test("utilities from @source inline are plain overrides, and outlast pruning", async () => {
    const css = `@import "tailwindcss" source(none);
      @source "./index.jsx"; @source inline("p-{1,4,9}");`
    await check([...paddingOverrides(), ['<p class="p-9"></p>', padding("36px")]], { layer, css })
  })

  test("overrides and variants work under prefix()", async () => {
    await check(
      [
        ...paddingOverrides("ui:"),
        [
          '<p cx="ui:p-1 ui:hover:p-2 ui:md:m-3 | ui:p-9"></p>',
          { ...padding("36px"), "hover:padding-top": "8px", "margin-top": "12px" },
        ],
        layer === "utilities"
          ? ['<p cx="ui:hover:p-2" class="ui:p-9"></p>', { "hover:padding-top": "8px" }]
          : [
              '<p cx="ui:hover:p-2" class="ui:p-9" as="ui:p-9"></p>',
              { "hover:padding-top": "36px" },
            ],
      ],
      { layer, css: '@import "tailwindcss" prefix(ui);' },
    )
  })

  test("compiled classes are important where every utility is", async () => {
    // Importance reverses the order of layers, so `components` then beats a plain utility.
    const withPlain =
      layer === "utilities"
        ? paddingOverrides()
        : [['<p cx="p-9" class="p-4" as="p-9"></p>', padding("36px")]]
    await check(
      [
        ...withPlain,
        ['<p style="padding: 1px" tw="p-3"></p>', padding("12px")],
        ['<p cx="p-9 hover:p-1 | p-2"></p>', { ...padding("8px"), "hover:padding-top": "4px" }],
        ['<p cx="p-1 | p-2"></p>', padding("8px")],
      ],
      { layer, css: '@import "tailwindcss" important;' },
    )
  })

  describe("whatever the form of Tailwind's output", () => {
    // Only plain classes are scanned, so that the rules which can be joined are neighbours.
    const css = `@layer theme, base, components, utilities;
      @layer utilities { .early { padding: 7px } }
      @import "tailwindcss" source(none);
      @source "./page.html";
      @theme inline { --color-accent: var(--accent) }
      :root { --accent: blue }
      @utility twin-a { tab-size: 3 }
      @utility twin-b { tab-size: 3 }
      @layer utilities {
        .late { padding: 9px }
        .also-late, [data-tight] .p-3 { padding: 2px }
      }`
    const inBothLayers = [
      ...paddingOverrides(),
      ['<p class="text-accent"></p><p class="text-accent/50"></p>', { color: BLUE }],
      ['<p cx="text-accent hover:text-[red]"></p>', { color: BLUE, "hover:color": RED }],
      ['<p cx="text-accent | text-[green]"></p>', { color: GREEN }],
      ['<p class="twin-a"></p><p class="twin-b"></p>', { "tab-size": "3" }],
      ['<p cx="twin-a hover:[tab-size:5]"></p>', { "tab-size": "3", "hover:tab-size": "5" }],
      ['<p cx="md:m-9" class="md:m-4"></p>', { "margin-top": "16px", "narrow:margin-top": "0px" }],
      ['<p cx="md:m-1" class="md:m-4"></p>', { "margin-top": "16px" }],
      ['<p cx="hover:m-9" class="hover:m-4"></p>', { "hover:margin-top": "16px" }],
      ['<p cx="first:order-5" class="last:order-3"></p>', { order: "3" }],
      ['<p cx="first:order-1" class="first:order-3"></p>', { order: "3" }],
      ['<p cx="last:order-5" class="last:order-3"></p>', { order: "3" }],
      ['<p tw="p-1" class="late"></p>', padding("9px")],
      ['<p tw="md:p-9" class="late"></p>', padding("9px")],
      ['<div data-tight><p data-subject tw="p-3"></p></div>', padding("2px")],
      ['<p tw="p-3"></p>', padding("12px")],
    ]
    const byLayer = {
      components: [
        ['<p tw="p-9" class="early" as="early"></p>', padding("7px")],
        ['<p cx="last:order-5" class="first:order-3" as="order-3"></p>', { order: "3" }],
      ],
      utilities: [
        ['<p tw="p-9" class="early"></p>', padding("36px")],
        ['<p tw="p-1" class="early"></p>', padding("4px")],
        ['<p tw="hover:p-1" class="late"></p>', { "hover:padding-top": "4px" }],
        // These two belong between the halves of a joined rule.
        ['<p cx="last:order-5" class="first:order-3"></p>', { order: "5" }],
        ['<p cx="last:order-1" class="first:order-3"></p>', { order: "1" }],
        // And this one between two rules of one media query.
        ['<p cx="md:last:m-2" class="md:m-4 md:first:m-5"></p>', { "margin-top": "8px" }],
        ['<p cx="md:last:m-2" class="md:last:m-5"></p>', { "margin-top": "20px" }],
        ['<p cx="lg:m-1" class="md:m-4"></p>', { "margin-top": "4px" }],
      ],
    }
    const SIGN_OF_FORM = {
      "as printed": /\.first\\:order-3[^,{]* \{/,
      nested: /\.hover\\:m-4\s*\{\s*&:hover\s*\{\s*@media/,
      "flat and joined": /:first-child, \.last\\:order-3:last-child \{/,
      "minified and joined": /:first-child,\.last\\:order-3:last-child\{/,
      "minified and not joined": /:first-child\{order:3\}\.last\\:order-3/,
    }

    test.each(Object.keys(OUTPUT_FORMS))("the result is the same: %s", async (form) => {
      const cases = [...inBothLayers, ...byLayer[layer]]
      const { input } = await check(cases, { layer, css, build: buildInForm(form) })
      expect(input).toMatch(SIGN_OF_FORM[form])
    })
  })
})

const SCOPED = {
  "an `important` selector": {
    css: `${TAILWIND}@config "./tailwind.config.js";`,
    files: { "tailwind.config.js": 'export default { important: "#shell" }' },
  },
  "a rule around the utilities": {
    css: `@layer theme, base, components, utilities;
      @import "tailwindcss/theme.css" layer(theme);
      @import "tailwindcss/preflight.css" layer(base);
      @layer utilities { #shell { @tailwind utilities; } }`,
  },
  "a rule around the utilities, and no layers": {
    css: '@import "tailwindcss/theme.css"; @import "tailwindcss/preflight.css"; #shell { @tailwind utilities; }',
  },
}
const UNLAYERED = { css: importsIn(() => "") }

describe("the utilities layer", () => {
  const layer = "utilities"

  test("stands outside any layer where Tailwind's utilities do", async () => {
    const { warnings } = await check(
      [
        ...paddingOverrides(),
        OVER_PREFLIGHT,
        ['<h2 tw="p-1"></h2>', padding("4px")],
        ['<p tw="p-9" class="late"></p>', padding("7px")],
        ['<p cx="hover:p-1" class="p-9"></p>', { "hover:padding-top": "4px" }],
      ],
      { layer, css: `${UNLAYERED.css} h2 { padding: 20px } .late { padding: 7px }` },
    )
    expect(warnings).toEqual([])
  })

  test.each(Object.keys(SCOPED))("keeps the scope and the weight of %s", async (name) => {
    const { css, files } = SCOPED[name]
    const inScope = ([markup, styles]) => [
      `<div id="shell">${markup.replace(/^<\w+/, "$& data-subject")}</div>`,
      styles,
    ]
    const { warnings } = await check(
      [
        ...paddingOverrides().map(inScope),
        inScope(OVER_PREFLIGHT),
        inScope(['<p data-a data-b tw="p-1"></p>', padding("4px")]),
        inScope(['<p cx="hover:p-1" class="p-9"></p>', { "hover:padding-top": "4px" }]),
        ['<p tw="p-3 md:p-4 hover:p-5"></p>', { ...padding("0px"), "hover:padding-top": "0px" }],
        ['<div id="shell" tw="p-3"></div>', padding("0px")],
      ],
      { layer, files, css: `${css} @layer utilities { [data-a][data-b] { padding: 20px } }` },
    )
    expect(warnings).toEqual([])
  })

  test("beats the layers before Tailwind's utilities, and loses to those after", async () => {
    const css = `@layer theme, base, components, widgets, utilities, patches; ${TAILWIND}
      @layer components { .panel { padding: 20px } }
      @layer widgets { .widget.widget { padding: 20px } }
      @layer patches { :where(.patched) { padding: 20px } }`
    await check(
      [
        ['<p tw="p-1" class="widget"></p>', padding("4px")],
        ['<p tw="p-9" class="widget"></p>', padding("36px")],
        ['<p tw="p-1" class="panel"></p>', padding("4px")],
        ['<p tw="p-9 hover:p-1" class="patched"></p>', { "hover:padding-top": "20px" }],
      ],
      { layer, css },
    )
  })

  test("combines with a plugin's plain classes as plain utilities do", async () => {
    const css = `${TAILWIND}@plugin "@tailwindcss/typography"; @plugin "@tailwindcss/forms" { strategy: class }`
    const inProse = (inner) => `<article class="prose"><p>a</p>${inner}<p>b</p></article>`
    await check(
      [
        ['<input tw="px-8" class="form-input">', { "padding-left": "32px" }],
        ['<input tw="px-1" class="form-input">', { "padding-left": "4px" }],
        ['<select tw="bg-[red]" class="form-select"></select>', { "background-color": RED }],
        [inProse('<a data-subject tw="no-underline">a</a>'), { "text-decoration-line": "none" }],
        [inProse('<h2 data-subject tw="mt-1">a</h2>'), { "margin-top": "4px" }],
        [inProse('<h2 data-subject tw="mt-20">a</h2>'), { "margin-top": "80px" }],
      ],
      { layer, css },
    )
  })
})

test.each(Object.entries({ "no layers": UNLAYERED, ...SCOPED }))(
  "the default layer warns once of an entry with %s, and names the option",
  async (_, { css, files }) => {
    const app = project({
      "app.css": css,
      "index.jsx": `${IMPORT}export * from "./more.jsx"\nexport const a = [tw\`p-1\`, tw\`m-1\`]`,
      "more.jsx": `${IMPORT}export const b = cx("p-2", "hover:p-3")`,
      ...files,
    })
    expect(timesAdvised((await buildWithVite(app)).warnings), "in Vite").toBe(1)
    const { warnings } = await buildCss({ root: app.root })
    expect(warnings).toHaveLength(1)
    expect(`${warnings[0].message} ${warnings[0].hint}`).toContain(ADVICE)
  },
)
