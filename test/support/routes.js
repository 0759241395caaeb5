import { createElement } from "react"
import { renderToStaticMarkup } from "react-dom/server"
import { IMPORT } from "./project.js"

// The ways in which a class can travel into a component, as pieces of source that can be chained.

const packageOf = (name, source) => ({
  [`node_modules/${name}/package.json`]: { name, type: "module", exports: "./index.js" },
  [`node_modules/${name}/index.js`]: `import { cloneElement, createElement } from "react"
    const join = (...classes) => classes.filter(Boolean).join(" ")
    ${source}`,
})

/** Stand-ins that join classes in the order of the real packages, and two packages that tailfold cannot know. */
const PACKAGES = {
  ...packageOf(
    "@radix-ui/react-slot",
    `export const Slot = ({ className, children }) =>
      cloneElement(children, { className: join(className, children.props.className) })`,
  ),
  ...packageOf(
    "@base-ui/react",
    `export const Button = ({ className, render }) => typeof render === "function"
      ? render({ className }, {})
      : cloneElement(render, { className: join(render.props.className, className) })`,
  ),
  ...packageOf(
    "store",
    `const state = new Map()
    export const put = (key, value) => void state.set(key, value)
    export const take = (key) => state.get(key)`,
  ),
  ...packageOf(
    "widgets",
    `export const Relay = ({ to, look }) => createElement(to, { className: look })
    export const Day = ({ classNames, id }) => createElement("p", { id, className: join(classNames.day, classNames.middle) })`,
  ),
}

/** Every chain shares these, so one helper may be on a route several times. */
const HELPERS = `import { Children, cloneElement } from "react"
export function OwnSlot({ children, ...props }) {
  const child = Children.only(children)
  return cloneElement(child, { ...props, className: [props.className, child.props.className].filter(Boolean).join(" ") })
}
export const Clone = ({ extra, children }) => Children.map(children, (child) => cloneElement(child, { className: extra }))
export const Box = ({ as: Tag = "div", ...props }) => <Tag {...props} />
export const Give = ({ value, children }) => children({ className: value })
export const withTheme = (Inner) => function Themed(props) { return <Inner theme="dark" {...props} /> }
export const last = (first, ...others) => others[0]
`

export const SHARED_FILES = { ...PACKAGES, "helpers.jsx": HELPERS }

/** What a file with routes imports, besides the macros. */
export const ROUTE_IMPORTS = `import { Component, createContext, createElement, forwardRef, lazy, memo, useContext, useMemo, useState } from "react"
import { Slot } from "@radix-ui/react-slot"
import { Button } from "@base-ui/react"
import { put, take } from "store"
import { Day, Relay } from "widgets"
import { Box, Clone, Give, last, OwnSlot, withTheme } from "./helpers.jsx"
`

/** The macros, as they behave with tailwind-merge. */
export const MERGING_IMPORT = `import { cva } from "class-variance-authority"
import { clsx } from "clsx"
import { twMerge } from "tailwind-merge"
const cx = (...values) => twMerge(clsx(values))
const tw = ([text]) => text
const variants = (config) => (props) => twMerge(cva(config.base, config)(props))
`

export const headerOf = (macros = IMPORT) => macros + ROUTE_IMPORTS

/**
 * The ways to write a list. `apply(given)` is an expression for the list, overridden by `given` if
 * there is one. It needs `declaration` at the top of its file.
 */
export const MACROS = {
  cx: (list) => ({ apply: (given) => `cx("${list}"${given ? `, ${given}` : ""})` }),
  tw: (list) => ({ apply: (given) => (given ? `cx(tw\`${list}\`, ${given})` : `tw\`${list}\``) }),
  "tw in a constant": (list, name) => ({
    declaration: `const ${name} = tw\`${list}\``,
    apply: (given) => (given ? `cx(${name}, ${given})` : name),
  }),
  variants: (list, name) => ({
    declaration: `const ${name} = variants({ base: "${list}" })`,
    apply: (given) => `${name}(${given ? `{ className: ${given} }` : ""})`,
  }),
}

const takesClassName = (name, view) => `const ${name} = ({ className }) => ${view("className")}`
const givesClassName = (name, classes) => `<${name} className={${classes}} />`
const route = (define = takesClassName, use = givesClassName) => ({ define, use })
const through = (use) => route(takesClassName, use)

/**
 * `define(name, view)` declares a component that shows `view(given)`, where `given` is an expression
 * for the classes that it receives. `use(name, classes)` is an expression that renders it with some.
 */
export const ROUTES = {
  className: route(),
  "another prop": route(
    (name, view) => `const ${name} = (props) => ${view("props.labelClassName")}`,
    (name, classes) => `<${name} labelClassName={${classes}} />`,
  ),
  "an object of classes": route(
    (name, view) => `const ${name} = ({ classNames = {} }) => ${view("classNames?.label")}`,
    (name, classes) => `<${name} classNames={{ label: ${classes} }} />`,
  ),
  "a mapped array of objects": route(
    (name, view) => `const ${name} = ({ rows }) => rows.map((row) => ${view("row.className")})`,
    (name, classes) => `<${name} rows={[{ className: ${classes} }]} />`,
  ),
  "an argument": route(
    (name, view) => `const ${name} = (extra) => ${view("extra")}`,
    (name, classes) => `${name}(${classes})`,
  ),
  "a rest argument": through((name, classes) => givesClassName(name, `last("m-9", ${classes})`)),
  "a bound function": route(
    (name, view) => `const ${name} = (size, extra) => ${view("extra")}`,
    (name, classes) => `${name}.bind(null, 1).call(null, ${classes})`,
  ),
  "a function's result": route(
    (name, view) => `const ${name} = ({ look }) => ${view("look()")}`,
    (name, classes) => `<${name} look={() => ${classes}} />`,
  ),
  "a reassigned name": route(
    (name, view) => `function ${name}({ className, extra }) {
      className = [className, extra].join(" ")
      return ${view("className")}
    }`,
  ),
  "a local render function": route(
    (name, view) => `function ${name}({ className }) {
      const renderLabel = () => ${view("className")}
      return <div>{renderLabel()}</div>
    }`,
  ),
  "a local component": route(
    (name, view) => `function ${name}({ className }) {
      const Label = () => ${view("className")}
      return <div><Label /></div>
    }`,
  ),
  "Radix's Slot": through((name, classes) => `<Slot className={${classes}}><${name} /></Slot>`),
  "a hand-written Slot": through(
    (name, classes) => `<OwnSlot className={${classes}}><${name} /></OwnSlot>`,
  ),
  "Base UI's render element": through(
    (name, classes) => `<Button className={${classes}} render={<${name} />} />`,
  ),
  "Base UI's render function": through(
    (name, classes) => `<Button className={${classes}} render={(all) => <${name} {...all} />} />`,
  ),
  cloneElement: through((name, classes) => `<Clone extra={${classes}}><${name} /></Clone>`),
  createElement: through((name, classes) => `createElement(${name}, { className: ${classes} })`),
  "a component in a prop": through(
    (name, classes) => `<Box as={${name}} className={${classes}} />`,
  ),
  "a render prop": through(
    (name, classes) => `<Give value={${classes}}>{(all) => <${name} {...all} />}</Give>`,
  ),
  useMemo: route(
    (name, view) => `function ${name}({ className }) {
      const kept = useMemo(() => ({ className }), [className])
      return ${view("kept.className")}
    }`,
  ),
  state: route(
    (name, view) => `function ${name}({ className }) {
      const [kept] = useState(className)
      return ${view("kept")}
    }`,
  ),
  lazy: route(
    // A thenable that settles at once lets the component render without suspending.
    (name, view) => `${takesClassName(`${name}Body`, view)}
      const ${name}Module = { default: ${name}Body, then: (done) => done(${name}Module) }
      const ${name} = lazy(() => ${name}Module)`,
  ),
  "higher-order components": route(
    (name, view) =>
      `const ${name} = withTheme(withTheme(memo(withTheme(forwardRef(({ className }, ref) => ${view("className")})))))`,
  ),
  "a class component": route(
    (name, view) => `class ${name} extends Component {
      renderLabel() { return ${view("this.props.className")} }
      render() { return <div>{this.renderLabel()}</div> }
    }`,
  ),
  "a subclass": route(
    (name, view) => `class ${name}Base extends Component {
      render() { const { className } = this.props; return ${view("className")} }
    }
    class ${name} extends ${name}Base {}`,
  ),
  context: route(
    (name, view) => `const ${name}Context = createContext({})
      function ${name}() { const { look } = useContext(${name}Context); return ${view("look")} }
      ${name}.Context = ${name}Context`,
    (name, classes) =>
      `<${name}.Context.Provider value={{ look: ${classes} }}><${name} /></${name}.Context.Provider>`,
  ),
}

/** Routes of which the analysis sees only the two ends. */
export const UNTRACED_ROUTES = {
  "a package": through((name, classes) => `<Relay to={${name}} look={${classes}} />`),
  "a global store": route(
    (name, view) => `const ${name} = () => ${view(`take("${name}")`)}`,
    (name, classes) => `(put("${name}", ${classes}), <${name} />)`,
  ),
}

/**
 * The files of a chain of components. Each link has a `name`, a
 * `list` and a `macro`, and all but the last a `route` by which the next one overrides it. The first
 * renders a `<p>` with the `id`. The last link is exported from `${id}.jsx` as its default.
 */
export function chainFiles(id, links, macros) {
  const files = {}
  let inner
  let source = ""
  for (const [index, { name, list, macro, route, sharesFile }] of links.entries()) {
    const { declaration = "", apply } = MACROS[macro](list, sharesFile ? `look${index}` : "styles")
    const wrapped = inner
    const view = (given) =>
      wrapped
        ? wrapped.route.use(wrapped.name, apply(given))
        : `<p id="${id}" className={${apply(given)}} />`
    source += `${declaration}\n`
    if (!route) {
      files[`${id}.jsx`] =
        `${headerOf(macros)}${source}export default function ${name}() { return ${view()} }\n`
      break
    }
    source += `${route.define(name, view)}\n`
    if (!sharesFile) {
      files[`${id}-${index}.jsx`] = `${headerOf(macros)}${source}export { ${name} }\n`
      source = `import { ${name} } from "./${id}-${index}.jsx"\n`
    }
    inner = { name, route }
  }
  return files
}

/** An index.jsx that shows the chains with these ids. */
export const indexOf = (ids) => `${ids.map((id) => `import C${id} from "./${id}.jsx"`).join("\n")}
export default () => <>${ids.map((id) => `<div data-label="${id}"><C${id} /></div>`).join("")}</>`

export const markupOf = (exports) => renderToStaticMarkup(createElement(exports.default))

export const packageJsonOf = (layer) => ({ name: "app", type: "module", tailfold: { layer } })
