import { expect, test } from "vitest"
import { packageOfFile } from "../../../../dist/src/compiler/config/package.js"
import { moduleOf } from "../../../../dist/src/compiler/flow/module.js"
import { namingOf } from "../../../../dist/src/compiler/read/lists/name.js"
import { readProgram } from "../../../../dist/src/compiler/read/read-program.js"
import { parseForBuild, parseSource } from "../../../../dist/src/compiler/read/syntax/parse.js"
import { rewrite } from "../../../../dist/src/compiler/rewrite/transform.js"
import { COMPONENTS, FIXTURES } from "../../../equivalence/fixtures.js"
import { BEYOND_OXC, SYNTAX } from "../../../equivalence/syntax.js"
import { REPOSITORY } from "../../../support/project.js"

function resultOf(parse, name, text) {
  const source = { file: `${REPOSITORY}/test/${name}`, text }
  const program = parse(source)
  const reading = readProgram(program, source, namingOf(packageOfFile(source.file)))
  // Only Babel's nodes have lines and columns.
  const parser = program.body[0].loc ? "babel" : "oxc"
  return { parser, module: moduleOf(reading, true), code: rewrite(reading, name)?.code }
}

test.each(Object.entries({ ...FIXTURES, ...COMPONENTS, ...SYNTAX }))(
  "oxc and Babel give the same lists, summary and code for %s",
  (name, text) => {
    const expected = resultOf(parseSource, name, text)
    expect(resultOf(parseForBuild, name, text)).toEqual({ ...expected, parser: "oxc" })
  },
)

test.each(Object.entries(BEYOND_OXC))("Babel reads %s", (name, text) => {
  const { parser, module } = resultOf(parseForBuild, name, text)
  expect(parser).toBe("babel")
  expect(module.lists.map(({ utilities }) => utilities)).toEqual([["p-1"]])
})

test.each(["(", "[", "a ? b : ", "a => ", "new ", "<a>", "`${"])(
  "nesting with %s does not end the process",
  (opening) => {
    const source = { file: "/project/deep.tsx", text: opening.repeat(9000) }
    expect(() => parseForBuild(source)).toThrow("nested too deeply")
  },
)
