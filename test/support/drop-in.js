import { execFile } from "node:child_process"
import fs from "node:fs"
import path from "node:path"
import { build } from "vite"
import { afterAll, beforeAll, describe, expect, test } from "vitest"
import { sharedBrowser } from "./chromium.js"
import { createProject, REPOSITORY, SHORT_LIVED } from "./project.js"
import { compareReadings, documentOf, readStyles } from "./styles.js"
import { inProduction } from "./vite-build.js"

const VITE = path.join(REPOSITORY, "node_modules/vite/bin/vite.js")

export const CN = 'import { cn } from "@/lib/utils"\n'

const viteConfig = (imports = "", plugins = "") => `import tailwindcss from "@tailwindcss/vite"
${imports}
export default {
  plugins: [${plugins}tailwindcss()],
  resolve: { alias: { "@": import.meta.dirname + "/src" } },
  build: { modulePreload: false, reportCompressedSize: false, chunkSizeWarningLimit: 5000 },
}
`

const importsOf = (labels, file) =>
  labels.map((label) => `import ${label} from "./${label}/${file}"`).join("\n")

/** Each framework's view file, and the files that show the view of each folder in a labelled section. */
const FRAMEWORKS = {
  react: {
    view: "view.jsx",
    dependencies: ["react", "react-dom"],
    config: viteConfig(),
    files: (labels) => ({
      "src/main.js": `import "./app.css"
        import { createElement as h } from "react"
        import { flushSync } from "react-dom"
        import { createRoot } from "react-dom/client"
        ${importsOf(labels, "view.jsx")}
        const sections = Object.entries({ ${labels} })
          .map(([label, View]) => h("section", { key: label, "data-label": label }, h(View)))
        flushSync(() => createRoot(document.querySelector("main")).render(sections))`,
    }),
  },
  vue: {
    view: "View.vue",
    dependencies: ["vue"],
    config: viteConfig('import vue from "./vue-plugin.js"', "vue(), "),
    files: (labels) => ({
      "vue-plugin.js": `import { compileScript, parse } from "vue/compiler-sfc"
        export default () => ({
          name: "vue",
          config: () => ({ define: { __VUE_OPTIONS_API__: true, __VUE_PROD_DEVTOOLS__: false, __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: false } }),
          transform: (code, id) => id.endsWith(".vue")
            ? compileScript(parse(code, { filename: id }).descriptor, { id, inlineTemplate: true, isProd: true }).content
            : null,
        })`,
      "src/main.js": `import "./app.css"
        import { createApp, h } from "vue"
        ${importsOf(labels, "View.vue")}
        const sections = () => Object.entries({ ${labels} })
          .map(([label, View]) => h("section", { "data-label": label }, h(View)))
        createApp(sections).mount("main")`,
    }),
  },
}

const DEPENDENCIES = [
  ...["vite", "tailwindcss", "@tailwindcss/vite", "tailfold"],
  ...["clsx", "tailwind-merge", "class-variance-authority", "tailwind-variants"],
]

const below = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]))

function filesOf({ framework = "react", folders, packages = {}, css = "", files }) {
  const { dependencies, config, files: mainFiles } = FRAMEWORKS[framework]
  const names = [...DEPENDENCIES, ...dependencies, ...Object.keys(packages)]
  return Object.assign(
    {
      "package.json": {
        name: "app",
        type: "module",
        dependencies: Object.fromEntries(names.map((name) => [name, "*"])),
      },
      "tsconfig.json": { compilerOptions: { jsx: "react-jsx", paths: { "@/*": ["./src/*"] } } },
      "vite.config.js": config,
      "plain.config.js": config,
      "index.html": '<main></main><script type="module" src="/src/main.js"></script>',
      "app.css": null,
      "src/app.css": `@import "tailwindcss";\n${css}`,
      "src/lib/utils.js": `import { clsx } from "clsx"
        import { twMerge } from "tailwind-merge"
        export function cn(...inputs) { return twMerge(clsx(inputs)) }`,
    },
    mainFiles(Object.keys(folders)),
    ...Object.entries(folders).map(([label, own]) => below(`src/${label}`, own)),
    ...Object.entries(packages).map(([name, { manifest, code }]) =>
      below(`node_modules/${name}`, {
        "package.json": { name, version: "1.0.0", type: "module", main: "index.js", ...manifest },
        "index.js": code,
      }),
    ),
    files,
  )
}

/** Runs Node as from a user's shell: under Vitest's variables, aliased calls may run as written. */
function run(app, args) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(?:VITEST.*|TEST|NODE_ENV|MODE|DEV|PROD|SSR|BASE_URL|FORCE_COLOR)$/.test(name),
  )
  const options = { cwd: app.root, env: { ...Object.fromEntries(inherited), NO_COLOR: "1" } }
  return new Promise((resolve, reject) => {
    execFile(process.execPath, args, options, (error, stdout, stderr) => {
      if (error) reject(new Error(`\`${args.join(" ")}\` failed:\n${stdout}${stderr}`))
      else resolve(stdout + stderr)
    })
  })
}

function readAssets(outDir) {
  const assets = path.join(outDir, "assets")
  const read = (extension) =>
    fs
      .readdirSync(assets)
      .filter((name) => name.endsWith(extension))
      .map((name) => fs.readFileSync(path.join(assets, name), "utf8"))
      .join("\n")
  return { css: read(".css"), code: read(".js") }
}

// Both builds are minified, and written beside the project, where neither tool scans them.

/** The reference has no tailfold in it, and so needs no process of its own. */
async function buildPlain(app) {
  const outDir = app.path("../plain")
  await inProduction(() =>
    build({
      root: app.root,
      configFile: app.path("plain.config.js"),
      configLoader: "native",
      logLevel: "silent",
      build: { outDir },
    }),
  )
  return readAssets(outDir)
}

async function buildAsUser(app) {
  const outDir = app.path("../compiled")
  const log = await run(app, [
    ...[...SHORT_LIVED, VITE, "build", "--configLoader", "native"],
    ...["--outDir", outDir, "--emptyOutDir", "--logLevel", "warn"],
  ])
  return { ...readAssets(outDir), log }
}

/**
 * Writes an app, runs `init --drop-in` in it, and builds it without the plugin and with it.
 *
 * `folders` holds the files of each part of the page, by label; each has a view. `packages` are installed,
 * `css` follows the import of Tailwind, and `files` replace any others. With `checks`, `tailfold check` runs too.
 */
export async function buildDropIn(description) {
  const app = createProject(filesOf(description))
  try {
    const { status, output } = app.cli(["init", "--drop-in"])
    if (status !== 0) throw new Error(`\`init --drop-in\` failed:\n${output}`)
    const check = description.checks && app.cli(["check"])
    // Both end before the project is removed, also when one fails.
    const results = await Promise.allSettled([buildPlain(app), buildAsUser(app)])
    const failure = results.find(({ status }) => status === "rejected")
    if (failure) throw failure.reason
    const [before, after] = results.map(({ value }) => value)
    return { before, after, check }
  } finally {
    app.remove()
  }
}

/** Runs in the page. */
function describeElements(properties) {
  return [...document.querySelectorAll("[data-label] *")].map((element) => {
    const style = getComputedStyle(element)
    const attributes = [...element.attributes].filter(({ name }) => name !== "class")
    return {
      label: element.closest("[data-label]").dataset.label,
      tag: element.localName,
      classes: [...element.classList],
      content: {
        text: element.textContent,
        ...Object.fromEntries(attributes.map(({ name, value }) => [`@${name}`, value])),
      },
      style: Object.fromEntries(properties.map((name) => [name, style.getPropertyValue(name)])),
    }
  })
}

/** Opens a page for the tests of one file, and returns a function that runs both builds of an app in it. */
export function useComparison() {
  let page
  beforeAll(async () => {
    page = await (await sharedBrowser()).newPage()
  })
  afterAll(() => page?.close())

  async function show({ css, code }, { state, only, properties = [] }) {
    await page.goto("about:blank")
    await page.setContent(documentOf(css, "<main></main>"))
    const address = `data:text/javascript;base64,${Buffer.from(code).toString("base64")}`
    const errors = await page.evaluate(`(async () => {
      const errors = []
      addEventListener("error", ({ message }) => errors.push(message))
      globalThis.state = ${JSON.stringify(state)}
      await import("${address}")
      return errors
    })()`)
    if (errors.length > 0) throw new Error(`The app threw: ${errors.join("\n")}`)
    return {
      styles: await readStyles(page, { selector: "[data-label] *", only }),
      elements: await page.evaluate(describeElements, properties),
    }
  }

  /**
   * Gives a function from a label to that part's elements on both sides, and to their differences in
   * computed styles, text and attributes other than `class`. The app finds `state` in `globalThis`.
   */
  return async function compare(builds, options) {
    const sides = [await show(builds.before, options), await show(builds.after, options)]
    return (label) => {
      const own = (elements) => elements.filter((each) => each.label === label)
      const [before, after] = sides.map(({ elements }) => own(elements))
      const readings = sides.map(({ styles }) => ({ ...styles, elements: own(styles.elements) }))
      const inStyle = compareReadings(...readings).differences.map(
        ({ classes, changes }) => `class="${classes}": ${changes.join(", ")}`,
      )
      const inContent = before.flatMap(({ content }, index) => {
        const [wanted, found] = [content, after[index].content].map((each) => JSON.stringify(each))
        return wanted === found ? [] : [`${wanted} ≠ ${found}`]
      })
      return { before, after, differences: [...inStyle, ...inContent] }
    }
  }
}

/** The class names that an element has on both sides. A compiled call leaves none of its utilities. */
export const survivingNames = (before, after) =>
  after.flatMap(({ classes }, index) =>
    classes.filter((name) => before[index].classes.includes(name)),
  )

/** The values that `right` names, for each `<p>` of a case. */
function valuesOf(elements, right) {
  const probes = elements.filter(({ tag }) => tag === "p")
  return Object.fromEntries(
    Object.keys(right).map((name) => [
      name,
      probes.map(({ content, style }) => content[name] ?? style[name]),
    ]),
  )
}

const linesAbout = (output, label) =>
  output.split("\n").filter((line) => line.includes(`src/${label}/`))

/**
 * Builds cases as one app, and tests each. Cases must not share utilities, or one could supply a rule
 * that another has lost. A case has:
 *
 * - `view` and further `files`, which go in a folder of its own;
 * - `right`: the values of its `<p>` elements, by CSS property, `@attribute` or `text`;
 * - `compiled`, if none of its utilities may be left in the page, other than the `plain` ones;
 * - `mayWarn`, if the build may name its files, and `warningAt`, if a warning at that place excuses a difference;
 * - `check`: a pattern for what `tailfold check` says of it, or `false` for nothing.
 */
export function describeCases(title, compare, app, cases) {
  const all = Object.entries(cases).map(([name, each], index) => ({
    ...each,
    name,
    label: `Case${index}`,
  }))
  const { view: viewFile } = FRAMEWORKS[app.framework ?? "react"]

  describe(title, () => {
    let builds
    let resultOf
    beforeAll(async () => {
      const folders = Object.fromEntries(
        all.map(({ label, view, files }) => [label, { [viewFile]: view, ...files }]),
      )
      builds = await buildDropIn({ ...app, folders, checks: all.some((each) => "check" in each) })
      resultOf = await compare(builds, {
        state: { on: true, off: false, small: "sm", large: "lg" },
        properties: all.flatMap(({ right }) => Object.keys(right)),
      })
    }, 300_000)

    for (const { name, label, right, compiled, plain = [], mayWarn, warningAt, check } of all)
      test(name, () => {
        const { before, after, differences } = resultOf(label)
        const warnings = linesAbout(builds.after.log, label)
        expect(valuesOf(before, right), "without the plugin").toEqual(right)
        if (warningAt && differences.length > 0) {
          expect(warnings).toContainEqual(expect.stringContaining(warningAt))
          return
        }
        expect(valuesOf(after, right), "with the plugin").toEqual(right)
        expect(differences).toEqual([])
        if (compiled) expect(survivingNames(before, after), "not compiled").toEqual(plain)
        if (!mayWarn && !warningAt) expect(warnings, "the build's warnings").toEqual([])
        if (check === undefined) return
        const findings = linesAbout(builds.check.output, label)
        if (check) expect(findings, "check").toContainEqual(expect.stringMatching(check))
        else expect(findings, "check").toEqual([])
      })
  })
}
