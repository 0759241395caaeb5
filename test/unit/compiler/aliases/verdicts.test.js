import { buildCss, transform } from "tailfold"
import { beforeAll, describe, expect, test } from "vitest"
import { changedVerdicts, verdictFor } from "../../../../dist/src/compiler/aliases/verdicts.js"
import { Project } from "../../../../dist/src/compiler/project.js"
import { transformForHost } from "../../../../dist/src/compiler/transform.js"
import { aliasedFiles } from "../../../support/aliases.js"
import { project } from "../../../support/fixtures.js"
import { createProject } from "../../../support/project.js"
import { MERGERS, PRIMITIVES } from "../../../support/stand-ins.js"

// Each case is one file. A call after `/* kind */` has to stay for that kind of cause, and every other call
// has to be compiled. test/browser/drop-in*.test.js hold the same rules against Chromium.

const HEAD = `import { cn } from "@/lib/utils"
import { clsx } from "clsx"
import { cva } from "class-variance-authority"
import { tv } from "tailwind-variants"
import * as React from "react"
import { Slot, Text } from "bare-kit"
import * as kit from "table-kit"
import { useTable, getDefaultClassNames, pick } from "table-kit"
const Box = ({ className }) => <p className={className} />
`

const PACKAGES = Object.fromEntries(
  Object.entries({ ...MERGERS, ...PRIMITIVES, "table-kit": { code: "" } }).flatMap(
    ([name, { manifest, code }]) => [
      [`node_modules/${name}/package.json`, { name, main: "index.js", ...manifest }],
      [`node_modules/${name}/index.js`, code],
    ],
  ),
)

const chain = (length) =>
  Array.from(
    { length },
    (_, at) => `const W${at + 1} = ({ className }) => <W${at} className={className} />`,
  ).join("\n")

const READ = {
  "a method of strings": '/* read */ cn("p-1").split(" ")',
  "its length": 'export const size = () => /* read */ cn("p-1").length',
  "its length, in a condition": 'const a = /* read */ cn("p-1"); if (a.length > 3) go()',
  "an index": 'const a = /* read */ cn("p-1"); if (a[0] === "p") go()',
  "a comparison": 'const a = /* read */ cn("p-1"); if (a === "p-1") go()',
  "a switch": 'switch (/* read */ cn("p-1")) { case "p-1": go() }',
  "a key": 'const a = /* read */ cn("p-1"); go(table[a])',
  "a loop over its letters": 'for (const letter of /* read */ cn("p-1")) go(letter)',
  "a regular expression": ';/p-/.test(/* read */ cn("p-1"))',
  "a global function": 'JSON.stringify({ className: /* read */ cn("p-1") })',
  "a constructor": 'new Map([["a", /* read */ cn("p-1")]])',
  "a tagged template": 'html`<p class="${/* read */ cn("p-1")}">`',
  "a text of HTML": 'element.innerHTML = `<p class=" ${/* read */ cn("p-1")} ">`',
  "the text of an element": 'const A = () => <code>{/* read */ cn("p-1")}</code>',
  "the text of a package's element": 'const A = () => <Text>{/* read */ cn("p-1")}</Text>',
  "an attribute in a spread": 'const A = () => <p {...{ title: /* read */ cn("p-1") }} />',
  "a data attribute": 'const A = () => <p data-class={/* read */ cn("p-1")} />',
  "a package's function": 'pick(/* read */ cn("p-1"))',
  "a package's other prop": 'const A = () => <Text enter={/* read */ cn("p-1")} />',
  "the result of a callback": 'items.map(() => /* read */ cn("p-1"))',
  "a definition that is handed over": 'go(/* read */ cva("p-1"))',
  "a variable that a function sets": `let last
    const keep = (value) => { last = value }
    keep(/* read */ cn("p-1"))`,
  "a getter of an instance": 'class A { get look() { return /* read */ cn("p-1") } }; new A()',
  "a private field": 'class A { #look = /* read */ cn("p-1") }',
  "a state setter":
    'const A = () => { const [, set] = React.useState(); set(/* read */ cn("p-1")) }',
  "an effect": `const A = ({ className }) => { React.useEffect(() => { go(className) }, []) }
    const B = () => <A className={/* read */ cn("p-1")} />`,
  "a handler": `const A = ({ className }) => <p onClick={() => go(className)} />
    const B = () => <A className={/* read */ cn("p-1")} />`,
  "a child's props": `const A = ({ children }) => children.props.className.includes("p-") ? 1 : 2
    const B = () => <A><p className={/* read */ cn("p-1")} /></A>`,
  "a context": `const C = React.createContext()
    const A = () => React.useContext(C).look.startsWith("p")
    const B = () => <C.Provider value={{ look: /* read */ cn("p-1") }} />`,
  "what a package gives back": `const table = useTable({ meta: { className: /* read */ cn("p-1") } })
    table.rows().map((row) => row.meta.className.includes("p-"))`,
  "a component that cannot be followed": `const A = () => {
      const Icon = icons.get("a")
      return <Icon className={/* read */ cn("p-1")} />
    }`,
  "a merger of plain strings":
    'const A = ({ a, b }) => go(/* read */ cn(a, b))\n;<A a="p-2" b="p-1" />',
}

const UNKNOWN_VALUES = {
  "before a string": 'const A = () => <p className={/* unknown value */ cn(load(), "p-1")} />',
  "before another": "const A = () => <p className={/* unknown value */ cn(load(), load())} />",
  "after a plain string": `const A = ({ a }) => <p className={/* unknown value */ cn(a, load())} />
    const B = () => <A a="p-2" />`,
  "with no merger": 'const A = () => <p className={/* unknown value */ clsx("w-full", load())} />',
  "in a template":
    'const A = () => <p className={`${/* unknown value */ cn("w-full")} ${load()}`} />',
  "from a page's props":
    'export default ({ post }) => <p className={/* unknown value */ cn(post.color, "p-1")} />',
  "from a hook":
    'const A = () => <p className={/* unknown value */ cn(kit.useQuery("a").data.color, "p-1")} />',
  "from a list that a server sent":
    'load().map((row) => <p className={/* unknown value */ cn(row.color, "p-1")} />)',
  "from a stored component's caller": `registry.set("a", ({ className }) => <p className={/* unknown value */ cn(className, "p-1")} />)`,
  "that is put together":
    'const A = () => <p className={/* unknown value */ cn(`p-${load()}`, "p-1")} />',
  "whose start is put together":
    'const A = () => <p className={/* unknown value */ cn(`${load()}-4`, "p-1")} />',
  "whose start is put together elsewhere": `const pad = () => \`\${"p"}-4\`
    const A = () => <p className={/* unknown value */ cn(pad(), "p-1")} />`,
  "that is a sum": `const pad = (n) => "p-" + n
    const A = () => <p className={/* unknown value */ cn(pad(4), "p-1")} />`,
}

const ORDER = {
  "a string that a package gives back":
    'const A = () => <p className={/* order */ cn(pick({ a: "p-2" }).a, "p-1")} />',
  "a default of a prop": `const A = ({ pad = "p-2" }) => <p className={/* order */ cn(pad, "p-1")} />
    const B = () => <A />`,
  "a definition that nothing merges": `const look = /* order */ cva("p-2", { variants: { small: { true: "p-1" } } })
    const A = () => <p className={look({ small: true })} />`,
  "a pair that tailwind-merge keeps":
    'const A = () => <p className={/* order */ cn("ms-4", on && "mx-2", on && "rounded-t-none", on && "rounded-s-lg", "[padding:0]", "p-4", on && "[padding:1px]")} />',
  "a class that a script adds": `element.classList.add("order-71")
    const A = () => <p className={/* order */ cn("order-72")} />`,
}

const COMPILED = {
  "an unknown value at the end": 'const A = () => <p className={cn("p-1", load())} />',
  "a test for whether there are classes": `const A = ({ className }) => className !== undefined && typeof className === "string" && className ? <Box className={className} /> : null
    const B = () => <A className={cn("p-1")} />`,
  "a dependency of an effect": `const A = ({ className }) => { React.useEffect(() => {}, [className]) }
    const B = () => <A className={cn("p-1")} />`,
  "a name that cannot be a utility":
    'const A = () => <p className={cn(`flag:${load()}`, `status-${load()}`, "p-1")} />',
  "a raw string": 'const A = () => <p className={cn(String.raw`[&_.a\\_b]:m-1`, "p-1")} />',
  "a package's own names":
    'const A = () => <p className={cn(getDefaultClassNames().day, "p-1")} />',
  "classes that go through a package": `const table = useTable({ columns: [{ meta: { className: cn("p-1"), tdClassName: "m-1" } }] })
    table.rows().map((row) => <td className={cn("p-2", row.meta?.className, row.meta?.tdClassName)} />)`,
  "a package's other class props":
    'const A = () => <Text classNames={{ day: cn("p-1") }} rowClassName={() => cn("p-2")} />',
  "an element's className": 'document.body.className = cn("p-1", on && "p-2")',
  "a className that comes first": `const A = ({ className }) => <p className={cn(className, "p-1")} />
    const B = () => <><A className={cn("p-2")} /><A className="m-1" /></>`,
  "an unused component":
    'export const A = ({ className }) => <p className={cn(className, "p-1")} />',
  "options that never meet": `const look = cva("m-1", { variants: { size: { sm: "p-2", lg: "p-1" } }, compoundVariants: [{ size: "sm", class: "px-3" }] })
    const A = () => <p className={look({ size: load() })} />`,
  "a wrapper's own children": `const Button = ({ asChild, className, ...props }) => { const Tag = asChild ? Slot : "button"; return <Tag className={cn("inline-flex", className)} {...props} /> }
    export const A = (props) => <Button {...props}><b className={cn("flex")} /></Button>`,
  "a static member": `const A = () => null
    const Title = ({ className }) => <p className={cn(className, "p-1")} />
    A.Title = Title
    const B = () => <A.Title className="m-1" />`,
  "a log": 'console.log(cn("p-1"))',
}

const OTHERS = {
  "a package that merges": `import { Button } from "button-kit"
    const A = () => <Button className={/* package */ cn("px-1")} />`,
  "a file that is not scanned": `import { Card } from "../../ignored/card"
    const A = () => <Card className={/* package */ cn("px-1")} />`,
  "an import that leads nowhere": `import { Card } from "@components/card"
    const A = () => <Card className={/* package */ cn("px-1")} />`,
  "a route past the bound": `const W0 = Box\n${chain(40)}\nconst A = () => <W40 className={/* bound */ cn("p-1")} />`,
  "a test of the attribute's start": `document.querySelector('[class^="order-81"]')
    const A = () => <p className={/* sought */ cn("order-81")} />`,
  "a constant and the call that takes it in": `const a = /* read */ cn("p-1")
    const A = () => <p title={/* read */ cn(a, "m-1")} />`,
  "a definition and its parent": `const a = /* read */ tv({ base: "p-1" })
    go(/* read */ tv({ extend: a, base: "m-1" }))`,
}

const GROUPS = {
  "a call stays if its names get to": READ,
  "a call stays with an unknown value": UNKNOWN_VALUES,
  "a call stays if another utility would win:": ORDER,
  "a call stays for": OTHERS,
  "calls are compiled with": COMPILED,
}

const setUp = (files, options) => ({
  ...aliasedFiles({ exclude: ["ignored"], ...options }),
  ...PACKAGES,
  "ignored/card.jsx": "export const Card = () => null",
  ...files,
})

/** The kind of each call's cause, in the order of the text. */
function outcomesIn({ compiled }, file) {
  return compiled.collection.calls
    .filter(({ place }) => place.source.file === file)
    .sort((a, b) => a.place.start - b.place.start)
    .map(({ cause }) => cause?.kind ?? "compiled")
}

const expectedIn = (text) =>
  [...text.matchAll(/(?:\/\* ([a-z ]+) \*\/ )?\b(?:cn|clsx|cva|tv)\(/g)].map(
    ([, kind]) => kind ?? "compiled",
  )

describe("verdicts", () => {
  const texts = Object.values(GROUPS).flatMap(Object.values)
  const nameOf = (text) => `src/cases/${texts.indexOf(text)}.jsx`
  let [app, build] = []
  beforeAll(async () => {
    app = createProject(setUp(Object.fromEntries(texts.map((text) => [nameOf(text), HEAD + text]))))
    build = await new Project({ root: app.root }).build()
    expect(build.diagnostics).toEqual([])
    return app.remove
  })
  for (const [title, cases] of Object.entries(GROUPS))
    test.each(Object.entries(cases))(`${title} %s`, (_, text) => {
      expect(expectedIn(text)).not.toEqual([])
      expect(outcomesIn(build, app.path(nameOf(text)))).toEqual(expectedIn(text))
    })
})

async function judged(files, options) {
  const app = project(setUp(files, options))
  const pass = new Project({ root: app.root })
  const build = await pass.build()
  const compile = (name) =>
    transformForHost(
      app.read(name),
      { filename: app.path(name) },
      { verdict: verdictFor(build, app.path(name)) },
    )?.code.replace(/tf\w{7,}/g, "#") ?? app.read(name)
  return { app, pass, build, compile, of: (name) => outcomesIn(build, app.path(name)) }
}

const BUTTON = `${HEAD}export function Button({ asChild, className, ...props }) {
  const Tag = asChild ? Slot : "button"
  return <Tag className={cn("inline-flex p-2", className)} {...props} />
}`

describe("a plain utility that has to lose", () => {
  const view = (element) => `import { Button } from "./button"\nexport default () => ${element}`

  test("is compiled, so that no call stays", async () => {
    const { compile, of } = await judged({
      "src/button.jsx": BUTTON,
      "src/view.jsx": view(
        '<Button asChild className="w-4 size-9"><a className="flex m-1" /></Button>',
      ),
    })
    expect(of("src/button.jsx")).toEqual(["compiled"])
    expect(compile("src/view.jsx")).toContain('className="# size-9"><a className="# m-1" />')
  })

  test("stays plain if something reads its string", async () => {
    const { compile, of } = await judged({
      "src/button.jsx": `${BUTTON}
        export const Wide = (props) => <Button {...props} title={props.className} />`,
      "src/view.jsx":
        'import { Wide } from "./button"\nexport default () => <Wide asChild className="w-4 size-9" />',
    })
    expect(of("src/button.jsx")).toEqual(["order"])
    expect(compile("src/view.jsx")).toContain('"w-4 size-9"')
  })
})

test("Svelte's class directive adds a class that nothing merges", async () => {
  const view = (list) =>
    `<script>\nimport { cn } from "@/lib/utils"\nlet { on } = $props()\n</script><p class={cn("${list}")} class:p-2={on}></p>`
  const { of } = await judged({ "src/A.svelte": view("p-3"), "src/B.svelte": view("p-1") })
  expect([...of("src/A.svelte"), ...of("src/B.svelte")]).toEqual(["order", "compiled"])
})

test("a class before a spread of merged props still counts, since those may have none", async () => {
  const { build } = await judged({
    "src/a.jsx": `${HEAD}import { mergeProps } from "table-kit"
      const Item = ({ className }) => <p className={cn("gap-2", className)} />
      const Row = ({ className, ...rest }) => <Item className={cn("gap-1", className)} {...mergeProps(rest, { id: "a" })} />
      export default () => <Row />`,
  })
  const orders = build.compiled.collection.joins.map(({ steps }) =>
    steps.flat().flatMap(({ list }) => list?.utilities ?? []),
  )
  expect(orders).toContainEqual(["gap-2", "gap-1"])
})

test("a Vue template reads a ref that a composable gives", async () => {
  const view = (part) => `<script setup>
    import { cn } from "@/lib/utils"
    import { useParts } from "./parts"
    const { parts } = useParts()
    </script><template><component :is="parts.${part}" :class="cn('px-1')" /></template>`
  const { of } = await judged({
    "src/parts.js": `import { computed } from "vue"
      import { createSharedComposable } from "@vueuse/core"
      import { Button } from "button-kit"
      import Own from "./Own.vue"
      export const useParts = createSharedComposable(() => ({ parts: computed(() => ({ Button, Own })) }))`,
    "src/Own.vue": "<template><p /></template>",
    "src/A.vue": view("Button"),
    "src/B.vue": view("Own"),
  })
  expect([...of("src/A.vue"), ...of("src/B.vue")]).toEqual(["package", "compiled"])
})

describe("names", () => {
  test("that Tailwind does not know stay in the string, with a warning unless some CSS has them", async () => {
    const { compile, build } = await judged({
      "src/card.css": ".card { color: red }",
      "src/a.jsx": `${HEAD}export default () => <><p className={cn("card itmes-center p-1")} /><p className={cn("card")} /></>`,
    })
    expect(compile("src/a.jsx")).toContain('{"# card itmes-center"} /><p className={"card"}')
    expect(build.diagnostics.map(({ severity, suggestion }) => [severity, suggestion])).toEqual([
      ["warning", "items-center"],
    ])
  })

  test("of a file that Tailwind does not scan stay without CSS, with a warning", async () => {
    const { compile, build } = await judged({
      "app.css": '@import "tailwindcss" source(none);\n@source "./src/seen.jsx";',
      "src/seen.jsx": `${HEAD}export default () => <p className="m-1" />`,
      "src/a.jsx": `${HEAD}export default () => <p className={cn("m-1 p-1")} />`,
    })
    expect(compile("src/a.jsx")).toContain('"# p-1"')
    expect(build.diagnostics.map(({ message }) => message)).toEqual([
      expect.stringMatching(/does not scan this file, so `p-1`/),
    ])
  })

  test("that only one of two entries knows stay in the string, whichever entry is built", async () => {
    const app = project(
      setUp({
        "admin.css": '@import "tailwindcss" source(none);\n@theme { --color-brand: red }',
        "src/a.jsx": `${HEAD}export default () => <p className={cn("bg-brand p-1")} />`,
      }),
    )
    for (const css of ["app.css", "admin.css"]) {
      const build = await new Project({ root: app.root, css: app.path(css) }).build()
      expect(build.diagnostics).toEqual([])
      expect(verdictFor(build, app.path("src/a.jsx")).kept).toEqual(["bg-brand"])
    }
  })
})

describe("the aliased function", () => {
  const calls = (utils, list) =>
    judged({
      "src/lib/utils.ts": utils,
      "src/a.jsx": `${HEAD}export default () => <p className={${list}} />`,
    }).then(({ of }) => of("src/a.jsx"))
  const configured = (config) =>
    `import { extendTailwindMerge } from "tailwind-merge"\nexport const cn = extendTailwindMerge(${config})`

  test.each([
    ["joins by itself", 'export const cn = (...all) => all.filter(Boolean).join(" ")', "compiled"],
    [
      "adds a class",
      'import { twMerge } from "tailwind-merge"\nexport const cn = (...all) => twMerge("p-2", all)',
      "unknown function",
    ],
    [
      "merges by itself",
      'export const cn = (...all) => [...new Set(all.join(" ").split(" "))].join(" ")',
      "unknown function",
    ],
    ["has a config that is not known", configured("loadConfig()"), "unknown function"],
    [
      "has theme keys that are not known, for other utilities",
      configured("{ extend: { theme: { text: sizes() } } }"),
      "compiled",
    ],
  ])("%s", async (_, utils, outcome) => {
    expect(await calls(utils, 'cn("p-1", on && "p-2")')).toEqual([outcome])
  })

  test("has theme keys that are not known, for the utilities of the call", async () => {
    const utils = configured("{ extend: { theme: { text: sizes() } } }")
    expect(await calls(utils, 'cn("text-sm", on && "text-white")')).toEqual(["order"])
  })
})

test("a save in one file changes the verdict of another, as in a cold build", async () => {
  const box = (body) => `export const Box = ({ className }) => ${body}`
  const { app, pass, build } = await judged({
    "src/box.jsx": box("<p className={className} />"),
    "src/a.jsx":
      'import { cn } from "@/lib/utils"\nimport { Box } from "./box"\nexport default () => <Box className={cn("h-20")} />',
  })
  let before = build
  for (const [changes, outcome] of [
    [{ "src/box.jsx": box('className.includes("h-")') }, "read"],
    [{ "src/box.jsx": box("<b className={className} />") }, "compiled"],
    [{ "src/other.css": '[class^="h-"] { color: red }' }, "sought"],
    [{ "src/other.css": ".card { color: red }" }, "compiled"],
  ]) {
    app.write(changes)
    const warm = await pass.build(Object.keys(changes).map(app.path))
    const cold = await new Project({ root: app.root }).build()
    expect(outcomesIn(warm, app.path("src/a.jsx"))).toEqual([outcome])
    expect(changedVerdicts(before, warm)).toEqual([app.path("src/a.jsx")])
    expect(changedVerdicts(cold, warm)).toEqual([])
    before = warm
  }
})

describe("a host that cannot ask the project", () => {
  const files = {
    "src/box.jsx": 'export const Box = ({ className }) => className.includes("h-")',
    "src/own.jsx": 'import { cn } from "@/lib/utils"\nexport default () => <p tw={cn("p-1")} />',
    "src/data.jsx":
      'import { cn } from "@/lib/utils"\nexport default () => <p className={cn(load(), "p-1")} />',
    "src/a.jsx":
      'import { cn } from "@/lib/utils"\nimport { Box } from "./box"\nexport default () => <Box className={cn("h-20")} />',
  }

  test("leaves what its file shows, and the CSS pass reports the rest", async () => {
    const app = project(setUp(files))
    expect(transform(files["src/own.jsx"], { filename: app.path("src/own.jsx") })).toBeNull()
    const error = await buildCss({ root: app.root }).catch((each) => each)
    expect(error.diagnostics.map(({ file, line, message }) => [file, line, message])).toEqual([
      [
        app.path("src/a.jsx"),
        3,
        expect.stringMatching(/changes the app\. Code reads its text\. See .*box\.jsx:1/),
      ],
    ])
  })

  test("is only warned of a doubt", async () => {
    const { warnings } = await buildCss({
      root: project(setUp({ ...files, "src/a.jsx": null })).root,
    })
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/may change the app/),
    ])
  })
})

test("a macro's list that loses to the string of a call that stays is warned of", async () => {
  const { build } = await judged({
    "src/a.jsx": `${HEAD}import { tw } from "tailfold/macro"
      const A = ({ className }) => <p className={cn(load(), "p-2", className)} />
      export default () => <A className={tw\`p-1\`} />`,
  })
  expect(build.diagnostics.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^This plain `p-2` beats the compiled `p-1`/),
  ])
})
