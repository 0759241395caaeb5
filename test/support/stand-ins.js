import { buildSync } from "esbuild"
import { REPOSITORY } from "./project.js"

/*
 * Tiny packages that treat classes as well-known ones do. Their names are made up, so that tailfold can
 * only tell them apart by what they depend on or contain.
 */

/** A package's code with its own minified copy of clsx and tailwind-merge, as a bundler would publish it. */
const bundled = (contents) =>
  buildSync({
    stdin: { contents, resolveDir: REPOSITORY },
    bundle: true,
    minify: true,
    write: false,
    format: "esm",
    legalComments: "none",
    external: ["react"],
  }).outputFiles[0].text

const STYLE_OF = `const PROPERTIES = { p: "padding", px: "paddingInline", pt: "paddingTop", m: "margin", mt: "marginTop", w: "width" }
function styleOf(names = "") {
  const style = {}
  for (const name of names.split(" ")) {
    const [, prefix, units] = /^(\\w+)-(\\d+)$/.exec(name) ?? []
    if (PROPERTIES[prefix]) style[PROPERTIES[prefix]] = units * 4 + "px"
    if (name === "text-red-600") style.color = "red"
    if (name === "bg-green-500") style.background = "green"
    if (name === "bg-gray-100") style.background = "gray"
  }
  return style
}`

const FOR_REACT = { peerDependencies: { react: "*" } }

/** Like react-email: it renders the components below it, and turns each `className` into a `style`. */
export const INLINER = {
  "mail-kit": {
    manifest: { ...FOR_REACT, dependencies: { tailwindcss: "^4" } },
    code: `import { Children, cloneElement, isValidElement } from "react"
      ${STYLE_OF}
      const inline = (children) => Children.map(children, (child) => {
        if (!isValidElement(child)) return child
        if (typeof child.type === "function") return inline(child.type(child.props))
        const { className, children } = child.props
        return cloneElement(child, { className: undefined, style: styleOf(className) }, inline(children))
      })
      export const Tailwind = ({ children }) => inline(children)`,
  },
}

/** Like next/og, which reads `tw` attributes, and react-pdf-tailwind, which is given the names. */
export const READERS = {
  "image-kit": { code: `${STYLE_OF}\nexport const draw = (element) => styleOf(element.props.tw)` },
  "pdf-kit": { code: `${STYLE_OF}\nexport const createTw = () => (names) => styleOf(names)` },
}

/** Like flowbite-react, which depends on tailwind-merge, and like a package that ships a copy of it. */
export const MERGERS = {
  "button-kit": {
    manifest: { ...FOR_REACT, dependencies: { "tailwind-merge": "^3" } },
    code: `import { createElement } from "react"
      import { twMerge } from "tailwind-merge"
      export const Button = ({ className, ...props }) => createElement("p", { ...props, className: twMerge("px-5", className) })`,
  },
  "prose-kit": {
    manifest: FOR_REACT,
    code: bundled(`import { createElement } from "react"
      import { twMerge } from "tailwind-merge"
      export const Prose = ({ className, ...props }) => createElement("div", { ...props, className: twMerge("space-y-4", className) })`),
  },
}

/** Like cnfast: a `cn` with no dependencies. */
export const OTHER_CN = {
  "quick-cn": {
    code: bundled(`import { clsx } from "clsx"
      import { twMerge } from "tailwind-merge"
      export const cn = (...inputs) => twMerge(clsx(inputs))`),
  },
}

/** A design system that exports a definition. */
export const DEFINITIONS = {
  "look-kit": {
    manifest: { dependencies: { "class-variance-authority": "*" } },
    code: 'import { cva } from "class-variance-authority"\nexport const look = cva("gap-4")',
  },
}

/** Like Radix: it only hands classes on. `Slot` puts its own in front of its child's. */
export const PRIMITIVES = {
  "bare-kit": {
    manifest: FOR_REACT,
    code: `import { cloneElement, createElement } from "react"
      export function Slot({ children, ...props }) {
        const className = [props.className, children.props.className].filter(Boolean).join(" ")
        return cloneElement(children, { ...props, ...children.props, className })
      }
      export const Text = ({ asChild, ...props }) => createElement(asChild ? Slot : "p", props)`,
  },
}

/** Like Reka: with `as-child`, `Primitive` gives its attributes to its child. */
export const VUE_PRIMITIVES = {
  "bare-vue-kit": {
    manifest: { peerDependencies: { vue: "*" } },
    code: `import { cloneVNode, Fragment, h, mergeProps } from "vue"
      const flatten = (nodes) => nodes.flatMap((node) => node.type === Fragment ? flatten(node.children) : [node])
      export const Primitive = {
        inheritAttrs: false,
        props: { asChild: Boolean, as: { default: "div" } },
        setup: (props, { attrs, slots }) => () => {
          if (!props.asChild) return h(props.as, attrs, slots)
          const [child] = flatten(slots.default())
          return cloneVNode({ ...child, props: {} }, mergeProps(attrs, child.props ?? {}))
        },
      }`,
  },
}

/** The lines of a Tailwind entry in src/ that have some packages scanned. */
export const sourcesOf = (packages) =>
  Object.keys(packages)
    .map((name) => `@source "../node_modules/${name}";\n`)
    .join("")
