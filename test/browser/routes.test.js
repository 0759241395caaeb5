import { afterAll, beforeAll, describe, expect, test } from "vitest"
import { useBrowser } from "../support/browser.js"
import { createProject } from "../support/project.js"
import {
  chainFiles,
  headerOf,
  indexOf,
  MACROS,
  markupOf,
  packageJsonOf,
  ROUTES,
  SHARED_FILES,
  UNTRACED_ROUTES,
} from "../support/routes.js"
import { buildWithVite } from "../support/vite-build.js"

const { open } = useBrowser()

/** Tailwind's own order favours the larger value, so an override must win as either. */
const DIRECTIONS = [
  [6, 2],
  [2, 6],
]

// Every case is in one app, which is built once for each layer.
const files = { ...SHARED_FILES }
const cases = []

/** `write(id)` gives the files of a case, whose element with that id must have the `expected` value. */
function addCase(group, label, expected, write, property = "padding-top") {
  const id = `c${cases.length}`
  cases.push({ id, group, label, property, expected })
  Object.assign(files, write(id))
}

/** Lists with equal names would share a class, and one case could then pass by the route of another. */
function addChain(group, route, ...parts) {
  const label = parts.map(([macro, size]) => `${macro} p-${size}`).join(", then ")
  addCase(group, label, `${4 * parts.at(-1)[1]}px`, (id) =>
    chainFiles(
      id,
      parts.map(([macro, size], index) => ({
        name: `C${id}_${index}`,
        list: `p-${size} order-${cases.length}`,
        macro,
        route: index < parts.length - 1 ? route : undefined,
        sharesFile: index > 0,
      })),
    ),
  )
}

const KINDS = ["variants", "cx", "tw"]
for (const [group, route] of Object.entries(ROUTES))
  for (const [inner, outer] of DIRECTIONS)
    for (const first of KINDS)
      for (const second of KINDS) addChain(group, route, [first, inner], [second, outer])

for (const [name, route] of Object.entries(UNTRACED_ROUTES)) {
  for (const [inner, outer] of DIRECTIONS) {
    for (const macro of ["cx", "tw"]) {
      addChain(`${name}: a default yields to a final list`, route, [macro, inner], [macro, outer])
    }
    addChain(
      `${name}: a constant is a default too`,
      route,
      ["tw in a constant", inner],
      ["tw", outer],
    )
    addChain(`${name}: a definition yields`, route, ["variants", inner], ["cx", outer])
  }
}

/** A case of one file. `write` takes the id, and the inner and the overriding utility. */
function addSource(group, write) {
  for (const [inner, outer] of DIRECTIONS)
    addCase(group, `p-${inner}, then p-${outer}`, `${4 * outer}px`, (id) => {
      const written = write(id, `p-${inner} order-${cases.length}`, `p-${outer}`)
      const all = typeof written === "string" ? { [`${id}.jsx`]: written } : written
      return Object.fromEntries(
        Object.entries(all).map(([name, text]) => [name, headerOf() + text]),
      )
    })
}

addSource(
  "untraced: a default on a tag yields to a default for a component",
  (
    id,
    inner,
    outer,
  ) => `const Inner = ({ className }) => <p id="${id}" className={cx("${inner}", className)} />
    export default ({ className }) => <Relay to={Inner} look={cx("${outer}", className)} />`,
)
addSource(
  "untraced: the same, with the classes held in constants",
  (id, inner, outer) => `function Inner({ className }) {
      const classes = cx("${inner}", className)
      return <p id="${id}" className={classes} />
    }
    export default function Outer({ className }) {
      const classes = cx("${outer}", className)
      return <Relay to={Inner} look={classes} />
    }`,
)
addSource(
  "a constant that an unrelated call uses too",
  (id, inner, outer) => `const label = tw\`${inner}\`
    const Field = ({ labelClassName }) => <p id="${id}" className={cx(label, labelClassName)} />
    export const unrelated = cx(label, "block")
    export default () => <Field labelClassName={tw\`${outer}\`} />`,
)
addSource("an imported function that returns classes", (id, inner, outer) => ({
  [`${id}-look.jsx`]: `export const look = (extra) => cx(tw\`${inner}\`, extra)`,
  [`${id}.jsx`]: `import { look } from "./${id}-look.jsx"
    export default () => <p id="${id}" className={look(cx("${outer}"))} />`,
}))
addSource(
  "a name that is built up in steps",
  (id, inner, outer) => `function Field({ first, extra }) {
      let classes = tw\`${inner}\`
      if (first) classes = cx(classes, first)
      classes = cx(classes, extra)
      return <p id="${id}" className={classes} />
    }
    const look = variants({ base: "${outer}" })
    export default () => <Field first={cx("p-9")} extra={look()} />`,
)
for (const macro of KINDS) {
  addSource(`the tag inside a Slot overrides ${macro}`, (id, inner, outer) => {
    const { declaration = "", apply } = MACROS[macro](inner, "look")
    return `${declaration}
      function Action({ asChild, className, ...props }) {
        const Tag = asChild ? Slot : "button"
        return <Tag className={${apply("className")}} {...props} />
      }
      export default () => <Action asChild><p id="${id}" className={cx("${outer}")} /></Action>`
  })
}
addSource(
  "a wrapper's default, and an unrelated one with the reverse",
  (
    id,
    inner,
    outer,
  ) => `const One = ({ look }) => <p id="${id}" className={cx("${inner}", look())} />
    const Other = ({ look }) => <p className={cx("${outer}", look())} />
    export default () => <><One look={() => cx("${outer}")} /><Other look={() => cx("${inner}")} /></>`,
)
for (const shown of ["One", "Other"])
  addCase(
    "two wrappers whose defaults and callbacks are each other's reverse",
    shown,
    shown === "One" ? "24px" : "6px",
    (id) => ({
      [`${id}.jsx`]: `${headerOf()}
        const Base = ({ id, className }) => <p id={id} className={className()} />
        const One = ({ id, className }) => <Base id={id} className={() => cx("rounded-md", className())} />
        const Other = ({ id, className }) => <Base id={id} className={() => cx("rounded-3xl", className())} />
        export default () => <>
          <One ${shown === "One" ? `id="${id}"` : ""} className={() => cx("rounded-3xl")} />
          <Other ${shown === "Other" ? `id="${id}"` : ""} className={() => cx("rounded-md")} />
        </>`,
    }),
    "border-top-left-radius",
  )
addSource("a slot's own list, after an imported one", (id, inner, outer) => ({
  [`${id}-ring.jsx`]: `export const ring = tw\`${inner}\``,
  [`${id}.jsx`]: `import { ring } from "./${id}-ring.jsx"
    const toggle = variants({ slots: { knob: [ring, "${outer}"] } })
    export default () => <p id="${id}" className={toggle().knob()} />`,
}))
addSource("an imported list, after a slot's own", (id, inner, outer) => ({
  [`${id}-ring.jsx`]: `export const ring = tw\`${outer}\``,
  [`${id}.jsx`]: `import { ring } from "./${id}-ring.jsx"
    const toggle = variants({ slots: { knob: ["${inner}", ring] } })
    export default () => <p id="${id}" className={toggle().knob()} />`,
}))
addSource(
  "a function as the className of `styled`",
  (
    id,
    inner,
    outer,
  ) => `const Aria = ({ className }) => <p id="${id}" className={className({ isPressed: true })} />
    const Pressable = styled(Aria, "${inner}")
    export default () => <Pressable className={({ isPressed }) => cx(isPressed && "${outer}")} />`,
)
addCase(
  "slots that a package joins combine as in plain Tailwind",
  "rounded-lg with rounded-none",
  "0px",
  (id) => ({
    [`${id}.jsx`]: `${headerOf()}export default () =>
      <Day id="${id}" classNames={{ day: cx("relative rounded-lg p-0"), middle: cx("rounded-none") }} />`,
  }),
  "border-top-left-radius",
)

describe.each(["components", "utilities"])("in the %s layer", (layer) => {
  let app
  let built
  let values
  beforeAll(async () => {
    const index = indexOf(cases.map(({ id }) => id))
    app = createProject({ ...files, "package.json": packageJsonOf(layer), "index.jsx": index })
    built = await buildWithVite(app)
  })
  afterAll(() => app?.remove())

  async function readValues() {
    const page = await open(built.css, markupOf(built.exports))
    return page.evaluate(
      (all) =>
        Object.fromEntries(
          all.map(({ id, property }) => [
            id,
            getComputedStyle(document.getElementById(id)).getPropertyValue(property),
          ]),
        ),
      cases,
    )
  }

  test("the build does not warn", () => expect(built.warnings).toEqual([]))

  test.each([...new Set(cases.map(({ group }) => group))])("%s", async (group) => {
    const members = cases.filter((each) => each.group === group)
    values ??= await readValues()
    const wrong = members.filter(({ id, expected }) => values[id] !== expected)
    expect(wrong.map(({ id, label }) => `${label}: ${values[id]}`)).toEqual([])
  })
})
