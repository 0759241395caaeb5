import postcss from "postcss"
import { expect, test } from "vitest"
import { Cutter } from "../../../../dist/src/hosts/vite/updates/cut.js"
import { Snapshots } from "../../../../dist/src/hosts/vite/updates/snapshots.js"

/** Each declaration and each statement, with all that is around it. */
function flatten(css) {
  const leaves = []
  postcss.parse(css).walk((node) => {
    if (node.nodes || node.type === "comment") return
    const around = []
    for (let up = node.parent; up.parent; up = up.parent)
      around.unshift(up.selector ?? `@${up.name} ${up.params}`)
    leaves.push([...around, String(node)].join(" > "))
  })
  return leaves
}

const rules = (count, prefix = "a") =>
  Array.from({ length: count }, (_, at) => `.${prefix}${at} { order: ${at} }\n`).join("")

test("opens the blocks around a cut again, and minds strings, comments, escapes and URLs", () => {
  const css = `@import "a.css"; @layer b, a;
    /* } */ @layer a { @layer x.y { .a\\{ { content: "}\\"" } @media (width > 1px) { .b { top: 0; &:hover { top: 1px } }
    .c { background: url(a}'b.png) } } .d { content: '{' } } } @keyframes k { from { top: 0 } to { top: 1px } }`
  const pieces = new Cutter(1).cut([css])
  expect(pieces).toHaveLength(5)
  expect(pieces.flatMap(flatten)).toEqual(flatten(css))
  expect(pieces[0]).toMatch(/^@import/)
})

test.each([
  ["a layer without a name", `@layer { ${rules(3)} }`],
  ["a scope", `@scope (.a) { ${rules(3)} }`],
  ["a namespace", `@namespace svg url(x); ${rules(3)}`],
  ["an import that comes too late", `${rules(3)} @import "a.css";`],
  ["a stray brace", `${rules(3)} } ${rules(3)}`],
  ["an open block", `${rules(3)} .a {`],
  ["an open string", `${rules(3)} .a { content: "\n }`],
])("does not cut %s", (_, css) => {
  expect(new Cutter(1).cut([css])).toEqual([css])
})

test("cuts an edited text as it would a new one, also where the blocks around a piece have changed", () => {
  const cutter = new Cutter(400)
  const css = `@layer a { ${rules(300)} } ${rules(300, "b")}`
  for (const text of [
    css,
    css.replace(".a100 ", ".new { top: 0 } .a100 "),
    css.replace("@layer a", "@layer b"),
    css.replace(".a150 ", "} @media print { .a150 "),
    css.replace(".b150 ", "} .b150 "),
    css,
  ])
    expect(cutter.cut([text])).toEqual(new Cutter(400).cut([text]))
})

test("cuts a stylesheet that comes as many texts, and an edit changes few of its pieces", () => {
  const long = (count, prefix) =>
    Array.from({ length: count }, (_, at) => `.${prefix}${at}-has-a-long-name { order: ${at} }\n`)
  const texts = [
    '@import "a.css";\n',
    ...["@layer a {\n", ...long(300, "a"), "@media print {\n", ...long(300, "b"), "}\n", "}\n"],
    ...["@scope (.c) {\n", ...long(300, "c"), "}\n"],
    ...long(300, "d"),
  ]
  const cutter = new Cutter(400)
  const first = cutter.cut(texts)
  expect(first.length).toBeGreaterThan(50)
  for (const [edited, most] of [
    [texts.toSpliced(100, 1), 3],
    [texts.toSpliced(400, 0, ...long(1, "new")), 3],
    [texts.toSpliced(700, 0, ...long(1, "new")), 3],
    [texts.with(1, "@layer b {\n"), first.length],
    [texts, 0],
  ]) {
    const pieces = cutter.cut(edited)
    expect(pieces).toEqual(new Cutter(400).cut(edited))
    expect(pieces.flatMap(flatten)).toEqual(flatten(edited.join("")))
    expect(pieces.filter((piece) => !first.includes(piece)).length).toBeLessThanOrEqual(most)
  }
  for (const last of ['@import "b.css";\n', "}\n", "@scope (.e) {\n"])
    expect(cutter.cut([...texts, last])).toEqual([texts.join("") + last])
})

test("an update holds little more than what was edited, and few snapshots are kept", () => {
  const dropped = []
  const snapshots = new Snapshots((snapshot) => dropped.push(snapshot))
  const css = `@layer a { ${rules(8000)} }`
  const { snapshot } = snapshots.updateTo([css])
  const edited = css.replace(".a100 ", ".new { top: 0 } .a100 ").replace(".a7000 ", ".b, .a7000 ")
  const update = snapshots.updateTo([edited])
  expect(update.snapshot).toBe(snapshot)
  expect(update.pieces.filter((piece) => typeof piece === "string").length).toBeLessThan(5)
  const texts = update.pieces.map((piece) => snapshot.pieces[piece] ?? piece)
  expect(texts.flatMap(flatten)).toEqual(flatten(edited))

  for (const prefix of "bcd") snapshots.updateTo([rules(8000, prefix)])
  expect(dropped).toEqual([snapshot])
  expect(snapshots.find(snapshot.name)).toBeUndefined()
})
