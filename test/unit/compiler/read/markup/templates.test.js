import { spawnSync } from "node:child_process"
import fs from "node:fs"
import { transform as compileAstro } from "@astrojs/compiler"
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping"
import { compile as compileSvelte } from "svelte/compiler"
import { buildCss, transform } from "tailfold"
import { describe, expect, test } from "vitest"
import { createSSRApp } from "vue"
import { compileScript, parse } from "vue/compiler-sfc"
import { renderToString } from "vue/server-renderer"
import { followModules } from "../../../../../dist/src/compiler/flow/analysis.js"
import { Modules } from "../../../../../dist/src/compiler/flow/modules.js"
import { createImportResolver } from "../../../../../dist/src/compiler/scan/resolve.js"
import { transformForHost } from "../../../../../dist/src/compiler/transform.js"
import { aliasedFiles } from "../../../../support/aliases.js"
import { errorsOf, project } from "../../../../support/fixtures.js"
import { CN, UTILS } from "../../../../support/migration.js"
import { ENTRY, FEW_COLORS } from "../../../../support/project.js"
import { mask } from "../../../../support/snippet.js"

const MACROS = 'import { cx, tw, variants } from "tailfold/macro";'
const vue = (markup, script = "") =>
  `<script setup lang="ts">${MACROS}${script}</script><template>${markup}</template>`
const svelte = (markup, script = "") => `<script lang="ts">${MACROS}${script}</script>${markup}`
const astro = (markup, script = "") => `---\n${MACROS}${script}\n---\n${markup}`
const FILES = { vue, svelte, astro }

const compile = (kind, text) => transform(text, { filename: `/project/a.${kind}` }).code
const markupOf = (code) =>
  mask(code).replace(/^[\s\S]*(?:<\/script>|\n---\n)(?:<template>)?|<\/template>$/g, "")

describe("a macro is compiled where its name is not hidden", () => {
  // `@` stands for a call that is compiled, and `%` for one that is not.
  test.each([
    ["vue", `<p :class='@' @click='a = @; b()' v-tip='@'>{{ @ }}</p>`],
    ["vue", `<p v-for='(cx, at) in [@]' v-if='@' :class='%'><b :id='%' /></p><b :id='@' />`],
    ["vue", `<p v-for='(a, b, cx) in c' :class='%' />`],
    ["vue", `<A v-slot='{ a: cx }' :class='@'>{{ % }}</A>`],
    [
      "vue",
      `<A><template #a='{ cx, b = 1 }'>{{ % }}</template><template #b>{{ @ }}</template></A>`,
    ],
    ["vue", `<component :is='@' /><slot :a='@'>{{ @ }}</slot><Transition :name='@' />`],
    [
      "svelte",
      `<p class="a {@}" style:top={@} {...{ a: @ }} use:a={@} {@attach a(@)}>{@html @}</p>`,
    ],
    ["svelte", `{#each [@] as { cx }, at (%)}{%}{:else}{@}{/each}{#each a as b, cx}{%}{/each}`],
    ["svelte", `{#snippet a(cx: A, b = (1))}{%}{/snippet}{@render a(@)}`],
    ["svelte", `{#if @}{@const cx = (a)}{%}{:else if @}{@const b = @}{/if}`],
    ["svelte", `{#await a}{@}{:then cx}{%}{:catch b}{@}{/await}{#key @}{/key}`],
    ["svelte", `<A let:cx class={@}>{%}<p slot="b">{@}</p><p slot="c" let:a={{ cx }}>{%}</p></A>`],
    [
      "svelte",
      `<svelte:element this={@} /><svelte:element this="p" /><svelte:component this={@} />`,
    ],
    ["svelte", `<p class={@} /><style lang="scss">$a: 1; p { // b\n}</style>`],
    ["astro", `<p title="é😀" class={ @ } class:list={[@]} {...{ a: @ }} id=\`a\${@}\`>é{@}</p>`],
    ["astro", `{a.map((cx) => <b class={%}>it's {/* c */}{%}</b>)}{}<b id={@} />`],
    ["astro", `{a ? <><i id={@} /></> : <br id={@}>}\r\n{a &&\r\n<b id={@} /><i id={@}></i>\r\n}`],
    [
      "astro",
      `<table>{a.map((b) => { const c = @; return <tr><td id={@}>{@}</td></tr> })}</table>`,
    ],
  ])("%s: %s", (kind, markup) => {
    const fill = (call) => markup.replace(/@(?![a-z])/g, call).replaceAll("%", 'cx("p-1")')
    expect(markupOf(compile(kind, FILES[kind](fill('cx("p-1")'))))).toBe(fill('"#"'))
  })

  test.each([
    ["vue", `<p v-for="pad in a" :class="tw\`\${pad}\`" />`],
    ["vue", `<input v-model="box.pad" :class="tw\`\${box.pad}\`" />`],
    ["svelte", `{#each a as pad}<p class={tw\`\${pad}\`}></p>{/each}`],
    ["svelte", `<input bind:value={box.pad} class={tw\`\${box.pad}\`} />`],
  ])("a constant that the markup hides or changes is not filled in (%s, %#)", (kind, markup) => {
    const script = 'const pad = "p-1", box = { pad: "p-2" }'
    const harmless = markup.replace(/pad in|as pad|(?<=model="|value=\{)box/, (code) =>
      code.replace(/pad|box/, "b"),
    )
    expect(markupOf(compile(kind, FILES[kind](harmless, script)))).toContain("#")
    expect(() => compile(kind, FILES[kind](markup, script))).toThrow("pad")
  })
})

async function renderVue(text) {
  const app = project(aliasedFiles())
  const { code } = transform(text, { filename: app.path("a.vue") })
  const { descriptor, errors } = parse(code.replaceAll(' lang="ts"', ""))
  expect(errors).toEqual([])
  app.write({ "a.js": compileScript(descriptor, { id: "a", inlineTemplate: true }).content })
  return mask(await renderToString(createSSRApp((await import(app.path("a.js"))).default)))
}

test.each([
  [`<p :class="cx('p-1', on && 'p-2', more)" />`, '<p class="# # x"></p>'],
  [`<p :class='cx("p-1 .it&apos;s", more)' />`, `<p class="# it&#39;s x"></p>`],
  ["<p :class=cx(more,more) />", '<p class="x x"></p>'],
  [
    `<p :class="cx(on &amp;&amp; &quot;p-1&quot;, 1 &lt; 2 &amp;&amp; more)" />`,
    '<p class="# x"></p>',
  ],
  [`<p>{{ cx(tw\`\${odd}\`, more) }}</p>`, "<p># a}}&amp;lt; x</p>"],
  [`<p :class="variants({ base: 'p-1' })({ class: more })" />`, '<p class="# x"></p>'],
])("Vue runs the code that is generated in %s", async (markup, html) => {
  const script = 'let on = true, more = "x"; const odd = "p-1 .a}}&lt;"'
  expect(await renderVue(vue(markup, script))).toBe(html)
})

test("a `<script setup>` that loses its only import still shows the other script's names", async () => {
  const text = `<script>const name = "x"; export default {}</script>
    <script setup>import clsx from "clsx"</script>
    <template><p :class="clsx('p-1')">{{ name }}</p></template>`
  expect(await renderVue(text)).toBe('<p class="#">x</p>')
})

test("Vue runs the code for a table in its markup", async () => {
  const text = `<script setup>import cn from "clsx"; const PAD = { sm: "p-1", lg: "p-2" }; let size = "lg"</script>
    <template><p :class="cn(PAD[size])"><b :class="cn({ lg: 'm-1' }[size])" /></p></template>`
  expect(await renderVue(text)).toBe('<p class="#"><b class="#"></b></p>')
})

describe("helpers are in reach of code that the framework moves out of the component", () => {
  test.each(["", "<script>// A comment.\n</script>", "<script>export default {}</script>"])(
    "the defaults of Vue's props, beside %j",
    async (script) => {
      const text = `${script}<script setup>${MACROS} import { sep } from "node:path/posix"
        const { c = cx("p-1", sep) } = defineProps(["c"])</script>
        <template><p :class="cx(c, sep)" /></template><!-- The end. -->`
      expect(await renderVue(text)).toBe('<p class="# / /"></p>')
    },
  )

  test("an exported snippet of Svelte", () => {
    const text = `<script module>export { row }</script>${svelte('{#snippet row(q)}<p class={cx("m-1", q)}></p>{/snippet}')}`
    const { code } = compileSvelte(compile("svelte", text), { generate: "server" }).js
    expect(code).toMatch(/function _tf_join[\s\S]*export default/)
  })

  test("an export of Astro", async () => {
    const script = `\nexport const look = variants({ slots: { a: "p-1" }, variants: { b: { c: "m-1" } }, responsive: { b: ["md"] } })`
    const { code } = await compileAstro(compile("astro", astro("<p />", script)))
    const [hoisted] = code.slice(code.indexOf("export function")).split("const $$stdin")
    const { look } = await import(project({ "a.js": hoisted }).path("a.js"))
    expect(mask(look({ b: "c" }).base())).toBe("#")
  })
})

test("Svelte's warnings keep their lines below a call or an import of several lines", () => {
  const text = `<script lang="ts">
    import {
      cx,
      variants,
    } from "tailfold/macro"
    let { on } = $props()
    const look = variants({
      base: "flex",
      variants: {
        size: { sm: "p-1", lg: "p-4" },
      },
    }) as unknown
    </script>
    <p class="a {cx(
      'm-1',
      on && cx(
        'm-2',
      ),
    )}">{look}</p>
    <img src="a.png" />`
  const linesOf = (code) => compileSvelte(code, {}).warnings.map(({ start }) => start.line)
  const code = compile("svelte", text)
  expect(code).not.toContain("p-4")
  expect([linesOf(text), linesOf(code)]).toEqual([[20], [20]])
})

test.each(["const a = `\n---\n${1}\n  ---\n`", "/*\n---\n*/"])(
  "a line of dashes does not end Astro's front matter in %j",
  async (script) => {
    const code = compile(
      "astro",
      astro("<p class={tw`p-2`} />\n---\n", `${script}\nconst b = tw\`p-1\``),
    )
    expect(code).toContain(script)
    expect(code).toMatch(/const b = "tf\w+"\n---\n<p class=\{"tf\w+"\} \/>/)
    expect((await compileAstro(code)).diagnostics).toEqual([])
  },
)

test("Svelte takes the code that is generated inside quotes", () => {
  const code = compile("svelte", svelte(`<p class="a {cx('p-1', b && 'p-2', b)}"></p>`, "let b"))
  expect(compileSvelte(code, { generate: "server" }).js.code).toMatch(/_tf_join\(b\)/)
})

test.each([
  ["vue", `é\n<p :class="cx('p-1',\n a &amp;&amp; after)" />`],
  ["svelte", `é\n<p class={cx('p-1',\n  after)}></p>`],
  ["astro", `é\n<p class={cx('p-1',\n  after)} />`],
])("errors and source maps lead to their places in %s", async (kind, markup) => {
  const text = FILES[kind](markup)
  const { code, map } = transform(text, { filename: `/project/a.${kind}` })
  const placeIn = (whole, word) => {
    const lines = whole.slice(0, whole.indexOf(word)).split("\n")
    return { line: lines.length, column: lines.at(-1).length }
  }
  expect(originalPositionFor(new TraceMap(map), placeIn(code, "after"))).toMatchObject(
    placeIn(text, "after"),
  )
  for (const [fault, at] of [
    ["'flexx'", "flexx"],
    ["'p-1' ~", "~"],
  ]) {
    const faulty = text.replace("'p-1'", fault)
    const [{ line, column }] = await errorsOf({ [`a.${kind}`]: faulty })
    expect({ line, column: column - 1 }).toEqual(placeIn(faulty, at))
  }
})

describe("an override is followed", () => {
  function orders(files, earlier, later) {
    const app = project(files)
    const modules = new Modules(false)
    modules.refresh(Object.keys(files).map(app.path))
    expect(modules.sources().flatMap(({ diagnostics }) => diagnostics)).toEqual([])
    const joins = followModules(
      modules.sources(),
      (file) => modules.follow(file),
      createImportResolver(),
    ).flatMap(({ joins }) => joins)
    return joins.some(({ steps, isOrdered }) => {
      const [first, second] = [earlier, later].map((text) =>
        steps.findIndex((step) => step.some(({ list }) => list?.utilities[0] === text)),
      )
      return isOrdered && first !== -1 && second > first
    })
  }
  const CALLERS = {
    vue: `<my-box :class="cx('p-2')" :inner-class="cx('p-3')" />`,
    svelte: `<MyBox class={cx("p-2")} />`,
    astro: `<MyBox class={cx("p-2")} />`,
  }
  const withBox = (kind, markup, script, caller = CALLERS[kind], own = "") => ({
    [`Box.${kind}`]: FILES[kind](markup, script),
    [`Page.${kind}`]: FILES[kind](caller, `import MyBox from "./Box.${kind}";${own}`),
  })
  const ROOT = `<p :class="cx('p-6')" />`

  test.each([
    ["vue", `<p :class="cx('p-6', props.class)" />`, "const props = defineProps<P>()"],
    ["vue", `<p :class="cx('p-6', c)" />`, "const { class: c } = defineProps(['class'])"],
    ["vue", `<p :class="cx('p-6', $attrs.class)" /><b />`, ""],
    [
      "vue",
      `<p :class="all" />`,
      "const p = withDefaults(defineProps<P>(), {}), all = computed(() => cx('p-6', p.class))",
    ],
    [
      "vue",
      `<p :class="cx('p-6', c)" /><b />`,
      "const a = useAttrs(), c = computed(() => a.class)",
    ],
    ["vue", ROOT, ""],
    ["vue", `<Transition><b v-if="a" /><p v-else :class="cx('p-6')" /></Transition>`, ""],
    ["svelte", `<p class={cx("p-6", c)}></p>`, "let { class: c } = $props()"],
    [
      "svelte",
      `<p class={all}></p>`,
      'let p = $props(), c = $derived(p.class), all = $derived.by(() => cx("p-6", c))',
    ],
    ["svelte", `<p class={cx("p-6", d)}></p>`, 'let c = ""; export { c as class }; $: d = c'],
    ["svelte", `<p class={cx("p-6", $$restProps.class)}></p>`, ""],
    [
      "svelte",
      `{#snippet a(c)}<p class={cx("p-6", c)}></p>{/snippet}{@render a(p.class)}`,
      "let p = $props()",
    ],
    ["astro", `<p class={cx("p-6", c)} />`, "const { class: c } = Astro.props"],
  ])("into a component in %s: %s %s", (kind, markup, script) => {
    expect(orders(withBox(kind, markup, script), "p-6", "p-2")).toBe(true)
  })

  test.each([
    ["vue", `<p :class="cx('p-6', innerClass)" />`, "defineProps<P>()", undefined],
    [
      "svelte",
      `<p class={cx("p-6", a)}></p>`,
      "export let a",
      `{#each [cx("p-3")] as a}<MyBox {a} />{/each}`,
    ],
    [
      "vue",
      `<slot name="a" :look="cx('p-6')" />`,
      "",
      `<MyBox><template #a="{ look }"><p :class="cx(look, 'p-3')" /></template></MyBox>`,
    ],
    [
      "svelte",
      `<slot look={cx("p-6")} />`,
      "",
      `<MyBox let:look><p class={cx(look, "p-3")}></p></MyBox>`,
    ],
    [
      "svelte",
      `{@render a(cx("p-6"))}`,
      "let { a } = $props()",
      `<MyBox>{#snippet a(b)}<p class={cx(b, "p-3")}></p>{/snippet}</MyBox>`,
    ],
  ])("through other props and slots in %s: %s", (kind, markup, script, caller) => {
    expect(orders(withBox(kind, markup, script, caller), "p-6", "p-3")).toBe(true)
  })

  test.each([
    [ROOT, "defineOptions({ inheritAttrs: false })"],
    [ROOT, "defineProps<{ class?: string }>()"],
    [`${ROOT}<b />`, ""],
    [`<p :class="cx('p-6', $attrs.class)" />`, "defineProps<{ class?: string }>()"],
  ])("but not where Vue lets nothing fall through: %s %s", (markup, script) => {
    expect(orders(withBox("vue", markup, script), "p-6", "p-2")).toBe(false)
  })

  test.each([
    ["vue", `<component :is="MyBox" @ />`, ""],
    ["vue", `<component :is @ />`, "const is = MyBox"],
    ["vue", `<Component :is="on ? 'p' : (MyBox as any)" @ />`, "defineProps(['on'])"],
    ["vue", `<component :is="parts.box" @ />`, "const parts = { box: MyBox }"],
    ["vue", `<Parts.Box @ />`, "const Parts = { Box: MyBox }"],
    ["vue", `<parts.box @ />`, "const parts = { box: MyBox }"],
    ["vue", `<other-box @ />`, "const otherBox = MyBox"],
    ["svelte", `<svelte:component this={on ? MyBox : null} @ />`, "export let on"],
    ["svelte", `<Tag @ />`, "let { on } = $props(), Tag = $derived(on ? MyBox : null)"],
    ["svelte", `<parts.box @ />`, "const parts = { box: MyBox }"],
    ["astro", `<Tag @ />`, 'const Tag = Astro.props.on ? MyBox : "p"'],
    ["astro", `<parts.box @ />`, "const parts = { box: MyBox }"],
  ])("through a tag that is computed in %s: %s", (kind, markup, own) => {
    const [inner, script, override] = {
      vue: [ROOT, "", `:class="cx('p-2')"`],
      svelte: ['<p class={cx("p-6", c)}></p>', "let { class: c } = $props()", 'class={cx("p-2")}'],
      astro: ['<p class={cx("p-6", Astro.props.class)} />', "", 'class={cx("p-2")}'],
    }[kind]
    const files = withBox(kind, inner, script, markup.replace("@", override), own)
    expect(orders(files, "p-6", "p-2")).toBe(true)
  })

  test("into a component that Nuxt imports by itself", () => {
    const files = {
      "components/Box.vue": vue(ROOT),
      "Page.vue": vue(`<lazy-ui-box :class="cx('p-2')" />`),
      ".nuxt/components.d.ts": `export const LazyUiBox: LazyComponent<typeof import("../components/Box.vue")['default']>`,
    }
    expect(orders(files, "p-6", "p-2")).toBe(true)
  })
})

describe("whatever stands in a tag", () => {
  // `@` stands for the classes. The last column is the end of their label.
  const TAGS = [
    ["vue", `<component :is="as" @ />`, "base"],
    ["vue", `<component :is="parts[as]?.tag ?? 'p'" @ />`, "base"],
    ["vue", `<component :is="() => as" @><b /></component>`, "base"],
    ["vue", `<component is="p" @ />`, "base"],
    ["vue", `<Card.Root @ />`, "Root"],
    ["vue", `<my-card @ />`, "MyCard"],
    ["svelte", `<svelte:component this={pick(as)} @ />`, "base"],
    ["svelte", `<svelte:element this={as} @ />`, "svelte_element"],
    ["svelte", `<Card.Parts.Root @ />`, "Root"],
    ["astro", `<Tag @ />`, "Tag"],
    ["astro", `<Card.Root @ />`, "Root"],
  ]
  const fill = (kind, markup, call) =>
    markup.replace("@", kind === "vue" ? `:class="${call}"` : `class={${call}}`)

  test.each(TAGS)("its classes get a label in %s: %s", (kind, markup, place) => {
    const text = FILES[kind](fill(kind, markup, "cx('p-1', more)"))
    const { code } = transformForHost(
      text,
      { filename: `/project/Box.${kind}` },
      { anchored: true },
    )
    expect(code.match(/\bBox\.\w+/g)).toEqual([`Box.${place}`])
  })

  test("the commands read it", () => {
    const files = TAGS.map(([kind, markup], at) => [
      `Box${at}.${kind}`,
      FILES[kind](
        fill(kind, markup, `cx('order-${at}', more)`) + fill(kind, markup, "cn('p-1', own.a)"),
        `${CN}import own from "./own.module.css"`,
      ),
    ])
    const app = project({
      ...Object.fromEntries(files),
      "utils.js": UTILS,
      "app.css": ENTRY + FEW_COLORS,
      "own.module.css": ".a { padding: 4px }",
      "other.module.css": ".a { padding: 4px }",
      "index.jsx": `${CN}import other from "./other.module.css"
        export const A = () => <p className={cn("m-1", other.a)} />`,
    })
    const outputOf = (...args) => {
      const { status, output } = app.cli(args)
      expect(status, output).toBe(0)
      return output
    }
    outputOf("check", "--fix")
    expect(outputOf("explain", "Box4.Root")).toContain("order-4")
    outputOf("migrate", ".", "--write", "--force")
    expect(app.read("index.jsx")).toContain("cx(")
    for (const [name, text] of files) expect(app.read(name)).toBe(text)
  })
})

describe("markup that is not read", () => {
  const ALIAS = 'import { cn } from "@/lib/utils";'
  const pug = (markup, script) =>
    `<script setup>${script}</script>\n<template lang="pug">\n${markup}</template>`

  test("leaves the script compiled, and keeps the alias that it uses", async () => {
    const text = pug(`p(:class="cn(a)")`, `${ALIAS}const a = cn("p-1")`)
    const app = project({ ...aliasedFiles(), "src/a.vue": text })
    const { code } = transform(text, { filename: app.path("src/a.vue") })
    expect(mask(code)).toBe(text.replace('cn("p-1")', '"#"'))
    expect(app.cli(["check"]).output).toContain("markup that is not read")
  })

  test.each([
    [pug(`p(:class="cx('p-1')")`, MACROS), "template in HTML"],
    [`<script>${MACROS}</script><template><p :class="cx('p-1')" /></template>`, "<script setup>"],
  ])("is an error if it calls a macro (%#)", async (text, words) => {
    expect((await errorsOf({ "a.vue": text }))[0].message).toContain(words)
  })

  test("is an error that names a missing parser only where a macro needs it", () => {
    const app = project({ "a.astro": astro("<p class={a} />", "const a = tw`p-1`") })
    // A copy of tailfold that sees every package but the parsers.
    const modules = app.path("../node_modules")
    const shared = fs.realpathSync(modules)
    const dist = app.path("node_modules/tailfold/dist")
    fs.cpSync(dist, app.path("../copy/dist"), { recursive: true })
    fs.copyFileSync(
      app.path("node_modules/tailfold/package.json"),
      app.path("../copy/package.json"),
    )
    fs.rmSync(modules)
    for (const name of fs.readdirSync(shared))
      if (!/^(?:@astrojs|vue|svelte)$/.test(name))
        app.link(`../node_modules/${name}`, `${shared}/${name}`)
    const check = () => {
      const args = [app.path("../copy/dist/src/commands/main.js"), "check"]
      const { status, stdout, stderr } = spawnSync(process.execPath, args, {
        cwd: app.root,
        encoding: "utf8",
        env: {},
      })
      return { status, output: stdout + stderr }
    }
    app.write({ "b.vue": '<script>import "./c.js"</script>' })
    expect(check()).toMatchObject({ status: 0 })
    app.write({ "a.astro": astro("<p class={tw`p-1`} />"), "b.vue": vue("<p />") })
    expect(check().output).toMatch(/`@astrojs\/compiler`, which is not[\s\S]*`vue`, which is not/)
  })
})

test("without `<script setup>`, a template's names are not the script's", async () => {
  const text = `<script>import { cn } from "@/lib/utils"\nexport default { methods: { cn } }</script><template><p :class="cn('p-1')" /></template>`
  const app = project({ ...aliasedFiles(), "src/a.vue": text })
  expect(transform(text, { filename: app.path("src/a.vue") })).toBeNull()
  expect((await buildCss({ root: app.root })).css).not.toMatch(/\.tf\w+/)
})

test("a comment in markup leaves an aliased call alone", () => {
  const text = `<script>import { cn } from "@/lib/utils"</script>
    <!-- tailfold-ignore -->
    <p class={cn("p-1")}></p>
    <p class={cn("p-2")}></p>`
  const { code } = transform(text, { filename: project(aliasedFiles()).path("src/a.svelte") })
  expect(mask(code)).toBe(text.replace('cn("p-2")', '"#"'))
})

test("an alias in a `<script>` of an Astro file is reported as uncompiled", () => {
  const CALL = 'import { cn } from "@/lib/utils"\ndocument.body.className = cn("p-2")'
  const app = project({
    ...aliasedFiles(),
    "src/alone.astro": `<p />\n<script>${CALL}</script>`,
    "src/both.astro": `---\nimport { cn } from "@/lib/utils"\n---\n<p class={cn("p-1")} />
<script type="application/json">{ "a": 1, "b": 2 }</script>\n<script>${CALL}</script>`,
    "src/meant.astro": `<script>\n// tailfold-ignore\n${CALL}</script>`,
    "src/types.astro": '<script>import { type cn } from "@/lib/utils"</script>',
  })
  const { aliases } = JSON.parse(app.cli(["check", "--json"]).stdout)
  const reason = expect.stringMatching(/`<script>`/)
  expect(aliases.left).toMatchObject([
    { file: expect.stringContaining("alone.astro"), line: 2, column: 18, reason },
    { file: expect.stringContaining("both.astro"), line: 6, column: 18, reason },
    { file: expect.stringContaining("meant.astro"), cause: "ignored" },
  ])
  const { code } = transform(app.read("src/both.astro"), { filename: app.path("src/both.astro") })
  expect(mask(code)).toContain('<p class={"#"} />')
  expect(code).toContain(CALL)
})
