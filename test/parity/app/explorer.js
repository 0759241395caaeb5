import { isUnloaded } from "./navigation.js"

const MAX_DEPTH = 2
/** Far enough apart for the range to have a middle and to cross a week's end. */
const RANGE_OF_DAYS = [8, 17]

/** Opens what a route can open, in both apps alike, and has each such state compared. */
export class Explorer {
  /** Kept across routes, so that a shared header is explored once. */
  #seenKinds = new Set()
  #route
  #width
  #reset
  #outlinesAtRest

  constructor(sides, comparison, { buttons }) {
    this.sides = sides
    this.comparison = comparison
    this.buttons = buttons
  }

  /** `reset` brings both apps back to the route at rest, when closing what was opened does not. */
  async explore(route, width, reset) {
    this.#reset = reset
    this.#route = route
    this.#width = width
    this.#outlinesAtRest = await this.#outlines()
    for (const control of await this.#newControls([])) await this.#visit([control])
  }

  #onBoth(action) {
    return Promise.all(this.sides.map(action))
  }

  async #outlines() {
    return String(await this.#onBoth((side) => side.call("outline")))
  }

  async #newControls(trail) {
    const since = trail.length > 0 ? trail.length - 1 : undefined
    const controls = await this.sides[0].call("findControls", { since, buttons: this.buttons })
    return controls.filter(({ kind }) => {
      const key = `${this.#width} ${kind}`
      return !this.#seenKinds.has(key) && this.#seenKinds.add(key)
    })
  }

  /** Presses the controls of a trail in turn, compares the result, and goes on from there. */
  async #visit(trail) {
    let inner = []
    try {
      if (await this.#follow(trail)) {
        const opened = trail.map(({ label }) => label)
        const since = trail.length - 1
        await this.#compare(opened, since)
        if (trail.length < MAX_DEPTH) inner = await this.#newControls(trail)
        if (await this.#pickRange(since)) await this.#compare([...opened, "a range of days"], since)
      }
      await this.#restore()
    } catch (error) {
      // A control may load another page, which is not a state of this route.
      if (!isUnloaded(error)) throw error
      await this.#reload()
    }
    for (const control of inner) await this.#visit([...trail, control])
  }

  /** Tells whether the last press showed something new on this route. */
  async #follow(trail) {
    const pathnames = () => String(this.sides.map(({ page }) => new URL(page.url()).pathname))
    const start = pathnames()
    let previous
    for (const [depth, { path }] of trail.entries()) {
      previous = await this.#outlines()
      await this.#onBoth(async (side) => {
        await side.call("mark", depth)
        await side.call("press", path)
        await side.settle()
      })
    }
    const now = await this.#outlines()
    return pathnames() === start && now !== previous && now !== this.#outlinesAtRest
  }

  #compare(opened, since) {
    return this.comparison.compare({ route: this.#route, width: this.#width, opened, since })
  }

  async #pickRange(since) {
    let picked = false
    for (const index of RANGE_OF_DAYS) {
      const pressed = await this.#onBoth((side) => side.call("pressDay", since, index))
      if (!pressed.includes(true)) break
      picked = true
      await this.#onBoth((side) => side.settle())
    }
    return picked
  }

  /** Closing is much quicker than loading the route again, so it is tried first. */
  async #restore() {
    await this.#onBoth((side) => side.call("pressBack"))
    for (let presses = 0; presses <= MAX_DEPTH; presses++) {
      if ((await this.#outlines()) === this.#outlinesAtRest) return
      if (presses === MAX_DEPTH) break
      await this.#onBoth(async (side) => {
        await side.page.keyboard.press("Escape")
        await side.settle()
      })
    }
    await this.#reload()
  }

  async #reload() {
    await this.#reset()
    this.#outlinesAtRest = await this.#outlines()
  }
}
