import fc from "fast-check"
import postcss from "postcss"
import { transform } from "tailfold"
import { expect, test } from "vitest"
import { printSheet } from "../../dist/src/compiler/print/print.js"
import { Project } from "../../dist/src/compiler/project.js"
import { project } from "../support/fixtures.js"
import { forAll, TIMEOUT } from "../support/property.js"
import { applyEdit, EDIT, FILE_NAMES, filesOf, PROJECT } from "../support/random-project.js"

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

test("an incremental build equals a cold one after any series of edits", options, async () => {
  const { app, show } = stage()
  const steps = fc.array(fc.tuple(EDIT, fc.boolean()), { minLength: 1, maxLength: 12, size: "max" })
  await forAll(8, [PROJECT, steps], async (start, edits) => {
    const warm = new Project({ root: app.root })
    let state = start
    show(state)
    await warm.build()
    // Some hosts name the files that changed, and some do not.
    for (const [edit, isTold] of edits) {
      state = applyEdit(state, edit)
      const changed = show(state)
      expect(resultOf(await warm.build(isTold ? changed : undefined))).toEqual(await buildCold(app))
    }
  })
})
