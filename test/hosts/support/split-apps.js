import { IMPORT } from "../../support/project.js"
import { REACT } from "./install.js"
import { NUXT } from "./markup-apps.js"
import { VITE } from "./vite.js"

// One app in each framework, rendered ahead of time by its server. An element with `data-pad="7"` has to
// have seven units of padding. The shell has 1 and a box of 20, and the pages have what `PADS` says.

export const PADS = { "": [2], a: [3, 4, 7, 9, 27], b: [5, 9], c: [6] }

const padded = (size, name = "class") => `<p data-pad="${size}" ${name}="pl-${size}">${size}</p>`
const jsx = (size) => padded(size, "className")
const linksOf = (tag, name) =>
  ["a", "b", "c"].map((to) => `<${tag} id="${to}" ${name}="/${to}">${to}</${tag}>`).join("")

const CSS = '@import "tailwindcss";'
const PLUGINS = 'import tailwindcss from "@tailwindcss/vite"\nimport tailfold from "tailfold/vite"'

const REACT_PACKAGES = {
  ...VITE,
  ...REACT,
  "@vitejs/plugin-react": "6.3.1",
  "@react-router/dev": "7.18.5",
  "@react-router/node": "7.18.5",
  "react-router": "7.18.5",
  isbot: "5.1.31",
  "@tanstack/react-start": "1.170.1",
  "@tanstack/react-router": "1.171.0",
}
const without = (start) =>
  Object.fromEntries(Object.entries(REACT_PACKAGES).filter(([name]) => !name.startsWith(start)))

const reactParts = (folder) => ({
  [`${folder}/app.css`]: CSS,
  [`${folder}/box.jsx`]: `${IMPORT}export const Box = ({ pad = 20, className }) => <p data-pad={pad} className={cx("pl-20", className)}>box</p>`,
  [`${folder}/lazy.jsx`]: `export default () => ${jsx(4)}`,
})
const SHELL_HEAD = 'import { useEffect } from "react"\nimport { Box } from "../box.jsx"'
const READY = 'useEffect(() => { document.body.id = "ready" }, [])'
const SHELL = `${jsx(1)}<Box />${linksOf("Link", "to")}<Outlet /><Scripts />`
const A_HEAD = `${IMPORT}import { lazy } from "react"
import { Box } from "../box.jsx"
const Lazy = lazy(() => import("../lazy.jsx"))`
/** Only the server has the code that gives `tone`, and another page has the same class. */
const aOf = (tone) =>
  `<>${jsx(3)}<Lazy /><Box pad={7} className={tw\`pl-7\`} /><Box pad={27} className={tw\`pl-27\`} /><p data-pad="9" className={${tone}}>9</p></>`
const B = `<>${jsx(5)}<p data-pad="9" className={tw\`pl-9\`}>9</p></>`

const reactRouter = (entry, link) => ({
  packages: REACT_PACKAGES,
  dependencies: without("@tanstack"),
  build: ["react-router", ["build"]],
  output: "build/client",
  files: {
    ...reactParts("app"),
    "vite.config.js": `${PLUGINS}\nimport { reactRouter } from "@react-router/dev/vite"
      export default { plugins: [tailwindcss(), reactRouter(), tailfold()] }`,
    "react-router.config.js":
      'export default { prerender: true, routeDiscovery: { mode: "initial" } }',
    "app/routes.js": `import { index, route } from "@react-router/dev/routes"
      export default [index("routes/home.jsx"), ...["a", "b", "c"].map((name) => route(name, \`routes/\${name}.jsx\`))]`,
    "app/root.jsx": `${entry}\n${SHELL_HEAD.replace("../", "./")}
      import { Link, Links, Outlet, Scripts } from "react-router"
      import { Toaster } from "./toast.jsx"
      export default function Root() { ${READY}; return <html><head><Links />${link}</head><body>${SHELL}<Toaster /></body></html> }`,
    "app/toast.jsx": `import { useState } from "react"
      export let toast
      export function Toaster() { const [shown, show] = useState(); toast = show; return <aside>{shown}</aside> }`,
    "app/undo.jsx": 'export const Undo = () => <i className="pl-13" />',
    "app/routes/home.jsx": `export default () => ${jsx(2)}`,
    "app/routes/a.jsx": `${A_HEAD}\nexport const loader = () => tw\`pl-9\`
      export default ({ loaderData }) => ${aOf("loaderData")}`,
    "app/routes/b.jsx": `${IMPORT}import { useEffect } from "react"
      import { toast } from "../toast.jsx"
      import { Undo } from "../undo.jsx"
      const useNotice = () => useEffect(() => toast(<Undo />), [])
      export default () => { useNotice(); return ${B} }`,
    "app/routes/c.jsx": `export default () => ${jsx(6)}`,
  },
})

const startRoute = (path, view, head = "", options = "") => `${head}
  import { createFileRoute } from "@tanstack/react-router"
  export const Route = createFileRoute("${path}")({ ${options}component: () => ${view} })`

const TANSTACK_START = {
  packages: REACT_PACKAGES,
  dependencies: without("@react-router"),
  build: ["vite", ["build"]],
  output: "dist/client",
  files: {
    ...reactParts("src"),
    "vite.config.js": `${PLUGINS}\nimport react from "@vitejs/plugin-react"
      import { tanstackStart } from "@tanstack/react-start/plugin/vite"
      export default {
        preview: { host: "127.0.0.1" },
        plugins: [tailwindcss(), tanstackStart({ prerender: { enabled: true } }), react(), tailfold()],
      }`,
    "src/router.jsx": `import { createRouter } from "@tanstack/react-router"
      import { routeTree } from "./routeTree.gen"
      export const getRouter = () => createRouter({ routeTree })`,
    "src/routes/__root.tsx": `import href from "../app.css?url"\n${SHELL_HEAD}
      import { createRootRoute, HeadContent, Link, Outlet, Scripts } from "@tanstack/react-router"
      export const Route = createRootRoute({ head: () => ({ links: [{ rel: "stylesheet", href }] }), component: Root })
      function Root() { ${READY}; return <html><head><HeadContent /></head><body>${SHELL}</body></html> }`,
    "src/routes/index.tsx": startRoute("/", jsx(2)),
    "src/routes/a.tsx": startRoute("/a", aOf("tw`pl-9`"), A_HEAD),
    "src/routes/b.tsx": startRoute("/b", B, IMPORT),
    "src/routes/c.tsx": startRoute("/c", jsx(6)),
  },
}

const vue = (markup, script = "") =>
  `<script setup>${IMPORT}${script}</script><template><div>${markup}</div></template>`
const VUE_NINE = '<p data-pad="9" :class="tw`pl-9`">9</p>'

const NUXT_APP = {
  ...NUXT,
  files: {
    ".gitignore": NUXT.files[".gitignore"],
    "nuxt.config.ts": NUXT.files["nuxt.config.ts"],
    "app/assets/css/tailwind.css": CSS,
    "app/components/Box.vue": vue(
      `<p :data-pad="pad" :class="cx('pl-20', look)">box</p>`,
      "defineProps({ pad: { default: 20 }, look: String })",
    ),
    "app/components/Late.vue": vue(padded(4)),
    "app/app.vue": vue(
      `${padded(1)}<Box />${linksOf("NuxtLink", "no-prefetch to")}<NuxtLayout><NuxtPage /></NuxtLayout>`,
      'onMounted(() => { document.body.id = "ready" })',
    ),
    "app/layouts/default.vue": vue("<slot />"),
    "app/layouts/wide.vue": vue(`${padded(5)}<slot />`),
    "app/pages/index.vue": vue(padded(2)),
    // Nuxt inlines the `<style>`, and then links no stylesheet of this page.
    "app/pages/a.vue": `${vue(
      `${padded(3)}<LazyLate /><Box :pad="7" :look="tw\`pl-7\`" /><Box :pad="27" :look="tw\`pl-27\`" />${VUE_NINE}`,
    )}<style scoped>p { top: 1px }</style>`,
    "app/pages/b.vue": vue(VUE_NINE, 'definePageMeta({ layout: "wide" })'),
    "app/pages/c.vue": vue(padded(6)),
  },
}

const astro = (markup, script = "") =>
  `---\n${IMPORT}import Shell from "../Shell.astro"\n${script}\n---\n<Shell>${markup}</Shell>`

const astroApp = (packages) => ({
  packages: { ...VITE, ...packages },
  build: ["astro", ["build"]],
  output: "dist",
  files: {
    "astro.config.js": `${PLUGINS}\nexport default { prefetch: false, vite: { plugins: [tailwindcss(), tailfold()] } }`,
    "src/app.css": CSS,
    "src/Box.astro": `---\n${IMPORT}const { pad = 20, look } = Astro.props\n---\n<p data-pad={pad} class={cx("pl-20", look)}>box</p>`,
    "src/Shell.astro": `---\nimport { ClientRouter } from "astro:transitions"\nimport Box from "./Box.astro"\nimport "./app.css"\n---
      <html><head><ClientRouter /></head><body>${padded(1)}<Box />${linksOf("a", "href")}<slot /></body></html>
      <script>document.body.id = "ready"</script>`,
    "src/tones.js": `${IMPORT}export const eight = tw\`pl-8\``,
    "src/pages/index.astro": astro(padded(2)),
    "src/pages/a.astro": astro(
      `${[3, 4, 9].map((size) => padded(size)).join("")}<Box pad={7} look={tw\`pl-7\`} /><Box pad={27} look={tw\`pl-27\`} /><p data-pad="8" class={eight}>8</p>`,
      'import Box from "../Box.astro"\nimport { eight } from "../tones.js"',
    ),
    "src/pages/b.astro": astro(padded(5) + padded(9)),
    // Only the browser has the script, which takes a class from a module of another page.
    "src/pages/c.astro": astro(`${padded(6)}<p id="late">8</p><script>
      import { eight } from "../tones.js"
      document.querySelector("#late").outerHTML = \`<p data-pad="8" class="\${eight}">8</p>\`
    </script>`),
  },
})

// It links stylesheets in another way, and needs a later Node.js than tailfold does.
const ASTRO_7 = astroApp({
  astro: "7.5.1",
  "@astrojs/compiler": "2.13.1",
  "@astrojs/node": "11.1.13",
  node: "24",
})

/** The same app with two pages that are rendered on demand, in a build of their own. */
export const MIXED_ASTRO = {
  ...ASTRO_7,
  files: {
    ...ASTRO_7.files,
    "astro.config.js": `${PLUGINS}\nimport node from "@astrojs/node"
      export default { adapter: node({ mode: "standalone" }), vite: { plugins: [tailwindcss(), tailfold()] } }`,
    "src/pages/live.astro": astro(padded(10), "export const prerender = false"),
    "src/pages/later.astro": astro(padded(11), "export const prerender = false"),
  },
}

export const APPS = {
  "Nuxt 4.4": NUXT_APP,
  // It has another way to leave out the stylesheets that it takes for inlined.
  "Nuxt 4.7": { ...NUXT_APP, packages: { ...NUXT.packages, nuxt: "4.7.1", node: "24" } },
  "React Router": reactRouter('import "./app.css"', ""),
  "React Router, with a link to the entry after the sheets": reactRouter(
    'import href from "./app.css?url"',
    '<link rel="stylesheet" href={href} />',
  ),
  "TanStack Start": TANSTACK_START,
  "Astro 5": astroApp({ vite: "6.4.1", astro: "5.18.2" }),
  "Astro 7": ASTRO_7,
}
