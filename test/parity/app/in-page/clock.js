/** Runs in the page: time moves only when asked to, and random numbers follow from the time. */
export function installClock(parity) {
  const START = Date.parse("2025-06-18T12:00:00Z")
  const realFrame = requestAnimationFrame.bind(window)
  const timers = new Map()
  let elapsed = 0
  let lastId = 0
  let seed = 1

  const now = () => START + elapsed
  Date.now = now
  window.Date = new Proxy(Date, {
    construct: (Real, values, as) => Reflect.construct(Real, values.length ? values : [now()], as),
    apply: (Real) => new Real(now()).toString(),
  })
  performance.now = () => elapsed
  if (window.Temporal) {
    const zoned = (zone = "UTC") => Temporal.Now.instant().toZonedDateTimeISO(zone)
    Object.assign(Temporal.Now, {
      instant: () => Temporal.Instant.fromEpochMilliseconds(now()),
      zonedDateTimeISO: zoned,
      plainDateTimeISO: (zone) => zoned(zone).toPlainDateTime(),
      plainDateISO: (zone) => zoned(zone).toPlainDate(),
      plainTimeISO: (zone) => zoned(zone).toPlainTime(),
    })
  }

  function schedule(run, delay, repeats) {
    const wait = Number(delay) || 0
    timers.set(++lastId, { run, due: elapsed + wait, wait, repeats })
    return lastId
  }
  window.setTimeout = (run, delay, ...values) => schedule(() => run(...values), delay)
  window.setInterval = (run, delay, ...values) => schedule(() => run(...values), delay, true)
  window.requestAnimationFrame = (run) => schedule(() => run(elapsed))
  window.requestIdleCallback = (run) => schedule(() => run({ timeRemaining: () => 50 }))
  for (const name of [
    "clearTimeout",
    "clearInterval",
    "cancelAnimationFrame",
    "cancelIdleCallback",
  ])
    window[name] = (id) => void timers.delete(id)

  // Mulberry32.
  Math.random = () => {
    seed = (seed + 0x6d2b79f5) | 0
    let mixed = Math.imul(seed ^ (seed >>> 15), seed | 1)
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61)
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32
  }
  crypto.getRandomValues = (array) => {
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength)
    for (const at of bytes.keys()) bytes[at] = Math.random() * 256
    return array
  }
  crypto.randomUUID = () =>
    "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replace(/x/g, () =>
      Math.floor(Math.random() * 16).toString(16),
    )

  /** Runs each timer that falls due, once. Tells whether there was any. */
  parity.advanceClock = async (step) => {
    elapsed += step
    // A stray draw in one app must not shift all its later numbers.
    seed = elapsed
    const due = [...timers].filter(([, timer]) => timer.due <= elapsed)
    for (const [id, timer] of due.sort(([, a], [, b]) => a.due - b.due)) {
      if (!timers.has(id)) continue
      if (timer.repeats) timer.due = elapsed + timer.wait
      else timers.delete(id)
      try {
        timer.run()
      } catch (error) {
        reportError(error)
      }
      await undefined
    }
    return due.length > 0
  }

  /** Ends each animation, and holds an endless one at its start. Tells whether any ended. */
  parity.settleAnimations = () => {
    let ended = false
    for (const animation of document.getAnimations()) {
      if (animation.playState !== "running" || animation.timeline !== document.timeline) continue
      if (animation.playbackRate && Number.isFinite(animation.effect.getComputedTiming().endTime)) {
        animation.finish()
        ended = true
      } else {
        animation.pause()
        animation.currentTime = 0
      }
    }
    return ended
  }

  let mutated = false
  new MutationObserver(() => {
    mutated = true
  }).observe(document, { subtree: true, childList: true, attributes: true, characterData: true })

  const nextTask = () => scheduler.postTask(() => {}, { priority: "background" })

  /** Lets observers, animation events and queued renders run. Tells whether the page changed. */
  parity.nextFrame = async () => {
    parity.addOwnRules()
    await nextTask()
    parity.settleAnimations()
    mutated = false
    await document.fonts.ready
    await new Promise(realFrame)
    await nextTask()
    return parity.settleAnimations() || mutated
  }
}
