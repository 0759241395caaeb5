import { afterAll, beforeAll } from "vitest"
import { COMPILERS, compileAll } from "../../equivalence/compilers.js"
import { FILES, testEquivalence } from "../../equivalence/suite.js"
import { createProject } from "../../support/project.js"

let app
let outputs
beforeAll(() => {
  app = createProject(FILES)
  outputs = compileAll(app.root, FILES)
})
afterAll(() => app.remove())

testEquivalence(Object.keys(COMPILERS).slice(1), () => outputs)
