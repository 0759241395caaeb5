import { expect, test } from "vitest"
import { compareVersion } from "../../../../dist/src/compiler/config/version.js"

test.each([
  ["4.0.17", "4.1", -1],
  ["4.1.0-beta.2", "4.1", 0],
  ["16.10.0", "16.3", 1],
  ["9.5.0", "16", -1],
  ["17.0.0", "16.3", 1],
  ["16", "16.3", -1],
  ["0.0.0-insiders.1", "4.1", Number.NaN],
  [undefined, "6", Number.NaN],
])("%s against %s is %d", (version, release, sign) => {
  expect(Math.sign(compareVersion(version, release))).toBe(sign)
})
