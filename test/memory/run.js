// Usage: npm run memory -- [edits]
// Edits a project under `tailfold build --watch`, and fails if the watcher's memory keeps growing.
import { fork } from "node:child_process"
import { once } from "node:events"
import { setTimeout as sleep } from "node:timers/promises"
import { CLI, createProject, ENTRY, IMPORT } from "../support/project.js"

const EDITS = Number(process.argv[2] ?? 1000)
const SAMPLES = 20
/** How far the second half's peak may lie above the first half's, in MB. */
const SLACK = { heapUsed: 4, rss: 60 }

// Each edit has ten new values, in a file that is large enough to show if old versions are kept.
const sourceOf = (edit) => {
  const roots = ["p", "m", "w", "h", "top", "left", "gap", "hover:p", "md:m", "text"]
  const list = roots.map((root) => `${root}-[${edit}.03125px]`).join(" ")
  return `${IMPORT}export const a = cx("bg-brand card ${list}")\n// ${"x".repeat(50_000)}\n`
}
const themeOf = (edit) =>
  `${ENTRY}@plugin "./plugin.js";\n@theme { --color-brand: oklch(0.5 0.1 ${edit}) }`

/** Each file hands a class to the next one's component, so that the verdicts have pairs to compare. */
const componentOf = (edit) => `import { cn } from "./cn.js"
import { Box as Next } from "./${(edit + 1) % 10}.jsx"
export const Box = ({ className }) => <p className={cn("flex p-[${edit}.03125px]", className)} />
export const Page = () => <Next className={cn("m-1 p-2")} />
// ${"x".repeat(50_000)}\n`

const DROP_IN = {
  "app.css": `${ENTRY}@source "./src";`,
  "src/0.js": null,
  "package.json": JSON.stringify({
    tailfold: { layer: "utilities", aliases: { "./src/cn.js": { cn: "cx" } } },
  }),
  "src/cn.js": `import { twMerge } from "tailwind-merge"\nexport const cn = (...all) => twMerge(all)`,
}

const SCENARIOS = {
  "aliased calls": (edit) => ({
    ...(edit === 1 && DROP_IN),
    [`src/${edit % 10}.jsx`]: componentOf(edit),
  }),
  "new values": (edit) => ({ [`src/${edit % 10}.js`]: sourceOf(edit) }),
  "new values, folders and themes": (edit) => ({
    ...(edit % 5 === 0 && { "app.css": themeOf(edit) }),
    [`src/new${edit - 1}`]: null,
    [`src/new${edit}/a.js`]: sourceOf(edit),
  }),
}

async function measure(changesOf) {
  const app = createProject({
    "app.css": themeOf(0),
    "plugin.js": 'export default ({ addUtilities }) => addUtilities({ ".card": { top: "0" } })',
    "src/0.js": sourceOf(0),
  })
  const watcher = fork(CLI, ["build", "src", "--watch"], {
    cwd: app.root,
    execArgv: ["--expose-gc", "--import", new URL("probe.js", import.meta.url).href],
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  })
  // The watcher may see a file half saved, so its errors only count if it then misses the edit.
  let errors = ""
  watcher.stderr.on("data", (data) => {
    errors += data
  })
  const samples = []
  try {
    for (let edit = 1; edit <= EDITS; edit++) {
      app.write(changesOf(edit))
      const deadline = Date.now() + 60_000
      while (
        !app.exists("dist/tailfold.css") ||
        !app.read("dist/tailfold.css").includes(` ${edit}.03125px`)
      ) {
        if (Date.now() > deadline) throw new Error(`The watcher missed edit ${edit}.\n${errors}`)
        await sleep(15)
      }
      if (edit % Math.ceil(EDITS / SAMPLES) !== 0) continue
      watcher.send("measure")
      samples.push((await once(watcher, "message"))[0])
    }
  } finally {
    watcher.kill()
    await once(watcher, "exit")
    app.remove()
  }
  return samples
}

for (const [name, changesOf] of Object.entries(SCENARIOS)) {
  const samples = await measure(changesOf)
  console.log(`${EDITS} edits with ${name}`)
  for (const [kind, slack] of Object.entries(SLACK)) {
    const sizes = samples.map((sample) => Math.round(sample[kind] / 1e6))
    const half = sizes.length / 2
    const grows = Math.max(...sizes.slice(half)) > Math.max(...sizes.slice(0, half)) + slack
    console.log(`  ${kind} in MB: ${sizes.join(" ")}: ${grows ? "GROWS" : "flat"}`)
    if (grows) process.exitCode = 1
  }
}
