import postcss from "postcss"
import { expect, test } from "vitest"
import { cutStylesheet } from "../../../../dist/src/hosts/vite/updates/cut.js"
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
  const pieces = cutStylesheet(css, 1)
  expect(pieces).toHaveLength(6)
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
  expect(cutStylesheet(css, 1).filter(Boolean)).toEqual([css])
})

test("an update holds little more than what was edited, and few snapshots are kept", () => {
  const dropped = []
  const snapshots = new Snapshots((snapshot) => dropped.push(snapshot))
  const css = `@layer a { ${rules(8000)} }`
  const { snapshot } = snapshots.updateTo(css)
  const edited = css.replace(".a100 ", ".new { top: 0 } .a100 ").replace(".a7000 ", ".b, .a7000 ")
  const update = snapshots.updateTo(edited)
  expect(update.snapshot).toBe(snapshot)
  expect(update.pieces.filter((piece) => typeof piece === "string").length).toBeLessThan(5)
  const texts = update.pieces.map((piece) => snapshot.pieces[piece] ?? piece)
  expect(texts.flatMap(flatten)).toEqual(flatten(edited))

  for (const prefix of "bcd") snapshots.updateTo(rules(8000, prefix))
  expect(dropped).toEqual([snapshot])
  expect(snapshots.find(snapshot.name)).toBeUndefined()
})
