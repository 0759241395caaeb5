import { createApp, REACT } from "../test/hosts/support/install.js"
import { setup as pack } from "../test/hosts/support/pack.js"
import { launch } from "../test/support/chromium.js"
import { BASELINE, CONTENDERS, OURS } from "./contenders.js"
import { inTurns } from "./statistics.js"

const text = JSON.stringify

/** One component: three lists and, for every fifth, a recipe. Every fourth wraps the one before it. */
function componentSource(contender, { components }, index, extra = "") {
  const lists = components.flatMap((component) => component.lists)
  const recipes = components.flatMap((component) => Object.values(component.recipes))
  // The input is used over and over, so each round gets a utility of its own. No two lists are equal.
  const listAt = (at) =>
    text(
      `${lists[at % lists.length]} order-${Math.floor(at / lists.length)}${at % 3 === 0 ? extra : ""}`,
    )
  const recipe = recipes[(index / 5) % recipes.length]
  const tag = index % 4 === 3 ? `C${index - 1}` : "div"
  const classes = recipe
    ? `cx(look(props), ${listAt(3 * index)}, className)`
    : `cx(${listAt(3 * index)}, className)`
  return `${contender.header}
${tag === "div" ? "" : `import { ${tag} } from "./c${index - 1}.jsx"`}
${recipe ? `const look = ${contender.recipe({ ...recipe, base: `${recipe.base} z-${index}` })}` : ""}

export function C${index}({ className, open, title, children, ...props }) {
  return (
    <${tag} className={${classes}} {...props}>
      <span className={cx(${listAt(3 * index + 1)}, open && "underline")}>{title}</span>
      <div className={cx(${listAt(3 * index + 2)})}>{children}</div>
    </${tag}>
  )
}
`
}

/** The sources of an app whose src/app.jsx renders `count` components. */
export function appFiles(contender, input, count) {
  const indexes = Array.from({ length: count }, (_, index) => index)
  return {
    ...contender.files,
    ...Object.fromEntries(
      indexes.map((index) => [`src/c${index}.jsx`, componentSource(contender, input, index)]),
    ),
    "src/app.css": input.theme.replace(" source(none)", ""),
    "src/app.jsx": `${indexes.map((index) => `import { C${index} } from "./c${index}.jsx"`).join("\n")}
const all = [${indexes.map((index) => `C${index}`)}]
export default function App() {
  return all.map((Component, key) => <Component key={key} />)
}`,
  }
}

const PACKAGES = {
  ...REACT,
  "@tailwindcss/forms": "0.5.11",
  "@tailwindcss/typography": "0.5.20",
  "class-variance-authority": "0.7.1",
  clsx: "2.1.1",
  "tailwind-merge": "3.7.3",
  "tw-animate-css": "1.5.0",
}

/**
 * Installs the same app of 1,000 components for each of `hosts`, which maps a name to the app's
 * configuration. All but ours are on cva with tailwind-merge.
 */
export async function withApps(input, packages, hosts, use) {
  pack()
  const apps = {}
  try {
    for (const [name, hostFiles] of Object.entries(hosts)) {
      const contender = CONTENDERS[name === OURS ? OURS : BASELINE]
      const files = { ...appFiles(contender, input, 1000), ...hostFiles }
      apps[name] = await createApp({ ...PACKAGES, ...packages }, files, { folder: "app" })
    }
    return await use(apps)
  } finally {
    await Promise.all(Object.values(apps).map((app) => app.remove()))
  }
}

/** Returns a function that gives the milliseconds of one build, with no cache and no earlier output. */
function coldBuild(app, command) {
  return async () => {
    app.write({ dist: null, ".next": null })
    const start = performance.now()
    await app.run(command, ["build"], { env: { NEXT_TELEMETRY_DISABLED: "1" } })
    return performance.now() - start
  }
}

/** A change to one component: the files to write, and a value that only its new utility has. */
export function editOf(name, input, round) {
  const value = `${9000 + round}px`
  const source = componentSource(CONTENDERS[name], input, 501, ` scroll-mt-[${value}]`)
  return { value, files: { "src/c501.jsx": source } }
}

export async function measureBuilds(apps, command, rounds) {
  const builders = Object.entries(apps).map(([name, app]) => [name, coldBuild(app, command)])
  const best = await inTurns(rounds, Object.fromEntries(builders))
  return { title: `${command} build of 1,000 components`, unit: "ms", values: best() }
}

/** Builds that follow one another with an edit between them, and keep whatever the last one has left. */
export async function measureRebuilds(apps, command, rounds, input) {
  const rebuilding = (name) => async (round) => {
    apps[name].write(editOf(name, input, 1000 + round).files)
    const start = performance.now()
    await apps[name].run(command, ["build"])
    return performance.now() - start
  }
  const best = await inTurns(rounds, { [OURS]: rebuilding(OURS), [BASELINE]: rebuilding(BASELINE) })
  const title = `${command} build of 1,000 components, again after one edit`
  return { title, unit: "ms", values: best() }
}

/** `saving` opens an app in a page, and returns a function that gives the milliseconds of one save. */
export async function measureSaves(apps, host, rounds, saving) {
  const browser = await launch()
  try {
    const savers = {}
    for (const name of [OURS, BASELINE])
      savers[name] = await saving(await browser.newPage(), apps[name], name)
    const best = await inTurns(rounds, savers)
    return {
      title: `From saving a file to new CSS in the page, under ${host}`,
      unit: "ms",
      values: best(),
    }
  } finally {
    await browser.close()
  }
}
