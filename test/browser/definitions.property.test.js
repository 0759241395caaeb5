import { isDeepStrictEqual } from "node:util"
import fc from "fast-check"
import { expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { compileProject, plainCss } from "../support/compile.js"
import { project } from "../support/fixtures.js"
import { IMPORT } from "../support/project.js"
import { BREAKPOINTS, lineageOf, paddingOf } from "../support/reference-model.js"

const { open } = useBrowser()

const OPTIONS = { size: ["s", "m", "l"], tone: ["a", "b"], on: [true, false] }
const SLOTS = ["base", "title", "icon"]
const FAMILIES = 60

const utility = fc
  .tuple(
    fc.constantFrom("", "", "", "md:"),
    fc.constantFrom("p", "px", "pt"),
    fc.integer({ min: 1, max: 40 }),
  )
  .map(([variant, stem, size]) => `${variant}${stem}-${size}`)
const list = fc
  .array(utility, { minLength: 1, maxLength: 3 })
  .map((utilities) => utilities.join(" "))
const some = (keys, arbitraryOf) =>
  fc.record(Object.fromEntries(keys.map((key) => [key, arbitraryOf(key)])), {
    requiredKeys: [],
    noNullPrototype: true,
  })
const optionOf = (name) => fc.constantFrom(...OPTIONS[name])
const merge = (...arbitraries) =>
  fc.tuple(...arbitraries).map((parts) => Object.assign({}, ...parts))

/** A config that declares its variants, or else one that may use what it inherits. */
function config(slotted, isRoot) {
  const names = Object.keys(OPTIONS)
  const styles = slotted
    ? fc.oneof(
        list,
        some(SLOTS, () => list),
      )
    : list
  const conditions = some(names, (name) =>
    fc.oneof(optionOf(name), fc.subarray(OPTIONS[name], { minLength: 1 })),
  )
  const every = (keys, arbitraryOf) =>
    fc.record(Object.fromEntries(keys.map((key) => [key, arbitraryOf(key)])), {
      noNullPrototype: true,
    })
  const pick = isRoot ? every : some
  return merge(
    fc.record({
      variants: pick(names, (name) => pick(OPTIONS[name], () => styles)),
      defaultVariants: some(names, optionOf),
      compoundVariants: fc.array(merge(conditions, fc.record({ class: styles })), { maxLength: 3 }),
      responsive: fc.oneof(
        fc.constant({}),
        some(names, () => fc.shuffledSubarray(["sm", "md", "lg"], { minLength: 1 })),
      ),
    }),
    some(["base"], () => list),
    slotted
      ? fc.record({
          slots: every(SLOTS.slice(1), () => list),
          compoundSlots: fc.array(
            merge(
              conditions,
              fc.record({ slots: fc.subarray(SLOTS, { minLength: 1 }), class: list }),
            ),
            { maxLength: 2 },
          ),
        })
      : fc.constant({}),
  )
}

/** Up to four definitions, where each extends the ones that its shape names. */
const family = fc
  .constantFrom([[]], [[], [0]], [[], [0], [1]], [[], [], [0, 1]], [[], [0], [0], [1, 2]])
  .chain((shape) =>
    fc
      .tuple(
        ...shape.map((parents) =>
          fc.tuple(
            fc.boolean().chain((slotted) => config(slotted, parents.length === 0)),
            fc.boolean(),
          ),
        ),
      )
      .map((members) => {
        const definitions = []
        for (const [index, [config, ownFile]] of members.entries())
          definitions.push({ config, ownFile, parents: shape[index].map((at) => definitions[at]) })
        return definitions
      }),
  )

function propsFor(definition) {
  return some(Object.keys(OPTIONS), (name) => {
    const listed = [
      ...new Set(lineageOf(definition).flatMap(({ config }) => config.responsive[name] ?? [])),
    ]
    const value = fc.oneof({ weight: 5, arbitrary: optionOf(name) }, fc.constant(null))
    return listed.length > 0
      ? fc.oneof(value, { weight: 3, arbitrary: some(["base", ...listed], () => value) })
      : value
  })
}

function sourcesOf(definitions) {
  const files = {}
  let file
  for (const [index, definition] of definitions.entries()) {
    if (!file || definition.ownFile) file = `f${index}.js`
    Object.assign(definition, { name: `d${index}`, file })
    const imports = definition.parents.filter(
      (parent) => parent.file !== file && !files[file]?.includes(`{ ${parent.name} }`),
    )
    const extend =
      definition.parents.length > 0
        ? `extend: [${definition.parents.map(({ name }) => name)}], `
        : ""
    files[file] =
      `${files[file] ?? IMPORT}${imports.map((parent) => `import { ${parent.name} } from "./${parent.file}"\n`).join("")}export const d${index} = variants({ ${extend}...${JSON.stringify(definition.config)} })\n`
  }
  return {
    ...files,
    "index.jsx": Object.keys(files)
      .map((name) => `export * from "./${name}"`)
      .join("\n"),
  }
}

/** Runs in the page. JSON is far quicker than Playwright's own serializer. */
function readPaddings() {
  const steps = (length) => Number.parseInt(length, 10) / 4
  const styles = [...document.querySelectorAll("p")].map((each) => getComputedStyle(each))
  return JSON.stringify(
    styles.map((style) => ({ top: steps(style.paddingTop), left: steps(style.paddingLeft) })),
  )
}

test.each([1, 2])("Chromium agrees with the reference model, seed %i", async (seed) => {
  const definitions = fc.sample(family, { seed, numRuns: FAMILIES }).flat()
  const app = project(sourcesOf(definitions))
  const { css, exports } = await compileProject(app)
  const cases = definitions.flatMap((definition, index) =>
    fc.sample(propsFor(definition), { seed: seed + index, numRuns: 5 }).flatMap((props) => {
      const result = exports[definition.name](props)
      const slots = lineageOf(definition).some(({ config }) => config.slots) ? SLOTS : ["base"]
      return slots.map((slot) => ({
        definition,
        props,
        slot,
        classes: slots.length > 1 ? result[slot]() : result,
      }))
    }),
  )
  expect(cases.filter(({ classes }) => classes.includes("_")).length).toBeGreaterThan(100)

  const page = await open(
    (await plainCss(app)) + css,
    // Hidden elements have computed styles too, and need no layout.
    `<div style="display: none">${cases.map(({ classes }) => `<p class="${classes}"></p>`).join("")}</div>`,
  )
  for (const width of Object.values(BREAKPOINTS).map((from) => from || 639)) {
    await page.resize(width)
    const found = JSON.parse(await page.evaluate(readPaddings))
    const wrong = cases.flatMap(({ definition, props, slot }, index) => {
      const expected = paddingOf(definition, props, slot, width)
      if (isDeepStrictEqual(found[index], expected)) return []
      const call = `${definition.name}(${JSON.stringify(props)}).${slot}`
      return [{ call, expected, found: found[index] }]
    })
    expect(wrong, `at ${width}px`).toEqual([])
  }
})
