import fs from "node:fs"
import path from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { inTurns } from "../statistics.js"
import { mapValues, withServers } from "./app.js"

/** The first list of a call of a class-name function. */
const FIRST_LIST = /\b(?:cn|cx|clsx|cva|variants|twMerge)\(\s*["']([^"'\n]{20,}?)["'],/g
const PAUSE = 2500

function sourcesOf(root, folder = "") {
  return fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const name = path.join(folder, entry.name)
    if (/^(?:\.|node_modules$|dist$)/.test(entry.name)) return []
    return entry.isDirectory()
      ? sourcesOf(root, name)
      : /\.(?:[jt]sx|svelte)$/.test(name)
        ? [name]
        : []
  })
}

/** Runs in the page. It goes by ancestors, since charts and the like add elements in their own time. */
function selectorOf(element) {
  const steps = []
  for (let each = element; each !== document.body; each = each.parentElement) {
    const alike = [...each.parentElement.children].filter(({ tagName }) => tagName === each.tagName)
    steps.unshift(`${each.localName}:nth-of-type(${alike.indexOf(each) + 1})`)
  }
  return ["body", ...steps].join(" > ")
}

/** A list that both apps have in one file, and a selector for an element that shows all of it. */
async function findSubject(page, before, after) {
  const elements = await page.evaluateHandle(() => [...document.querySelectorAll("body [class]")])
  const attributes = await elements.evaluate((all) => all.map((each) => each.getAttribute("class")))
  const read = ({ root }, file) => fs.readFileSync(path.join(root, file), "utf8")
  const candidates = sourcesOf(before.root).flatMap((file) =>
    [...read(before, file).matchAll(FIRST_LIST)].map(([, list]) => ({ file, list })),
  )
  for (const { file, list } of candidates.sort((a, b) => b.list.length - a.list.length)) {
    const index = attributes.findIndex((each) => each.startsWith(list))
    const isOnce = (app) => read(app, file).split(list).length === 2
    if (index === -1 || !isOnce(before) || !isOnce(after)) continue
    const element = await elements.getProperty(String(index))
    return { file, list, selector: await element.evaluate(selectorOf) }
  }
  throw new Error("No element of the route shows a whole list of a cn, cx, cva or variants call.")
}

/** Runs in the page: watches each frame until an element has a value, and for a second more. */
function watch([selector, value]) {
  const look = () => {
    const element = document.querySelector(selector)
    // A save may mount a part of the page anew.
    if (!element) return undefined
    const style = getComputedStyle(element)
    const rest = [
      "display",
      "position",
      "padding",
      "margin",
      "gap",
      "font",
      "border-radius",
      "white-space",
      "align-items",
    ]
    return {
      value: style.scrollMarginTop,
      rest: rest.map((name) => style.getPropertyValue(name)).join(),
    }
  }
  const styled = look().rest
  globalThis.outcome = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`After a minute, no save shows on ${selector}.`)), 60_000)
    let [arrival, unstyled] = [undefined, 0]
    const onFrame = () => {
      const now = look()
      if (now && now.rest !== styled) unstyled++
      if (now?.value === value) arrival ??= Date.now()
      if (arrival && Date.now() > arrival + 1000) resolve({ arrival, unstyled })
      else requestAnimationFrame(onFrame)
    }
    onFrame()
  })
}

/** Adds a new utility to a list in a component of the first route, and puts the file back at the end. */
export function saves(input) {
  const {
    apps,
    routes: [route = "/"],
    rounds,
  } = input
  const [after, before] = Object.values(apps)
  return withServers(input, "dev", async (servers, open) => {
    const load = async (server) => {
      const page = await open(server)
      // The first compilation of a large app can take minutes.
      await page.goto(server.url + route, { waitUntil: "networkidle", timeout: 0 })
      // Vite loads the page again once it has bundled the packages.
      await sleep(PAUSE)
      await page.goto(server.url + route, { waitUntil: "networkidle" })
      return page
    }
    const loaded = await Promise.all(Object.values(servers).map(load))
    const pages = await mapValues(servers, () => loaded.shift())
    const { file, list, selector } = await findSubject(Object.values(pages)[1], before, after)
    const originals = await mapValues(apps, ({ root }) =>
      fs.readFileSync(path.join(root, file), "utf8"),
    )
    const write = (name, text) => fs.writeFileSync(path.join(apps[name].root, file), text)
    const restore = () => Object.entries(originals).map((each) => write(...each))
    process.once("SIGINT", () => restore() && process.exit(130))
    const samples = await mapValues(apps, () => [])
    const savers = await mapValues(pages, (page, name) => async (round) => {
      await sleep(PAUSE)
      const value = `${701 + round}px`
      await page.waitForSelector(selector, { state: "attached" })
      await page.evaluate(watch, [selector, value])
      const begin = Date.now()
      write(
        name,
        originals[name].replace(list, () => `${list} scroll-mt-[${value}]`),
      )
      const { arrival, unstyled } = await page.evaluate(() => globalThis.outcome)
      samples[name].push({ time: arrival - begin, unstyled })
      return arrival - begin
    })
    try {
      const best = await inTurns(3 * rounds, savers)
      const most = (key) => mapValues(samples, (all) => Math.max(...all.map((each) => each[key])))
      return [
        { title: `From a save of ${file} to the new style on screen`, unit: "ms", values: best() },
        { title: "The slowest save, the first included", unit: "ms", values: await most("time") },
        {
          title: "The most frames of a save in which the element is unstyled",
          unit: "",
          values: await most("unstyled"),
        },
      ]
    } finally {
      restore()
    }
  })
}
