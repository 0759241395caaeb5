import { spawnSync } from "node:child_process"
import fs from "node:fs"
import path from "node:path"
import { expect, test } from "vitest"
import { project } from "../../support/fixtures.js"
import { REPOSITORY } from "../../support/project.js"

const fixture = (name) => fs.readFileSync(path.join(REPOSITORY, "test/types", name), "utf8")
const compilerOptions = {
  strict: true,
  exactOptionalPropertyTypes: true,
  module: "nodenext",
  jsx: "react-jsx",
  types: [],
  skipLibCheck: false,
}

function typeCheck(app, config) {
  app.write({ "tsconfig.json": config })
  const tsc = path.join(REPOSITORY, "node_modules/typescript/bin/tsc")
  const { stdout, status } = spawnSync(process.execPath, [tsc], { cwd: app.root, encoding: "utf8" })
  return { stdout, status }
}

test("the types hold in the source, and from another package through its .d.ts", () => {
  const app = project({
    "ui/definitions.tsx": fixture("definitions.tsx"),
    "ui/uses.tsx": fixture("uses.tsx"),
  })
  const emit = {
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: "ui",
    outDir: "node_modules/ui",
  }
  expect(
    typeCheck(app, { compilerOptions: { ...compilerOptions, ...emit }, include: ["ui"] }),
  ).toEqual({ stdout: "", status: 0 })
  // A .d.ts may only name what the package exports.
  expect(app.read("node_modules/ui/definitions.d.ts")).not.toMatch(/dist\/|\bany\b/)

  app.write({
    "node_modules/ui/package.json": { name: "ui", type: "module", types: "definitions.d.ts" },
    "uses.tsx": fixture("uses.tsx").replace("./definitions.js", "ui"),
  })
  expect(
    typeCheck(app, {
      compilerOptions: { ...compilerOptions, noEmit: true },
      include: ["uses.tsx"],
    }),
  ).toEqual({ stdout: "", status: 0 })
})
