import { describe, expect, test } from "vitest"
import { check } from "../../../../dist/src/commands/check/check.js"
import { planDropIn } from "../../../../dist/src/commands/init/drop-in.js"
import { accountAsJson, formatAccount } from "../../../../dist/src/commands/shared/print-account.js"
import { aliasedFiles } from "../../../support/aliases.js"
import { project } from "../../../support/fixtures.js"
import { buildWithVite } from "../../../support/vite-build.js"

const CN = 'import { cn } from "@/lib/utils"\n'
const UTILS = aliasedFiles()["src/lib/utils.ts"]
const MERGER_IN_BUNDLE = "fvn-normal"

const KIT = {
  "node_modules/kit/package.json": {
    name: "kit",
    type: "module",
    dependencies: { "tailwind-merge": "*" },
  },
  "node_modules/kit/index.js": `import { twMerge } from "tailwind-merge"
    export const Prose = (props) => twMerge("p-1", props.className)`,
}

const appWith = (files, options) =>
  project({ ...aliasedFiles(options), "app.css": '@import "tailwindcss";', ...files })

async function accountOf(app) {
  const { account, diagnostics } = await check({ root: app.root })
  return { ...accountAsJson(account), text: formatAccount(account), diagnostics }
}

const onlyUtils = (exports, text, index) => [
  {
    "src/lib/utils.ts": `${text}\nexport const shout = (text) => text.toUpperCase()`,
    "index.jsx": index,
  },
  { aliases: { "@/lib/utils": exports } },
]
const SHOUTS = 'import { shout } from "@/lib/utils"\nexport const loud = shout("a")\n'
const CALLS = `${CN}${SHOUTS}export const a = <p className={cn("p-1")} />`

describe("the account tells whether a minified build has a merger", () => {
  test.each([
    ["every call is compiled", [{ "index.jsx": CALLS }], []],
    [
      "a call stays",
      [{ "index.jsx": `${CN}// tailfold-ignore\nexport default cn("p-1")` }],
      ["cn"],
    ],
    [
      "a call stays in code that nothing imports",
      [
        {
          "index.jsx": 'export { used } from "./src/parts/a.js"',
          "src/parts/a.js": `import { cn } from "../lib/utils"
            export const used = () => cn("p-1")
            export const unused = () => [].map(cn)`,
        },
      ],
      [],
    ],
    [
      "only a function that joins stays",
      [{ "index.jsx": 'import { twJoin } from "tailwind-merge"\nexport default twJoin("p-1")' }],
      [],
    ],
    [
      "a package brings one",
      [{ ...KIT, "index.jsx": 'import { Prose } from "kit"\nexport default <Prose />' }],
      ["kit"],
    ],
    [
      "the imported entry of such a package needs none",
      [
        {
          ...KIT,
          "node_modules/kit/size.js": "export default 1",
          "index.jsx": 'export { default } from "kit/size.js"',
        },
      ],
      [],
    ],
    [
      "such a package is not imported",
      [
        {
          ...KIT,
          "index.jsx": CALLS,
          "src/parts/old.jsx": 'import { Prose } from "kit"\nexport const Old = () => <Prose />',
        },
      ],
      [],
    ],
    [
      "it is imported with no alias",
      [
        { "index.jsx": 'import { twMerge } from "tailwind-merge"\nexport default twMerge("p-1")' },
        { aliases: { "@/lib/utils": { cn: "cx" } } },
      ],
      ["tailwind-merge"],
    ],
    [
      "another export of the helper's file calls the helper",
      [
        {
          "src/lib/utils.ts": `${UTILS}\nexport const ring = (more) => cn("ring", more)`,
          "index.jsx": 'export { ring } from "@/lib/utils"',
        },
      ],
      ["tailwind-merge"],
    ],
    [
      "a top-level extendTailwindMerge is beside an export in use",
      onlyUtils(
        { cn: "cx" },
        `import { extendTailwindMerge } from "tailwind-merge"
        const merge = extendTailwindMerge<"a">({ extend: { theme: { text: ["display"] } } })
        export const cn = merge`,
        CALLS,
      ),
      [],
    ],
    [
      "so is createTV",
      onlyUtils(
        { tv: "tv" },
        'import { createTV } from "tailwind-variants"\nexport const tv = createTV({})',
        `import { tv } from "@/lib/utils"\n${SHOUTS}const look = tv({ base: "p-1" })
        export const a = <p className={look()} />`,
      ),
      [],
    ],
    ...[
      ["so is cva's defineConfig", "", []],
      ["and a call needs it", "// tailfold-ignore\n", ["cn"]],
    ].map(([name, comment, keepers]) => [
      name,
      onlyUtils(
        { cva: "variants", cn: "cx" },
        `import { defineConfig } from "cva/config"
        import { twMerge } from "tailwind-merge"
        export const { cva, cx: cn } = defineConfig({ cx: twMerge })`,
        `${CN}${SHOUTS}${comment}export const a = <p className={cn("p-4", "p-1")} />`,
      ),
      keepers,
    ]),
  ])("%s", async (_, setUp, keepers) => {
    const app = appWith(...setUp)
    app.write({ "index.jsx": app.read("index.jsx").replaceAll("@/", "./src/") })
    const { mergerKeptBy, text } = await accountOf(app)
    expect(mergerKeptBy.map(({ name, certain }) => certain && name)).toEqual(keepers)
    expect(text.includes("No class merger ships.")).toBe(keepers.length === 0)
    const { code } = await buildWithVite(app)
    expect(code.includes(MERGER_IN_BUNDLE)).toBe(keepers.length > 0)
  })
})

describe("a call that the aliases do not reach is never counted as compiled", () => {
  test.each([
    ['import { cn } from "$ui/utils"', "unresolved", /`\$ui\/utils` cannot be resolved.* "paths"/],
    ['import { cn } from "ui/utils"', "unresolved", /Build the workspace package `ui`/],
    ["", "unresolved", /no import/],
    ['import { cn } from "./barrel.js"', "no alias", /does not list it for `.\/barrel.js`/],
    ['import { twJoin as cn } from "tailwind-merge"', "no alias", /for `tailwind-merge`/],
    ['import "clsx"; const cn = (a) => a', "no alias", /declared in this file/],
  ])("after `%s`", async (head, cause, reason) => {
    const app = appWith({
      "src/a.js": `${head}\nexport default cn("p-1")`,
      "src/b.js": `${CN}export default cn("p-2")`,
      "src/barrel.js": 'export { cn } from "@/lib/utils"',
      "../ui/package.json": { name: "ui", exports: { "./utils": "./dist/utils.js" } },
    })
    app.link("node_modules/ui", "../ui")
    const { left, text, diagnostics } = await accountOf(app)
    expect(left).toMatchObject([
      { line: 2, name: "cn", cause, reason: expect.stringMatching(reason) },
    ])
    expect(text).toContain("Compiled: 1 of 2 calls (50%).")
    expect(diagnostics).toEqual([])
  })

  test("and `init` names the missing step if there is no other call", async () => {
    const app = project({
      "a.js": 'import { cn } from "ui"\nexport default cn("p-1")',
      "../ui/package.json": { name: "ui", main: "dist/index.js" },
    })
    app.link("node_modules/ui", "../ui")
    await expect(planDropIn(app.root)).rejects.toThrow(/a\.js:2:16.*Build the workspace package/s)
  })
})

test("a document that imports the helper may keep the merger, but not in a code sample", async () => {
  const app = appWith({ "src/a.mdx": `# A\n\n${CN}`, "src/b.mdx": `\`\`\`js\n${CN}\`\`\`\n` })
  const { mergerKeptBy, text } = await accountOf(app)
  expect(mergerKeptBy).toMatchObject([{ line: 3, name: "tailwind-merge", certain: false }])
  expect(text).toMatch(/may still ship.*src\/a\.mdx:3:1$/s)
})

test("configs and tests keep no merger, even where imports cannot be followed", async () => {
  const app = appWith({
    "index.jsx": 'import "virtual:routes"',
    "vite.config.js":
      'import tailfold from "tailfold/vite"\nexport default { plugins: [tailfold()] }',
    "src/a.test.js": `${CN}expect([].map(cn))`,
  })
  expect(await accountOf(app)).toMatchObject({ left: [{ name: "cn" }], mergerKeptBy: [] })
})

test("`check` fails only for a name that nothing knows, and says which classes are dead", async () => {
  const app = appWith(
    {
      "app.css": '@import "tailwindcss";\n.card { color: red }',
      "src/a.jsx": `${CN}export default <p className={cn("card kept itmes-center")} />`,
      "src/a.test.js": `${CN}cn("made-up")`,
      "src/b.vue": `<script setup>${CN}</script><template><p :class="cn('[&:not([id=\\'a\\'])]:p-1')" /></template>`,
    },
    { keep: ["kept"] },
  )
  const told = async () =>
    (await accountOf(app)).diagnostics.map(({ severity, message }) => `${severity}: ${message}`)
  const dead = expect.stringMatching(/^warning: `\[&:not.*:p-1` is dead/)
  expect(await told()).toEqual([
    expect.stringMatching(/^error: .*`itmes-center`. Did you mean/),
    dead,
  ])
  await check({ root: app.root, fix: true })
  expect(JSON.parse(app.read("package.json")).tailfold.keep).toEqual(["kept", "itmes-center"])
  expect(await told()).toEqual([dead])
})

test("under Babel alone, `check` gives the errors of its build", async () => {
  const app = appWith({
    "src/a.jsx": `${CN}import { B } from "./b.jsx"\nexport default <B className={cn("h-20")} />`,
    "src/b.jsx": 'export const B = ({ className }) => <p title={className.includes("h-")} />',
  })
  expect(await accountOf(app)).toMatchObject({ left: [{ cause: "read" }], diagnostics: [] })
  app.write({
    ".babelrc": { plugins: ["tailfold/babel"] },
    ".postcssrc": { plugins: { "tailfold/postcss": {} } },
  })
  expect(await accountOf(app)).toMatchObject({
    left: [],
    diagnostics: [{ severity: "error", line: 3 }],
  })
})

test("helpers and definitions are followed through auto-imports", async () => {
  const { tailfold } = aliasedFiles({ autoImports: { cn: "@/lib/utils" } })["package.json"]
  const app = appWith({
    "package.json": { name: "app", dependencies: { nuxt: "*" }, tailfold },
    ".nuxt/types/imports.d.ts": "const look: typeof import('../../utils/look').look",
    "utils/look.js":
      'import { cva } from "class-variance-authority"\nexport const look = cva("p-4")',
    "b.js": 'import { cn } from "#imports"\nexport default cn("p-2")',
    "a.vue": `<script setup>const wide = cn(look(), "p-8")</script>
      <template><p :class="wide" /><p :class="cn(look(), 'p-1')" /></template>`,
  })
  expect(await accountOf(app)).toMatchObject({ compiled: 4, left: [] })
})

test("`check` has no warning about aliased code", async () => {
  const app = appWith({
    "src/a.jsx": `${CN}const s = { sm: { root: "p-1", link: "m-1" }, lg: { root: "m-4", link: "p-4" } }
      export const A = ({ size }) => <p className={cn(s[size].root, s[size].link)} />
      export const B = () => <p className={cn("p-4 p-2 flex flex")} />
      export const C = () => <p className={\`\${cn("p-4")} \${cn("p-2")}\`} />
      export const all = [].map(cn)`,
  })
  expect((await accountOf(app)).diagnostics).toEqual([])
})

test("`check` is short unless it is asked for all, and `explain` tells of one place", () => {
  const calls = Array.from({ length: 5 }, (_, at) => `export const a${at} = [].map(cn)`)
  const app = appWith({ "src/a.js": `${CN}${calls.join("\n")}\nexport const b = cn(\n"p-1")` })
  const { status, stdout } = app.cli(["check"])
  expect([status, stdout]).toEqual([
    0,
    expect.stringContaining("src/a.js:2:26 and 4 more  `cn`: It is used"),
  ])
  expect(app.cli(["check", "--all"]).stdout.match(/`cn`: It is used as a value/g)).toHaveLength(5)
  expect(app.cli(["explain", "src/a.js:3:26"]).stdout).toBe(
    "src/a.js:3:26  `cn` is left as written.\n  It is used as a value.\n  It keeps a class merger in the build.\n",
  )
  expect(app.cli(["explain", "src/a.js:8"]).stdout).toBe("src/a.js:7:18  This call is compiled.\n")
  const missing = app.cli(["explain", "src/a.js:1"])
  expect([missing.status, missing.stderr]).toEqual([
    1,
    expect.stringMatching(/no call.* on line 1/),
  ])
})
