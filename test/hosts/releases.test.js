import fs from "node:fs"
import path from "node:path"
import { afterAll, beforeAll, describe, expect } from "vitest"
import { FILES, testEquivalence } from "../equivalence/suite.js"
import { REPOSITORY } from "../support/project.js"
import { createApp, TAILWIND } from "./support/install.js"

// The unit tests run the same fixtures on the releases that the repository is developed with.

const BABEL = { "babel-plugin-macros": "3.1.0", "babel-plugin-react-compiler": "1.0.0" }

const SETUPS = {
  "Babel 8 on Node 24, and an SWC that adds spans up across files": {
    packages: {
      node: "24",
      "@babel/core": "8",
      "@babel/preset-typescript": "8",
      "@swc/core": "1.13.5",
    },
    versions: /^v24\S+ 8\S+ 1\.13\.5$/m,
  },
  "the oldest SWC": {
    packages: { "@babel/core": "7", "@babel/preset-typescript": "7", "@swc/core": "1.7.0" },
    versions: / 7\S+ 1\.7\.0$/m,
  },
}

const SCRIPT = `import fs from "node:fs"
import * as babel from "@babel/core"
import * as swc from "@swc/core"
import { compileAll } from "./compilers.js"
const files = JSON.parse(fs.readFileSync("files.json", "utf8"))
fs.writeFileSync("outputs.json", JSON.stringify(compileAll(process.cwd(), files)))
console.log(process.version, babel.version, swc.version)`

describe.each(Object.entries(SETUPS))("%s", (_, { packages, versions }) => {
  let app
  let outputs
  beforeAll(async () => {
    app = await createApp(
      { ...TAILWIND, ...BABEL, ...packages },
      {
        ...FILES,
        "files.json": FILES,
        "compilers.js": fs.readFileSync(path.join(REPOSITORY, "test/equivalence/compilers.js")),
        "run.js": SCRIPT,
      },
    )
    expect((await app.run("node", ["run.js"])).output).toMatch(versions)
    outputs = JSON.parse(app.read("outputs.json"))
  })
  afterAll(() => app?.remove())

  testEquivalence(["babel", "macro", "swc", "swc to CommonJS"], () => outputs)
})
