import fs from "node:fs"
import { expect, test } from "vitest"
import { project } from "../../support/fixtures.js"
import { source } from "../../support/output.js"
import { IMPORT } from "../../support/project.js"

const times = (count, line, separator = "\n") =>
  Array.from({ length: count }, (_, index) => line(index + 1, index)).join(separator)
const nested = (depth, open, middle, close) => open.repeat(depth) + middle + close.repeat(depth)
const doubling = (first, twice) =>
  `const a0 = ${first}\n${times(60, (next, last) => `const a${next} = ${twice(`a${last}`)}`)}\n`

/** Builds with little memory. The time limit is only there to end a hang. */
const build = (app) =>
  app.cli(["build", "src"], {
    env: { ...process.env, NODE_OPTIONS: "--max-old-space-size=512" },
    timeout: 280_000,
    maxBuffer: 2 ** 26,
  })
const options = { timeout: 300_000 }

const TOO_DEEP = /nested too deeply|nested more than 200 deep/
const TOO_LONG = /longer than the limit of 50000 characters/
const TOO_MUCH = /more than 4000000 steps/
const REFUSED = {
  "large-file": [`// ${"x".repeat(5_000_000)}`, /longer than 5000000 characters/],
  "huge-file": [`// ${"x".repeat(21_000_000)}`, /longer than 5000000 characters/],
  "deep-array": [`cx(${nested(300, "[", '"flex"', "]")})`, TOO_DEEP],
  "deeper-array": [`cx(${nested(50_000, "[", '"flex"', "]")})`, TOO_DEEP],
  "deep-elsewhere": [`tw\`flex\`; ${nested(50_000, "<a>", "", "</a>")}`, TOO_DEEP],
  "long-chain-elsewhere": [`tw\`flex\`; a${".b".repeat(50_000)}`, TOO_DEEP],
  "circle-of-constants": ["const a = b, b = a; tw`${a}`", TOO_DEEP],
  "long-list": [`tw\`${"flex ".repeat(20_000)}\``, TOO_LONG],
  "long-half": [`tw\`${"x".repeat(900_000)} p-\${a}\``, TOO_LONG],
  "doubling-text": [`${doubling('"flex "', (a) => `${a} + ${a}`)}tw\`\${a60}\``, TOO_LONG],
  "doubling-spread": [`${doubling('[""]', (a) => `[...${a}, ...${a}]`)}variants(a60)`, TOO_LONG],
  "doubling-array": [`${doubling("[]", (a) => `[${a}, ${a}]`)}variants(a40)`, TOO_MUCH],
  "doubling-macro": [doubling("tw`flex`", (a) => `cx(${a}, ${a})`), TOO_MUCH],
  "repeated-constant": [
    `const a = "${" ".repeat(49_000)}flex"\n${times(9000, () => "tw`${a}`;")}`,
    TOO_MUCH,
  ],
  "long-lineage": [
    `const a0 = variants("flex")\n${times(999, (next, last) => `const a${next} = variants({ extend: a${last} })`)}`,
    /more than 200 ancestors/,
  ],
  "many-variants": [`tw\`${"hover:focus:".repeat(3000)}flex\``, /more than 20 variants/],
  "repeated-variant": [`tw\`${"marker:".repeat(19)}flex\``, /more than 6 times/],
  "long-token": [`tw\`${"/x".repeat(24_000)}\``, /^.{0,300}has no utility.{0,300}$/],
}

test("input past the limits is refused, with the file's name", options, () => {
  const files = Object.entries(REFUSED).map(([name, [code]]) => [`src/${name}.jsx`, IMPORT + code])
  const unknown = source(times(5000, (index) => `no${index}`, " "))
  const { status, stderr } = build(project({ ...Object.fromEntries(files), "src/z.js": unknown }))
  expect(stderr).not.toMatch(/^\s+at |heap out of memory/m)
  const lines = stderr.split("\n")
  for (const [name, [, message]] of Object.entries(REFUSED))
    expect
      .soft(
        lines.filter((line) => line.startsWith(`src/${name}.jsx`)),
        name,
      )
      .toContainEqual(expect.stringMatching(message))
  expect(stderr).toMatch(/^\d+ more unknown utilities are not listed/m)
  expect(status).toBe(1)
})

test("large input within the limits builds", options, () => {
  const chain = Array.from({ length: 500 }, (_, index) => [
    `src/chain/${index + 1}.js`,
    `${IMPORT}import { box as parent } from "./${index}.js"\nexport * from "./${index}.js"
    export const box = variants({ extend: parent, base: "z-${index}" })`,
  ])
  const app = project({
    ...Object.fromEntries(chain),
    "src/chain/0.js": `${IMPORT}export * from "./500.js"\nexport const box = variants("flex")`,
    "src/macros.js": `${IMPORT}${times(4000, (index) => `export function f${index}(on) { var v; const own = { a: "p-1" }; return tw\`\${own.a} \${on && "p-2"}\` }`)}`,
    "src/table.js": `${IMPORT}const table = { ${times(3000, (index) => `k${index}: "order-${index}"`, ",")} }
      export default [${times(3000, (index) => `tw\`\${table.k${index}}\``, ",")}]`,
    "src/compounds.ts": `${IMPORT}const box = variants({
      variants: { n: { ${times(2000, (index) => `${index}: "m-1"`, ",")} } },
      compoundVariants: [${times(2000, (index) => `{ n: ${index}, class: "m-2" }`, ",")}] })
      export default [${times(2000, (index) => `box({ n: ${index} })`, ",")}]`,
    "src/arguments.js": `${IMPORT}export default (on) => cx(${times(3000, (index) => `on[${index}] && "w-1"`, ",")})`,
    "src/image.js": source(`bg-[url(data:image/png;base64,${"A".repeat(40_000)})]`),
    "src/cycle.js": `${IMPORT}import { a as b } from "./cycle.js"\nexport const a = cx(b, "p-1")`,
  })
  const { status, output } = build(app)
  expect(output).toMatch(/^tailfold: 507 files/)
  expect(status).toBe(0)
})

test("a generated file without macros never fails a build", options, () => {
  const generated = {
    "src/deep.jsx": `import "./a.js"; export const b = <a className={${nested(50_000, "[", "", "]")}} />`,
    "src/large.js": `// Built with tailfold/macro.\nexport const b = "${"x".repeat(6_000_000)}"`,
    "src/bundle.js": `export const b = ${JSON.stringify([IMPORT, IMPORT.replaceAll('"', "'"), "x".repeat(6_000_000)])}`,
    "src/huge.js": `export const b = "${"x".repeat(21_000_000)}"`,
    "src/broken.js": "export const b = <<<",
    "src/binary.ts": Buffer.from([0x47, 0x40, 0, 0x10, 0xff, 0xfe, 0x80]),
  }
  const names = Object.keys(generated)
  const app = project({
    ...generated,
    "src/a.js": `${IMPORT}${times(names.length, (n, at) => `import { b as b${n} } from "../${names[at]}"; cx(b${n}, "p-1")`)}`,
    "src/font.css": `@import "x"; a { src: url("data:${"A".repeat(12_000_000)}") } ${"/* ".repeat(200_000)}`,
  })
  expect(build(app).stderr).toBe("")
  for (const name of names)
    expect(
      fs.readFileSync(app.path(name.replace("src", "dist"))).equals(Buffer.from(generated[name])),
    ).toBe(true)
})
