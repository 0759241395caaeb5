import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping"
import tailwind from "@tailwindcss/postcss"
import postcss from "postcss"
import { buildCss, transform } from "tailfold"
import tailfold from "tailfold/postcss"
import { afterAll, beforeAll, describe, expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { compileProject, load } from "../support/compile.js"
import { errorsOf, project } from "../support/fixtures.js"
import { buildLibrary, libraryFiles } from "../support/libraries.js"
import { IMPORT } from "../support/project.js"
import {
  BLUE,
  checkStyles,
  GREEN,
  LAYERS,
  packageJson,
  paddingOverrides,
  RED,
  TAILWIND,
} from "../support/style-cases.js"
import { buildWithVite } from "../support/vite-build.js"

const { open } = useBrowser()
const check = (cases, options) => checkStyles(open, cases, { layer: "utilities", ...options })
const appWith = (files) => project({ "package.json": packageJson("utilities"), ...files })

const padding = (value) => ({ "padding-top": value })
const paddingAlways = (value) => ({
  "padding-top": value,
  "hover:padding-top": value,
  "narrow:padding-top": value,
})

test("a plain override replaces like for like, and keeps the other states", async () => {
  const field =
    "border border-[gray] hover:border-[blue] focus:border-[green] aria-invalid:border-[red] invalid:border-[red]"
  const [YELLOW, BLACK] = ["rgb(255, 255, 0)", "rgb(0, 0, 0)"]
  await check([
    ...paddingOverrides(),
    ...[
      ["border-[black]", BLACK],
      ["border-[yellow]", YELLOW],
    ].flatMap(([plain, color]) => [
      [
        `<input cx="${field}" class="${plain}">`,
        {
          "border-top-color": color,
          "hover:border-top-color": BLUE,
          "focus:border-top-color": GREEN,
        },
      ],
      [`<input aria-invalid="true" cx="${field}" class="${plain}">`, { "border-top-color": RED }],
      [`<input required cx="${field}" class="${plain}">`, { "border-top-color": RED }],
    ]),
    ['<p cx="p-1 hover:p-9" class="hover:p-4"></p>', { "hover:padding-top": "16px" }],
    ['<p cx="p-9 hover:p-1" class="hover:p-4"></p>', { "hover:padding-top": "16px" }],
    ['<p cx="p-1 md:p-2" class="p-4"></p>', { ...padding("8px"), "narrow:padding-top": "16px" }],
    ['<p cx="px-9" class="p-4"></p>', { "padding-left": "16px" }],
    ['<p cx="px-1" class="p-4"></p>', { "padding-left": "16px" }],
    ['<p cx="p-9" class="px-4"></p>', { ...padding("36px"), "padding-left": "16px" }],
    ['<p cx="p-9!" class="p-4!"></p>', padding("16px")],
    ['<p cx="p-1!" class="p-4!"></p>', padding("16px")],
    ['<p cx="p-9!" class="p-4"></p>', padding("36px")],
  ])
})

test("a font size that overrides drops the earlier leading and line height", async () => {
  const type = (size, height) => ({ "font-size": `${size}px`, "line-height": `${height}px` })
  // The parent's line height is what remains where the override brings none.
  const inParent = (classes) =>
    `<div style="line-height: 50px"><p data-subject ${classes}></p></div>`
  const overrides = [
    ["leading-10", "text-lg", type(18, 28)],
    ["text-base leading-3", "text-xs", type(12, 16)],
    ["text-sm/10", "text-xl", type(20, 28)],
    ["text-sm", "text-[40px]", type(40, 50)],
    ["text-xl leading-3", "text-[10px]", type(10, 50)],
    ["leading-10", "text-lg leading-3", type(18, 12)],
    ["text-sm leading-3", "text-lg/10", type(18, 40)],
    ["text-lg", "leading-3", type(18, 12)],
    ["leading-3", "text-[red]", type(16, 12)],
    ["text-sm leading-none", "md:text-lg", { ...type(18, 18), "narrow:line-height": "14px" }],
    ["md:leading-3", "md:text-lg", type(18, 28)],
  ]
  await check([
    ...overrides.flatMap(([earlier, later, styles]) => [
      [inParent(`cx="${earlier} | ${later}"`), styles],
      [inParent(`cx="${earlier}" class="${later}"`), styles],
    ]),
    [inParent('cx="leading-10" class="text-sm leading-none md:text-lg"'), type(18, 18)],
    // Plain utilities do not override each other.
    [inParent('class="leading-10 text-lg"'), type(18, 40)],
    [inParent('class="text-sm leading-none md:text-lg"'), type(18, 18)],
  ])
})

test("a plain utility keeps the compiled modifiers that it does not replace", async () => {
  await check([
    [
      '<p cx="col-start-2" class="col-span-2"></p>',
      { "grid-column-start": "2", "grid-column-end": "span 2" },
    ],
    [
      '<p cx="row-end-5" class="row-span-3"></p>',
      { "grid-row-start": "span 3", "grid-row-end": "5" },
    ],
    ['<p cx="col-start-2" class="col-start-1"></p>', { "grid-column-start": "1" }],
    ['<p cx="col-start-2" class="col-start-3"></p>', { "grid-column-start": "3" }],
    ['<p cx="translate-z-3" class="translate-x-1"></p>', { translate: "4px 0px 12px" }],
  ])
})

test("a plain component class is no override", async () => {
  await check(
    [
      ['<p cx="max-w-20" class="container"></p>', { "max-width": "80px" }],
      ['<p cx="max-w-500" class="container"></p>', { "max-width": "2000px" }],
      ['<p cx="w-10" class="container"></p>', { width: "40px", "max-width": "1280px" }],
      ['<p cx="container" class="max-w-20"></p>', { "max-width": "80px" }],
      ['<input cx="px-1" class="form-input">', { "padding-left": "4px", ...padding("8px") }],
      ['<input cx="px-9" class="form-input">', { "padding-left": "36px" }],
      ['<input cx="form-input" class="px-1">', { "padding-left": "4px" }],
    ],
    { css: `${TAILWIND}@plugin "@tailwindcss/forms" { strategy: class }` },
  )
})

test("rules for other elements act as in plain Tailwind, and can be overridden", async () => {
  const icon = (outer, inner) => `<div ${outer}><p ${inner}><svg data-subject></svg></p></div>`
  const child = (parent, own) => `<div ${parent}><p data-subject ${own}></p><p></p></div>`
  await check([
    // Two ancestors do not override each other, so Tailwind's order holds, whichever is nearer.
    [icon('tw="[&_svg]:size-3"', 'tw="[&_svg]:size-6"'), { width: "24px" }],
    [icon('tw="[&_svg]:size-6"', 'tw="[&_svg]:size-3"'), { width: "24px" }],
    [icon('class="[&_svg]:size-6"', 'class="[&_svg]:size-3"'), { width: "24px" }],
    [icon('class="[&_svg]:size-6"', 'cx="[&_svg]:size-4"'), { width: "24px" }],
    [icon('cx="[&_svg]:size-4"', 'class="[&_svg]:size-6"'), { width: "24px" }],
    [icon('cx="[&_svg]:size-4"', 'class="[&_svg]:size-3"'), { width: "16px" }],
    [icon('class="[&_svg]:size-3"', 'cx="[&_svg]:size-4"'), { width: "16px" }],
    // On one element, the later does override.
    [icon('class="flex"', 'cx="[&_svg]:size-4" class="[&_svg]:size-6"'), { width: "24px" }],
    [icon('class="flex"', 'cx="[&_svg]:size-4" class="[&_svg]:size-3"'), { width: "12px" }],
    [icon('class="flex"', 'cx="[&_svg]:size-4 | [&_svg]:size-3"'), { width: "12px" }],
    ['<p tw="[&_svg]:size-4"><svg data-subject class="size-9"></svg></p>', { width: "16px" }],
    ['<p class="[&_svg]:size-3"><svg data-subject tw="size-9"></svg></p>', { width: "12px" }],
    [child('class="space-y-4"', 'tw="mb-1"'), { "margin-bottom": "4px" }],
    [child('class="space-y-4"', 'tw="mb-9"'), { "margin-bottom": "36px" }],
    [child('tw="*:p-4"', 'class="p-9"'), padding("16px")],
    [child('class="*:p-4"', 'tw="p-1"'), padding("16px")],
  ])
})

test("cx and variants merge within a list, and a tw list is as in plain Tailwind", async () => {
  const left = (value) => ({ "padding-left": value })
  await check(
    [
      ['<p cx="px-2 p-4"></p>', left("16px")],
      ['<p cx="px-9 p-4"></p>', left("16px")],
      ['<p cx="p-4 px-2"></p>', { ...left("8px"), ...padding("16px") }],
      ['<p cx="p-9 p-4"></p>', left("16px")],
      ['<p cx="leading-10 text-lg"></p>', { "line-height": "28px" }],
      ['<p code="box()" as="p-4"></p>', left("16px")],
      ['<p code="box({ tight: true })" as="p-1"></p>', left("4px")],
      ['<p tw="px-2 p-4"></p>', left("8px")],
      ['<p tw="px-9 p-4"></p>', left("36px")],
      ['<p tw="leading-10 text-lg"></p>', { "line-height": "40px" }],
    ],
    {
      prelude:
        'const box = variants({ base: "px-2 p-4", variants: { tight: { true: "pl-9 p-1" } } })',
    },
  )
})

describe("levels", () => {
  const element = (code, plain, winner) => `<p code="${code}" class="${plain}" as="${winner}"></p>`
  const inAllStates = (size, sign = "") =>
    ["", "hover:", "md:"].map((variant) => `${variant}p-${size}${sign}`).join(" ")

  test.each([
    ["normal", ""],
    ["important", "!"],
  ])("the higher level wins outright among %s utilities", async (_, sign) => {
    const winner = `p-4${sign}`
    const at = (level, list) => `tw.level(${level})\`${list}\``
    const cases = [1, 9].flatMap((size) => {
      const loser = inAllStates(size, sign)
      return [
        element(at(-1, loser), winner, winner),
        element(`cx('${winner}', ${at(-1, loser)})`, "", winner),
        element(`cx(${at(-1, winner)}, ${at(-10, loser)})`, "", winner),
        element(at(1, winner), loser, winner),
        element(`cx(${at(1, winner)}, tw\`${loser}\`)`, "", winner),
        element(`cx(${at(10, winner)}, ${at(1, loser)})`, "", winner),
      ]
    })
    await check(cases.map((markup) => [markup, paddingAlways("16px")]))
  })

  test("a level beats preflight, and an important utility beats a level that is not", async () => {
    await check([
      [element("tw.level(-10)`p-4`", "", "p-4"), padding("16px")],
      [element("tw.level(10)`p-9`", "p-4!", "p-4"), padding("16px")],
      [element("tw.level(-10)`p-4!`", "p-9", "p-4"), padding("16px")],
    ])
  })

  test("a positive level is a located error in an entry without layers", async () => {
    const app = appWith({
      "app.css": '@import "tailwindcss/theme.css"; @import "tailwindcss/utilities.css";',
      "index.jsx": `${IMPORT}export const usual = tw\`p-1\`\nexport const high = tw.level(1)\`p-2\``,
    })
    expect(await errorsOf(app)).toMatchObject([
      { file: app.path("index.jsx"), line: 3, message: expect.stringMatching(/level/i) },
    ])
  })
})

test("responsive props follow the width, and a plain utility overrides them", async () => {
  const prelude = `const box = variants({
    base: "m-1",
    variants: { size: { small: "p-1 hover:p-2", large: "p-9" } },
    compoundVariants: [{ size: "large", class: "m-9" }],
    responsive: { size: ["md"] },
  })`
  const growing = "box({ size: { base: 'small', md: 'large' } })"
  const shrinking = "box({ size: { base: 'large', md: 'small' } })"
  const byWidth = (property, narrow, wide) => ({ [`narrow:${property}`]: narrow, [property]: wide })
  await check(
    [
      [
        `<p code="${growing}" as="p-1 m-1 md:p-9 md:m-9"></p>`,
        {
          ...byWidth("padding-top", "4px", "36px"),
          ...byWidth("margin-top", "4px", "36px"),
          "hover:padding-top": "36px",
        },
      ],
      [
        `<p code="${shrinking}" as="p-9 md:p-1 md:hover:p-2"></p>`,
        { ...byWidth("padding-top", "36px", "4px"), "hover:padding-top": "8px" },
      ],
      // At each width the element renders as if that option had been chosen.
      [`<p code="${growing}" class="p-4" as="p-4"></p>`, paddingAlways("16px")],
      [
        `<p code="${shrinking}" class="p-4" as="p-4 md:hover:p-2"></p>`,
        { ...byWidth("padding-top", "16px", "16px"), "hover:padding-top": "8px" },
      ],
    ],
    { prelude },
  )
})

describe("a library loses to the app", () => {
  let library
  beforeAll(async () => {
    const code = `export const large = tw\`p-9 hover:p-10 md:p-11\`
      export const small = tw\`p-1 hover:p-2 md:p-3\`
      export const high = tw.level(10)\`p-9 hover:p-10\`
      export const forced = tw.level(10)\`p-9!\`
      export const branded = tw\`text-brand\``
    library = await buildLibrary(
      libraryFiles({ name: "kit" }, code, "@theme { --color-brand: red }"),
    )
  })
  afterAll(() => library?.remove())

  const overrides = [
    ...["kit.large", "kit.small", "kit.high"].flatMap((list) => [
      `<p code="${list}" class="p-4" as="p-4"></p>`,
      `<p code="cx(${list}, 'p-4')" as="p-4"></p>`,
      `<p code="cx(${list}, tw.level(-10)\`p-4\`)" as="p-4"></p>`,
    ]),
    '<p code="kit.forced" class="p-4!" as="p-4"></p>',
    '<p code="cx(kit.forced, tw`p-4!`)" as="p-4"></p>',
    '<p code="cx(kit.forced, tw.level(-10)`p-4!`)" as="p-4"></p>',
  ].map((markup) => [markup, paddingAlways("16px")])

  /** `sheetsOf` is given the app's stylesheet and the library's, and gives those of the page. */
  const checkLibrary = ({ brand, config, sheetsOf }) =>
    check(
      [
        ...overrides,
        ['<p code="kit.large" as="p-11"></p>', padding("44px")],
        [`<p code="kit.branded" as="text-[${brand.replaceAll(" ", "")}]"></p>`, { color: brand }],
      ],
      {
        config,
        css: `${TAILWIND}@theme { --color-brand: blue }`,
        prelude: 'import * as kit from "kit"',
        async build(app) {
          app.link("node_modules/kit", library.root)
          const built = await buildWithVite(app)
          const sheets = sheetsOf(built.css, library.read("dist/tailfold.css"))
          return { ...built, css: sheets.join("</style><style>") }
        },
      },
    )

  test("where it is adopted", () =>
    checkLibrary({ brand: BLUE, config: { libraries: ["kit"] }, sheetsOf: (own) => [own] }))

  test("where its stylesheet loads first", () =>
    checkLibrary({ brand: RED, sheetsOf: (own, kit) => [kit, own] }))

  test("where its stylesheet loads last", () =>
    checkLibrary({ brand: RED, sheetsOf: (own, kit) => [own, kit] }))
})

test("pruning drops the utilities that only macros mention, and no other", async () => {
  const { css } = await check([
    ['<p cx="p-11 md:m-12" class="p-4"></p>', { ...padding("16px"), "margin-top": "48px" }],
    ['<p cx="p-4 hover:p-13"></p>', { ...padding("16px"), "hover:padding-top": "52px" }],
    // Its place is among variants of which no plain utility remains.
    ['<p cx="sm:m-14" class="m-1 lg:mt-2"></p>', { "margin-top": "8px", "margin-left": "56px" }],
  ])
  for (const name of ["p-11", "m-12", "p-13", "m-14"]) expect(css).not.toContain(name)
  expect(css).toContain(".p-4")
})

describe("a CSS source map leads to the lists", () => {
  const FILES = {
    "app.css": `${TAILWIND}\n.own { order: 71 }`,
    "page.html": '<p class="p-1 hover:p-1"></p>',
    "index.jsx": `${IMPORT}export const first = tw\`top-[3px]\`\nexport const second = tw\`hover:top-[5px]\``,
  }

  async function expectOrigins(app, css, map) {
    const originOf = (text) => {
      expect(css).toContain(text)
      const lines = css.slice(0, css.indexOf(text)).split("\n")
      const position = { line: lines.length, column: lines.at(-1).length }
      const { source, line } = originalPositionFor(new TraceMap(map), position)
      return `${source?.split("/").at(-1)}:${line}`
    }
    const { first, second } = await load(app)
    expect(originOf(`.${first}`)).toBe("index.jsx:2")
    expect(originOf(`.${second}`)).toBe("index.jsx:3")
    return originOf
  }

  test.each([false, true])("under PostCSS, minified: %s", async (optimize) => {
    const app = appWith(FILES)
    const from = app.path("app.css")
    const plugins = [tailwind({ base: app.root, optimize }), tailfold({ root: app.root })]
    const options = { from, to: from, map: { inline: false } }
    const { css, map } = await postcss(plugins).process(app.read("app.css"), options)
    const originOf = await expectOrigins(app, css, map.toJSON())
    expect(originOf(".own")).toMatch(/^app\.css:/)
  })

  test("from buildCss", async () => {
    const app = appWith(FILES)
    const { css, map } = await buildCss({ root: app.root })
    await expectOrigins(app, css, map)
  })

  test("from tailfold build", async () => {
    const app = appWith(FILES)
    const { status, output } = app.cli(["build", ".", "--source-maps"])
    expect(status, output).toBe(0)
    await expectOrigins(app, app.read("dist/tailfold.css"), app.read("dist/tailfold.css.map"))
  })
})

test.each([
  ["buildCss", compileProject],
  [
    "tailfold build",
    async (app) => {
      const { status, output } = app.cli(["build", "."])
      expect(status, output).toBe(0)
      return { css: app.read("dist/tailfold.css"), exports: await load(app, "dist/index.jsx") }
    },
  ],
])("%s gives the whole stylesheet", async (_, build) => {
  await check(
    [
      ...paddingOverrides(),
      ['<h1 tw="flex"></h1>', { "margin-top": "0px", "box-sizing": "border-box" }],
      ['<p class="text-brand own"></p>', { color: GREEN, order: "7" }],
      ['<p cx="hover:p-1" class="p-9"></p>', { ...padding("36px"), "hover:padding-top": "4px" }],
    ],
    { css: `${TAILWIND}@theme { --color-brand: green } .own { order: 7 }`, build },
  )
})

test("the layer changes the CSS, but no class name and no JS", async () => {
  const source = `${IMPORT}
    export const lists = [tw\`px-2 p-4 group\`, tw.level(1)\`p-1\`, cx("px-2 p-4", "leading-8 text-lg")]
    export const look = (isOn, className) => cx("shadow-sm", isOn && "shadow-none", className)
    export const box = variants({
      base: "px-2 p-4",
      variants: { size: { small: "p-1", large: "p-9" } },
      responsive: { size: ["md"] },
    })
    export const Title = styled("h1", "text-lg")`
  const [components, utilities] = await Promise.all(
    LAYERS.map(async (layer) => {
      const app = project({ "package.json": packageJson(layer), "index.jsx": source })
      const { css } = await buildCss({ root: app.root })
      return { css, code: transform(source, { filename: app.path("index.jsx") }).code }
    }),
  )
  expect(utilities.code).toBe(components.code)
  expect(components.css).toContain(":where(.tf")
  expect(utilities.css).not.toBe(components.css)
})

test.each(["utility", "base", "", true, ["utilities"]].map((value) => [value]))(
  "%j as the layer is a located error",
  async (layer) => {
    const app = project({ "package.json": packageJson(layer), "index.jsx": `${IMPORT}tw\`p-1\`` })
    const lines = app.read("package.json").split("\n")
    expect(await errorsOf(app)).toMatchObject([
      {
        file: app.path("package.json"),
        line: lines.findIndex((line) => line.includes('"layer"')) + 1,
        message: expect.stringMatching(/`layer`.*components.*utilities/),
      },
    ])
  },
)

test("a utility replaces what the project's own tailwind-merge drops", async () => {
  const widthWith = async (files) => {
    const app = project({
      "package.json": { ...packageJson("utilities"), dependencies: { "tailwind-merge": "*" } },
      "index.jsx": `${IMPORT}export default cx("w-9", "sr-only")`,
      ...files,
    })
    const { css, exports } = await compileProject(app)
    return (await open(css, `<p id="a" class="${exports.default}"></p>`)).style("#a", "width")
  }
  expect(await widthWith({})).toBe("1px")
  expect(
    await widthWith({
      "node_modules/tailwind-merge/package.json": { name: "tailwind-merge", version: "3.0.0" },
      "node_modules/tailwind-merge/index.js":
        "exports.extendTailwindMerge = () => (a, b) => (a === b ? a : `${a} ${b}`)",
    }),
  ).toBe("36px")
})
