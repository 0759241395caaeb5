import { shuffled } from "../random.js"
import { navigate, placeOf, urlOf } from "./navigation.js"

/** A browser keeps 50 entries of history, so a long walk goes out and back several times. */
const LAP = 20
const NAMES = ["before", "after"]

/** The first route, then the others in a seeded order, and back through them to the first. */
export function stopsOf([first, ...others], seed) {
  const order = shuffled(others, seed)
  const stops = [{ route: first, way: "load" }]
  for (let start = 0; start < order.length; start += LAP) {
    const lap = order.slice(start, start + LAP)
    stops.push(...lap.map((route) => ({ route, way: "forward" })))
    stops.push(...[first, ...lap.slice(0, -1)].reverse().map((route) => ({ route, way: "back" })))
  }
  return stops
}

/** Takes both apps from stop to stop, and keeps account of how each was reached. */
export class Walk {
  navigated = 0
  /** The stops that needed a full load, and those where the two apps did not behave alike. */
  loaded = []
  unlike = []
  /** For each route, each side's entry in the history. */
  #places = new Map()
  #routes

  constructor(sides, routes) {
    this.sides = sides
    this.#routes = routes
  }

  /** Gives a note on how the stop was reached. */
  async reach({ route, way }, label) {
    const note = way === "load" ? await this.#load(route) : await this.#travel(route, way, label)
    this.#places.set(route, await this.#here())
    return note
  }

  async #travel(route, way, label) {
    const results = await this.#navigate(route, way === "back")
    const problems = results.flatMap(({ problem }, at) =>
      problem ? [`${NAMES[at]}: ${problem}`] : [],
    )
    if (problems.length > 0) {
      this.loaded.push(label)
      if (problems.length === 1) this.unlike.push(label)
      // Both load it anew, which also sets their clocks alike.
      await this.#load(route)
      return `FULL LOAD (${problems.join("; ")})`
    }
    this.navigated++
    const [paths, means] = ["path", "means"].map((name) => [
      ...new Set(results.map((result) => result[name])),
    ])
    if (paths.length > 1) this.unlike.push(label)
    const isThere = this.sides.every(({ page, base }) => page.url() === urlOf(base, route))
    return `by ${means.join(" and ")}${isThere ? "" : `, led to ${paths.join(" and ")}`}`
  }

  /** Mounts a route anew after its controls were pressed, and keeps the document if it can. */
  async remount(route, label) {
    const places = this.#places.get(route)
    const isThere = async () =>
      (await this.#here()).every(({ path }, at) => path === places[at].path)
    if (await isThere()) await this.#navigate(this.#routes.find((other) => other !== route))
    const hasLeftEntry = (await this.#here()).every(({ key }, at) => key !== places[at].key)
    if (hasLeftEntry) await this.#navigate(route, true)
    if (!(await isThere())) await this.#navigate(route)
    const isKept = (await this.#here()).every(({ token }, at) => token === places[at].token)
    if (!isKept || !(await isThere())) {
      console.log(`${label}: FULL LOAD, to come back from a pressed control`)
      if (!this.loaded.includes(label)) this.loaded.push(label)
      await this.#load(route)
    }
    // The control may have been a theme switch.
    await this.#onBoth((side) => side.call("setDarkClass", false))
    this.#places.set(route, await this.#here())
  }

  #onBoth(action) {
    return Promise.all(this.sides.map(action))
  }

  #here() {
    return this.#onBoth(({ page }) => placeOf(page))
  }

  async #load(route) {
    await this.#onBoth((side) => side.load(route))
    return "loaded"
  }

  #navigate(route, isBack) {
    const targets = this.sides.map(({ page, base }, at) => ({
      page,
      url: urlOf(base, route),
      key: isBack ? this.#places.get(route)?.[at].key : undefined,
    }))
    return navigate(targets, async () => {
      // One side must not be left running when the other's document goes away.
      const outcomes = await Promise.allSettled(this.sides.map((side) => side.settle()))
      const failure = outcomes.find(({ status }) => status === "rejected")
      if (failure) throw failure.reason
    })
  }
}
