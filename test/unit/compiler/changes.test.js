import fc from "fast-check"
import { expect, test } from "vitest"
import { differenceOf, updateSorted } from "../../../dist/src/compiler/changes.js"
import { forAll } from "../../support/property.js"

const ascending = (a, b) => a - b
const numbers = (count) => Array.from({ length: count }, (_, at) => at)

test("a difference leads from one array to the other, also if items move or come twice", async () => {
  const items = fc.array(fc.nat(12), { maxLength: 30 })
  await forAll(500, [items, items], (before, after) => {
    const { removed, added } = differenceOf(before, after)
    expect([...after, ...removed].sort(ascending)).toEqual([...before, ...added].sort(ascending))
  })
})

test("a difference holds only what has changed, wherever that is", () => {
  const before = numbers(1000)
  const after = before.toSpliced(900, 3).toSpliced(500, 1, "a", "b").toSpliced(0, 0, "c")
  expect(differenceOf(before, after)).toEqual({
    removed: [500, 900, 901, 902],
    added: ["c", "a", "b"],
  })
  expect(differenceOf(before, before)).toEqual({ removed: [], added: [] })
})

test.each([3, 1000])("among %i sorted items, new ones go behind their equals", (count) => {
  const items = numbers(count).map((key) => ({ key }))
  const added = [
    { key: 1, is: "first" },
    { key: 1, is: "second" },
  ]
  const expected = [items[1], ...added, ...items.slice(2)]
  expect(updateSorted(items, [items[0]], added, (a, b) => a.key - b.key)).toEqual(expected)
})
