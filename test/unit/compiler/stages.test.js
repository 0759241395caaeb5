import { expect, test } from "vitest"
import { finish, inBatches } from "../../../dist/src/compiler/stages.js"

/** Work for a text, with a stage for each of its letters up to three. */
function* spell(text, log = []) {
  if (text === "") return "nothing"
  yield text.length
  for (const letter of text.slice(0, 3)) {
    log.push(letter)
    yield
  }
  return text.slice(0, 3).toUpperCase()
}

test("work by itself runs to its end", () => {
  expect(finish(spell("abc"))).toBe("ABC")
})

test("items go through each stage together, and their results keep their order", () => {
  const log = []
  const results = inBatches(["abc", "", "x", "12", ""], (text) => spell(text, log))
  expect(results).toEqual(["ABC", "nothing", "X", "12", "nothing"])
  expect(log.join("")).toBe("ax1b2c")
})

test("a large item ends its batch", () => {
  const log = []
  inBatches(["abc", "xyz".repeat(100_000), "123"], (text) => spell(text, log))
  expect(log.join("")).toBe("axbycz123")
})
