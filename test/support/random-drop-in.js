import { createHash } from "node:crypto"
import { INLINER, MERGERS, PRIMITIVES, READERS, sourcesOf } from "./stand-ins.js"

/*
 * Writes small React apps for the drop-in. An app is a few components, one to a file, each of which joins
 * its caller's classes with others and hands them to a tag or to an earlier component. A *hazard* is a form
 * that may make a call stay as written; an app without one must be compiled whole.
 */

/** What all apps share: the arguments of `buildDropIn` other than `folders`. */
export const SURROUNDINGS = {
  packages: { ...INLINER, ...READERS, ...MERGERS, ...PRIMITIVES },
  css: sourcesOf(MERGERS),
  files: {
    "src/lib/state.js": "export const { on, off, size } = globalThis.state",
    "src/lib/store.js": `export function createStore(value) {
  const listeners = new Set()
  let current
  listeners.add((next) => { current = next })
  for (const listener of listeners) listener(value)
  return { read: () => current }
}`,
    // No build can follow the result of `lastWins`, so it keeps one name of each family.
    "src/lib/mergers.js": `import { clsx } from "clsx"
import { twMerge } from "tailwind-merge"
export function themed(...inputs) {
  const merged = twMerge(clsx(inputs))
  return merged.length > 0 ? merged : undefined
}
const GROUPS = [/^\\[?p/, /^m[tsl]?-/, /^(size|w|h)-/, /^(flex|hidden|block)$/, /^(leading|text)-/, /^md:/, /^order-/]
const groupOf = (name) => GROUPS.find((group) => group.test(name)) ?? name
export function lastWins(...lists) {
  const names = lists.filter(Boolean).join(" ").split(" ")
  return [...new Map(names.map((name) => [groupOf(name), name])).values()].join(" ")
}`,
  },
}

/** The values of src/lib/state.js that the apps are shown with. */
export const STATES = [
  { on: true, off: false, size: "sm" },
  { on: false, off: true, size: "lg" },
]

/** Utilities of one family may conflict. `#` stands for a number of the app's own. */
const FAMILIES = [
  ["p-#", "p-#", "px-#", "pt-#"],
  ["m-#", "mt-#", "mt-#"],
  ["size-#", "w-#", "w-#", "h-#"],
  ["flex", "hidden", "block"],
  ["leading-#", "text-[#px]"],
  ["md:p-#"],
]
const NUMBERS_IN_AN_APP = 9

/** Every property that the apps can set. */
export const PROPERTIES = [
  ...["top", "right", "bottom", "left"].flatMap((side) => [`padding-${side}`, `margin-${side}`]),
  ...["width", "height", "display", "line-height", "font-size", "outline-offset", "order"],
]

const IMPORTS = {
  cn: "@/lib/utils",
  clsx: "clsx",
  cva: "class-variance-authority",
  tv: "tailwind-variants",
  twJoin: "tailwind-merge",
  twMerge: "tailwind-merge",
  themed: "@/lib/mergers",
  lastWins: "@/lib/mergers",
  createStore: "@/lib/store",
  on: "@/lib/state",
  off: "@/lib/state",
  size: "@/lib/state",
  createContext: "react",
  useContext: "react",
  Slot: "bare-kit",
  Text: "bare-kit",
  Button: "button-kit",
  Prose: "prose-kit",
  Tailwind: "mail-kit",
  createTw: "pdf-kit",
  draw: "image-kit",
}

/** Seeded choices. */
class Dice {
  #draws = 0
  constructor(seed) {
    this.seed = seed
  }
  below(count) {
    return (
      createHash("sha1")
        .update(`${this.seed} ${this.#draws++}`)
        .digest()
        .readUInt32BE() % count
    )
  }
  oneIn(count) {
    return this.below(count) === 0
  }
  pick(options) {
    return options[this.below(options.length)]
  }
  /** Between `least` and `most` results of `make`. */
  several(least, most, make) {
    return Array.from({ length: least + this.below(most - least + 1) }, make)
  }
}

/** One source file of an app, as it is being written. */
class Source {
  imports = []
  constants = []
  /** The statements of the component, in front of its `return`. */
  statements = []

  constructor(app) {
    this.app = app
  }
  constant(stem, value) {
    const name = this.app.name(stem)
    this.constants.push(`const ${name} = ${value}`)
    return name
  }
  local(value, comment = "") {
    const name = this.app.name("classes")
    this.statements.push(`${comment}const ${name} = ${value}`)
    return name
  }
  /** A value that a new module exports. */
  imported(value) {
    const name = this.app.name("shared")
    this.app.files[`${name}.js`] = withImports(`export const ${name} = ${value}\n`)
    this.imports.push(`import { ${name} } from "./${name}"`)
    return name
  }
  /** The file's text, around a component with this head and result. */
  text(head, result) {
    const body = [...this.statements, `return ${result}`].map((line) => `  ${line}`)
    const lines = [...new Set(this.imports), ...this.constants, `${head} {`, ...body, "}\n"]
    return withImports(lines.join("\n"))
  }
}

function withImports(code) {
  const used = Object.keys(IMPORTS).filter((name) => new RegExp(`\\b${name}\\b(?![-:])`).test(code))
  return used.map((name) => `import { ${name} } from "${IMPORTS[name]}"\n`).join("") + code
}

const table = ({ app }) => `{ sm: ${app.literal()}, lg: ${app.literal()} }`

const definition = (source, joiner) => {
  const { app } = source
  const variants = `variants: { size: ${table(source)} }`
  const [base, compound] = [app.literal(), `{ size: "lg", class: ${app.literal()} }`]
  const rest = app.dice.oneIn(3) ? `${variants}, compoundVariants: [${compound}]` : variants
  const made = joiner === "cva" ? `cva(${base}, { ${rest} })` : `tv({ base: ${base}, ${rest} })`
  return app.dice.oneIn(3) ? source.imported(made) : source.constant("look", made)
}

/**
 * A string that no build can follow. The contract excuses one that conflicts within itself, so it is a
 * single list without conflicts, or what `cn` made of some.
 */
const stored = ({ app }) =>
  app.dice.oneIn(3) ? `cn(${app.literal()}, on && ${app.literal()})` : app.literal()

/*
 * The forms of each choice: those that must be compiled, and the hazards by kind.
 */

/** An argument of a joining function. Each gives a string or a falsy value. */
const ARGUMENTS = {
  safe: [
    ({ app }) => app.literal(),
    ({ app }) => app.literal(),
    ({ app }) => `on && ${app.literal()}`,
    ({ app }) => `(off ? ${app.literal()} : ${app.literal()})`,
    (source) => source.constant("list", source.app.literal()),
    (source) => `${source.constant("table", table(source))}[size]`,
    (source) => `${definition(source, "cva")}({ size })`,
    (source) => `${definition(source, "tv")}({ size })`,
    ({ app }) => `cn({ ${app.literal()}: on }, [off && ${app.literal()}])`,
    ({ app }) => `cn("${app.list()} ${app.list()}")`,
    (source) => source.imported(`cn(${source.app.literal()})`),
  ],
  tables: [
    (source) => source.imported(source.app.literal()),
    (source) => `${source.imported(table(source))}[size]`,
    (source) => `${source.constant("table", `structuredClone(${table(source)})`)}[size]`,
    ({ app, imports }) => {
      const name = app.name("table")
      app.files[`${name}.json`] = JSON.stringify({ sm: app.list(), lg: app.list() })
      imports.push(`import ${name} from "./${name}.json"`)
      return `${name}[size]`
    },
  ],
  data: [
    ({ app }) => `JSON.parse('{ "classes": ${app.literal()} }').classes`,
    (source) => `${source.constant("map", `new Map([["a", ${stored(source)}]])`)}.get("a")`,
    (source) => `${source.imported(`createStore(${stored(source)})`)}.read()`,
  ],
  "unknown names": [
    ({ app }) => `"${app.unknownName()} ${app.list()}"`,
    (source) => {
      const name = source.app.unknownName()
      addStylesheet(source, `.${name} { outline-offset: 2px }`)
      return `on && "${source.app.list()} ${name}"`
    },
  ],
  // tailwind-merge keeps both of such a pair, though they set one side.
  "unmerged pairs": [
    ({ app }) => `"${app.utility("ms-#")}"`,
    ({ app }) => `"${app.utility("ml-#")}"`,
    ({ app }) => `"${app.utility("[padding:#px]")}"`,
  ],
}

const call = (name) => (_, values) => `${name}(${values.join(", ")})`

/** What makes one string of some arguments. */
const JOINERS = {
  safe: [
    call("cn"),
    call("cn"),
    call("twMerge"),
    (source, values) => source.local(call("cn")(source, values)),
    (source, values) =>
      `cn(${definition(source, "cva")}({ size, className: cn(${values.join(", ")}) }))`,
    (source, values) => `${definition(source, "tv")}({ size, class: cn(${values.join(", ")}) })`,
  ],
  "strings given to tv": [
    (source, values) => `${definition(source, "tv")}({ size, class: [${values.join(", ")}] })`,
  ],
  mergers: [
    (source, values) => source.local(call("cn")(source, values), "// tailfold-ignore\n  "),
    call("themed"),
    call("lastWins"),
  ],
  "joins that do not merge": [
    call("clsx"),
    call("twJoin"),
    (_, values) => `\`${values.map((value) => `\${(${value}) || ""}`).join(" ")}\``,
    (_, values) => `[${values.join(", ")}].filter(Boolean).join(" ")`,
    (source, values) => `${definition(source, "cva")}({ size, className: [${values.join(", ")}] })`,
  ],
}

function addStylesheet({ app, imports }, css) {
  const name = `${app.name("sheet")}.css`
  app.files[name] = css
  imports.push(`import "./${name}"`)
}

/** A tag that shows what `read` makes of its classes. */
const reading = (read) => (source, classes) => {
  const name = source.local(`${classes} || ""`)
  return `<p className={${name}} data-read={String(${read(name, source.app)})} />`
}

/** A tag whose element is looked at once it is in the page. */
const lookingUp = (read) => (source, classes) =>
  `<p className={${classes}} ref={(element) => { element.dataset.read = ${read(source.app.sought())} }} />`

/** Where the classes end. */
const TAGS = {
  safe: [
    (_, classes) => `<p className={${classes}} />`,
    (_, classes) => `<p className={${classes}} />`,
    (_, classes) => `<Text className={${classes}} />`,
    (_, classes) => `<Slot className={${classes}}><p /></Slot>`,
  ],
  "string tests": [
    reading((name, app) => `${name}.includes("${app.sought().replace(/\d+$/, "")}")`),
    reading((name, app) => `${name}.split(" ").indexOf("${app.sought()}")`),
    reading((name) => `/\\b[pmw]-/.test(${name})`),
    reading((name) => `${name}.length`),
  ],
  "other attributes": [
    (_, classes) => `<p data-classes={${classes}} />`,
    (_, classes) => `<p style={draw(<div tw={${classes}} />)} />`,
  ],
  packages: [
    (_, classes) => `<Button className={${classes}} />`,
    (_, classes) => `<Prose className={${classes}} />`,
    (_, classes) => `<Tailwind><p className={${classes}} /></Tailwind>`,
    (source, classes) => `<p style={${source.constant("styleOf", "createTw()")}(${classes})} />`,
  ],
  "DOM lookups": [
    lookingUp((name) => `element.matches(".${name}")`),
    lookingUp((name) => `element.closest("p.${name}") !== null`),
    lookingUp((name) => `element.parentNode.querySelectorAll(".${name}").length`),
    lookingUp((name) => `element.classList.contains("${name}")`),
    lookingUp((name) => `element.classList.remove("${name}")`),
  ],
  stylesheets: [
    (source, classes) => {
      addStylesheet(source, `section .${source.app.sought()} { outline-offset: 3px }`)
      return `<p className={${classes}} />`
    },
    (source, classes) => {
      const css = `.frame :global(.${source.app.sought()}) { outline-offset: 4px }`
      const name = source.app.name("sheet")
      source.app.files[`${name}.module.css`] = css
      source.imports.push(`import ${name} from "./${name}.module.css"`)
      return `<div className={${name}.frame}><p className={${classes}} /></div>`
    },
    ({ app }, classes) =>
      `<><style>{".${app.sought()} { outline-offset: 5px }"}</style><p className={${classes}} /></>`,
  ],
  "joins that do not merge": [
    ({ app }, classes) =>
      `<Slot className={${classes}}><p className={cn(${app.literal()})} /></Slot>`,
    ({ app }, classes) =>
      `<Text asChild className={${classes}}><p className=${app.literal()} /></Text>`,
  ],
}

/** What a page gives to a component. */
const GIVEN = {
  safe: [
    (source) => source.app.join(source),
    (source) => source.app.join(source),
    ({ app }) => JSON.stringify(app.plainList()),
  ],
  "strings with conflicts": [({ app }) => `"${app.list()} ${app.list()}"`],
  tables: ARGUMENTS.tables,
  data: ARGUMENTS.data,
  "unknown names": ARGUMENTS["unknown names"],
}

/** Where a component puts its caller's classes among its own arguments. */
const POSITIONS = {
  safe: [(values, given) => [...values, given]],
  "callers that lose": [
    (values, given) => [given, ...values],
    (values, given) => values.toSpliced(-1, 0, given),
  ],
}

/** How a component receives classes, and how a caller gives them. */
const ROUTES = [
  {
    parameter: "{ className }",
    given: () => "className",
    use: (name, classes) => `<${name} className={${classes}} />`,
  },
  {
    parameter: "props",
    given: () => "props.className",
    use: (name, classes) => `<${name} {...{ className: ${classes} }} />`,
  },
  {
    parameter: "{ classNames }",
    given: () => "classNames.root",
    use: (name, classes) => `<${name} classNames={{ root: ${classes} }} />`,
  },
  {
    parameter: "{ className }",
    given: () => "className",
    use: (name, classes) => `<Slot className={${classes}}><${name} /></Slot>`,
  },
  {
    parameter: "",
    context: true,
    given: (name) => `useContext(${name}Classes)`,
    use: (name, classes) =>
      `<${name}Classes.Provider value={${classes}}><${name} /></${name}Classes.Provider>`,
  },
]

const KINDS = [ARGUMENTS, JOINERS, TAGS, GIVEN, POSITIONS].flatMap(Object.keys)
export const HAZARDS = [...new Set(KINDS)].filter((kind) => kind !== "safe")

class App {
  files = {}
  /** The kinds of hazard that were written. */
  hazards = new Set()
  /** The utilities that are written outside any call, and so stay in the page. */
  plain = new Set()
  #lists = new Set()
  #numbered = []
  #names = 0

  /** No two apps share a number, so a name that one looks for, or a rule that one loses, is its own. */
  constructor(dice, index, allowed) {
    Object.assign(this, { dice, index, allowed })
    this.firstNumber = 10 + index * (NUMBERS_IN_AN_APP + 2)
    this.families = [FAMILIES[0], ...dice.several(1, 2, () => dice.pick(FAMILIES))]
  }

  name(stem) {
    return stem + this.#names++
  }

  /** A class name that Tailwind does not know. */
  unknownName() {
    return this.name(`card${this.index}x`)
  }

  utility(pattern) {
    const name = pattern.replace("#", this.firstNumber + this.dice.below(NUMBERS_IN_AN_APP))
    if (/^\w+-\d+$/.test(name)) this.#numbered.push(name)
    return name
  }

  /** Utilities that do not conflict. Equal lists share a class, which could order two of them both ways. */
  list() {
    const families = new Set(this.dice.several(1, 3, () => this.dice.pick(this.families)))
    const list = [...families]
      .map((family) => this.utility(this.dice.pick(family)))
      .sort()
      .join(" ")
    if (!this.#lists.has(list)) {
      this.#lists.add(list)
      return list
    }
    return `${list} order-${this.firstNumber * 1000 + this.#names++}`
  }

  literal() {
    return JSON.stringify(this.list())
  }

  plainList() {
    const list = this.list()
    for (const name of list.split(" ")) this.plain.add(name)
    return list
  }

  /** A name to look for: mostly one that was just written. */
  sought() {
    return this.dice.pick(this.#numbered.slice(-4)) ?? this.utility("p-#")
  }

  choose(forms) {
    const kinds = this.allowed.filter((kind) => kind in forms)
    const odds = forms === ARGUMENTS ? 3 : 2
    const kind = kinds.length > 0 && this.dice.oneIn(odds) ? this.dice.pick(kinds) : "safe"
    if (kind !== "safe") this.hazards.add(kind)
    return this.dice.pick(forms[kind])
  }

  join(source, given) {
    const own = this.dice.several(1, given ? 2 : 3, () => this.choose(ARGUMENTS)(source))
    return this.choose(JOINERS)(source, given ? this.choose(POSITIONS)(own, given) : own)
  }

  use(source, { name, route }, classes) {
    const names = route.context ? `${name}, ${name}Classes` : name
    source.imports.push(`import { ${names} } from "./${name}"`)
    return route.use(name, classes)
  }

  addComponent(earlier) {
    const source = new Source(this)
    const [name, route] = [this.name("Part"), this.dice.pick(ROUTES)]
    if (route.context) source.constants.push(`export const ${name}Classes = createContext("")`)
    const classes = this.join(source, route.given(name))
    const result =
      earlier.length > 0 && !this.dice.oneIn(4)
        ? this.use(source, this.dice.pick(earlier), classes)
        : this.choose(TAGS)(source, classes)
    this.files[`${name}.jsx`] = source.text(`export function ${name}(${route.parameter})`, result)
    return { name, route }
  }

  addView(components) {
    const source = new Source(this)
    const used = [components.at(-1), ...this.dice.several(1, 2, () => this.dice.pick(components))]
    const [low, high] = [0, 1].map((step) => this.firstNumber + NUMBERS_IN_AN_APP + step)
    const elements = [
      ...used.map((component) => this.use(source, component, this.choose(GIVEN)(source))),
      this.choose(TAGS)(source, this.join(source)),
      // This call meets nothing else, so it is compiled whatever its neighbours do.
      `<output className={cn("p-${high}", on && "p-${low}")} />`,
    ]
    // Hidden elements have no layout, so that one app's widths cannot change another's.
    const result = ["<div hidden>", ...elements.map((each) => `  ${each}`), "</div>"].join("\n  ")
    this.files["view.jsx"] = source.text("export default function View()", result)
  }
}

/**
 * The app of a seed and an index: its `files`, the kinds of `hazards` in them, and its `plain` utilities.
 * Every fourth has no hazard, and the others have up to three kinds.
 */
export function randomApp(seed, index) {
  const dice = new Dice(`${seed} ${index}`)
  const allowed = index % 4 === 0 ? [] : dice.several(1, 3, () => dice.pick(HAZARDS))
  const app = new App(dice, index, allowed)
  const components = []
  dice.several(1, 3, () => components.push(app.addComponent(components)))
  app.addView(components)
  return { files: app.files, hazards: [...app.hazards], plain: app.plain }
}
