import { execFileSync } from "node:child_process"
import { pathToFileURL } from "node:url"
import { describe, expect, test } from "vitest"
import { isIgnoredByGit } from "../../../../dist/src/compiler/scan/git-ignore.js"
import {
  findScanner,
  loadInstallation,
} from "../../../../dist/src/compiler/tailwind/installation.js"
import { project } from "../../../support/fixtures.js"
import { IMPORT, REPOSITORY } from "../../../support/project.js"

const urlOf = (file) => pathToFileURL(`${REPOSITORY}/${file}`).href

test("compares paths by Windows' rules", () => {
  // In a process of its own, since it replaces `path`, and a wrong comparison can loop for ever.
  const script = String.raw`
    import path from "node:path"
    import * as paths from "${urlOf("dist/src/compiler/files/paths.js")}"
    import { covers, scopeOf } from "${urlOf("dist/src/compiler/scan/scope.js")}"
    Object.assign(path, path.win32)
    const scope = scopeOf({ root: "C:\\proj", ignore: ["c:/PROJ/output"] })
    const cases = [
      ["c:\\proj\\a.tsx", "C:/Proj/src/a.tsx", "c:/proj"].map((file) => covers(scope, file)),
      ["c:/proj/node_modules/a.js", "C:\\proj\\output\\a.js", "D:\\proj\\a.js", "C:\\project\\a.js"]
        .map((file) => covers(scope, file)),
      [paths.isSamePath("c:/proj/", "C:\\Proj"), paths.isSamePath("C:\\proj", "D:\\proj")],
      [paths.isInstalled("C:/proj/node_modules/a"), paths.relativePath("c:/proj", "C:\\proj\\a\\B")],
    ]
    console.log(JSON.stringify(cases))`
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", script], {
    timeout: 30_000,
  })
  expect(JSON.parse(output)).toEqual([
    [true, true, true],
    [false, false, false, false],
    [true, false],
    [true, "a/B"],
  ])
})

test("takes the compiler and the scanner of Tailwind's plugin, whichever tailwindcss is beside it", async () => {
  const host = "node_modules/@tailwindcss/vite"
  const release = (name) => ({
    [`${host}/node_modules/${name}/package.json`]: { version: "4.2.0", type: "module" },
    [`${host}/node_modules/${name}/index.js`]: 'export const release = "4.2.0"',
  })
  const app = project({
    "node_modules/tailwindcss/package.json": { version: "4.1.3" },
    [`${host}/package.json`]: {},
    ...release("@tailwindcss/node"),
    ...release("@tailwindcss/oxide"),
    ...release("tailwindcss"),
  })
  app.write({ "../node_modules": null })
  const { loadNode, core } = await loadInstallation(app.root)
  expect([(await loadNode()).release, core.release]).toEqual(["4.2.0", "4.2.0"])
  expect(findScanner(app.root)).toBe(app.path(`${host}/node_modules/@tailwindcss/oxide`))
})

describe("a folder that cannot be read", () => {
  test("is skipped if git ignores it", () => {
    const app = project({ "a.js": `${IMPORT}tw\`flex\``, "data/x": "", ".gitignore": "data/\n" })
    const env = {
      ...process.env,
      NODE_OPTIONS: `--import ${urlOf("test/support/fault.js")}`,
      FAULT: JSON.stringify({ method: "readdirSync", path: "data$", code: "EACCES" }),
    }
    expect(app.cli(["check"], { env }).status).toBe(0)
    app.write({ ".gitignore": null })
    expect(app.cli(["check"], { env }).output).toContain("cannot be read (EACCES)")
  })

  test.each([
    [{ ".gitignore": "# db\r\ndata\r\n" }, true],
    [{ ".gitignore": "/docker/data/*" }, true],
    [{ ".gitignore": "docker/" }, true],
    [{ ".git/info/exclude": "d*a" }, true],
    [{ ".gitignore": "/data\ndata/*\n#data" }, false],
    [{ ".gitignore": "data", "docker/.gitignore": "!data" }, false],
    [{ "../.gitignore": "data" }, true],
    [{ "../.gitignore": "data", ".git/HEAD": "" }, false],
  ])("under %j, docker/data is ignored: %s", (files, expected) => {
    expect(isIgnoredByGit(project(files).path("docker/data"))).toBe(expected)
  })
})
