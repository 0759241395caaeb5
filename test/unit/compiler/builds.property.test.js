import fc from "fast-check"
import postcss from "postcss"
import { transform } from "tailfold"
import { expect, test } from "vitest"
import { printSheet } from "../../../dist/src/compiler/print/print.js"
import { Project } from "../../../dist/src/compiler/project.js"
import { addToText } from "../../../dist/src/hosts/shared/css-text.js"
import { project } from "../../support/fixtures.js"
import { forAll, TIMEOUT } from "../../support/property.js"
import {
  ALIASED_EDIT,
  ALIASED_PROJECT,
  applyEdit,
  EDIT,
  FILE_NAMES,
  filesOf,
  PROJECT,
} from "../../support/random-project.js"

const options = { timeout: TIMEOUT }

/** A project on disk. `show` writes the files that differ from last time, and returns their paths. */
function stage() {
  const app = project({})
  let shown = {}
  const show = (state) => {
    const files = filesOf(state)
    const changes = Object.entries(files).filter(([name, text]) => text !== (shown[name] ?? null))
    app.write(Object.fromEntries(changes))
    shown = files
    return changes.map(([name]) => app.path(name))
  }
  return { app, show }
}

function resultOf({ compiled, diagnostics }) {
  return { css: compiled && printSheet(compiled.sheet).css, diagnostics }
}

const buildCold = async ({ root }) => resultOf(await new Project({ root }).build())

test("every class in the JS has its rules in the CSS", options, async () => {
  const { app, show } = stage()
  const warm = new Project({ root: app.root })
  let checked = 0
  await forAll(20, [PROJECT], async (state) => {
    show(state)
    const { css, diagnostics } = resultOf(await warm.build())
    // Random lists may ask for contrary orders, which leaves the stylesheet whole.
    expect(diagnostics.filter(({ message }) => /^Tailwind|^Syntax/.test(message))).toEqual([])
    const markers = new Set()
    postcss.parse(css).walkDecls(/^--m\d+$/, ({ prop, parent }) => {
      for (const [name] of parent.selector.matchAll(/\btf\w+/g))
        markers.add(`${name} ${prop.slice(2)}`)
    })
    for (const name of state.names) {
      const filename = app.path(`src/${name}`)
      const code = transform(app.read(`src/${name}`), { filename })?.code ?? ""
      for (const [pair] of code.matchAll(/\btf[0-9a-z]{7,10} m\d+/g)) {
        expect(markers).toContain(pair)
        checked++
      }
    }
  })
  expect(checked).toBeGreaterThan(200)
})

test("the names and the order of the files do not change a byte", options, async () => {
  const { app, show } = stage()
  await forAll(12, [PROJECT, FILE_NAMES], async (state, names) => {
    show(state)
    const first = await buildCold(app)
    show({ ...state, names })
    const second = await buildCold(app)
    expect(first.css).toContain("@layer")
    expect(second.css).toBe(first.css)
    expect(second.diagnostics.length).toBe(first.diagnostics.length)
  })
})

/** What Tailwind prints for the project by itself. */
async function plainStylesheet({ compiled }, state) {
  const words = Object.values(filesOf(state)).flatMap((text) => text?.split(/[\s"`]+/) ?? [])
  return compiled && (await compiled.tailwind.loaded.createCompiler()).build(words)
}

/** All that a host takes from a build. After an error, it still shows what styles there are. */
async function outputOf(build, plain, options) {
  const { compiled, diagnostics } = build
  if (!compiled) return { diagnostics }
  const { collection, tailwind } = compiled
  const whole = { ...build, diagnostics: [] }
  return {
    diagnostics,
    ...(await addToText(plain, tailwind.loaded.entry, whole, options)),
    verdicts: collection.verdicts,
    calls: collection.calls.map(({ place, cause }) => [place.start, cause?.reason]),
  }
}

const inLayer = fc
  .tuple(PROJECT, fc.constantFrom("components", "utilities"))
  .map(([state, layer]) => ({ ...state, manifest: { name: "app", tailfold: { layer } } }))

test.each([
  ["macros", inLayer, EDIT],
  ["aliases", ALIASED_PROJECT, ALIASED_EDIT],
])(
  "with %s, an incremental build equals a cold one after any edits",
  options,
  async (kind, projects, edit) => {
    const { app, show } = stage()
    const steps = fc.array(fc.tuple(edit, fc.boolean()), { minLength: 6, maxLength: 12 })
    const seen = new Set()
    await forAll(
      6,
      [projects, steps, fc.boolean(), fc.boolean()],
      async (start, edits, anchored, sourceMap) => {
        const warm = new Project({ root: app.root, anchored })
        let state = start
        let before
        // Some hosts name the files that changed, and some do not.
        for (const [change, isTold] of [[], ...edits]) {
          state = change ? applyEdit(state, change) : state
          const changed = show(state)
          const build = await warm.build(isTold ? changed : undefined)
          const cold = await new Project({ root: app.root, anchored }).build()
          const plain = await plainStylesheet(cold, state)
          const output = await outputOf(build, plain, { sourceMap })
          expect(output).toEqual(await outputOf(cold, plain, { sourceMap }))

          const { sheet, collection } = build.compiled ?? {}
          const left = collection?.calls.filter(({ cause }) => cause).length
          const summaries = collection?.modules.map(({ sites }) => sites)
          const isEdited = changed.length === 1 && change?.what === "list"
          seen.add(sheet?.layer)
          if (isEdited && summaries?.every((each) => before.summaries?.includes(each)))
            seen.add("kept flow")
          if (isEdited && left !== before.left) seen.add("changed verdict")
          before = { left, summaries }
        }
      },
    )
    const wanted = ["components", "utilities", "kept flow"]
    if (kind === "aliases") wanted.push("changed verdict")
    expect([...seen]).toEqual(expect.arrayContaining(wanted))
  },
)
