// Client-side navigation with proof, for the comparison of two apps and for the benchmark.
import { randomUUID } from "node:crypto"
import { setTimeout as sleep } from "node:timers/promises"

const PATIENCE = 20_000
/** Rounds of settling that pass in any case, however slow the machine is. */
const LEAST_ROUNDS = 3

/** Runs in the page: asks the app's router for a URL, and tells by which means. */
function push(url) {
  const { pathname, search, hash } = new URL(url)
  const href = pathname + search + hash
  const vue = document.querySelector("[data-v-app], #__nuxt")?.__vue_app__
  const routers = {
    "Next.js": window.next?.router,
    "TanStack Router": window.__TSR_ROUTER__?.history,
    "Vue Router": vue?.config.globalProperties.$router,
  }
  for (const [name, router] of Object.entries(routers)) {
    if (!router?.push) continue
    router.push(href)
    return name
  }

  /** A click that no router takes is cancelled, as it would load a document. */
  function isTaken(link) {
    let taken = false
    const last = (event) => {
      taken = event.defaultPrevented
      event.preventDefault()
    }
    addEventListener("click", last)
    link.click()
    removeEventListener("click", last)
    return taken
  }
  const existing = [...document.links].find((a) => a.href === url && !a.target && !a.download)
  if (existing && isTaken(existing)) return "a link"
  const added = Object.assign(document.createElement("a"), { href: url })
  // SvelteKit ignores links outside of the document element, and others outside of the body.
  document.body.append(added)
  const taken = isTaken(added)
  added.remove()
  if (taken) return "a link"

  history.pushState(null, "", url)
  dispatchEvent(new PopStateEvent("popstate", { state: null }))
  return "popstate"
}

/** Runs in the page. It goes by key, since an app may add entries of its own. */
function traverse(key) {
  const { committed, finished } = navigation.traverseTo(key)
  for (const promise of [committed, finished]) promise.catch(() => {})
  return "history"
}

/** Runs in the page. Only a document without a token takes the given one. */
function look(token) {
  window.__documentToken ??= token
  const shown = [...document.querySelectorAll("body *")].filter((each) => each.checkVisibility())
  const headings = shown.filter((each) => each.matches("h1, h2, h3"))
  return {
    token: window.__documentToken,
    path: location.pathname + location.search,
    key: navigation.currentEntry.key,
    outline: [shown.map((each) => each.localName), headings.map((each) => each.textContent)].join(),
    text: shown
      .filter((each) => each.childElementCount === 0)
      .map((each) => each.textContent)
      .join(),
  }
}

/** Where a page is: `token` names its document, and `key` its entry in the history. */
export async function placeOf(page) {
  for (let tries = 1; ; tries++) {
    try {
      return await page.evaluate(look, randomUUID())
    } catch (error) {
      // One document is giving way to another.
      if (tries === 5) throw error
      await sleep(200)
      await page.waitForLoadState()
    }
  }
}

function problemOf(from, now, { means, key }) {
  if (now.token !== from.token) return "the document was replaced"
  if (key && now.key !== key) return "the history did not go back"
  if (now.path === from.path) return "the address did not change"
  // No router has answered a bare event, so text that changes by itself must not pass for a route.
  const hasChanged =
    now.outline !== from.outline || (means !== "popstate" && now.text !== from.text)
  return hasChanged ? undefined : "the content did not change"
}

/**
 * Takes each page to its `url`, or to its history entry `key`. `settle` lets time pass for all pages
 * alike. A page's `problem` is undefined only if it has the same document as before, another address
 * and other content.
 */
export async function navigate(targets, settle) {
  const froms = await Promise.all(targets.map(({ page }) => placeOf(page)))
  const allMeans = await Promise.all(
    targets.map(({ page, url, key }) =>
      (key ? page.evaluate(traverse, key) : page.evaluate(push, url)).catch(unlessUnloaded),
    ),
  )
  const deadline = Date.now() + PATIENCE
  for (let round = 1; ; round++) {
    await settle().catch(unlessUnloaded)
    const results = await Promise.all(
      targets.map(async ({ page, key }, at) => {
        const [now, means] = [await placeOf(page), allMeans[at]]
        const problem = problemOf(froms[at], now, { means, key })
        const isFinal = !problem || now.token !== froms[at].token
        return { means, problem, isFinal, path: now.path }
      }),
    )
    const isLate = Date.now() > deadline || allMeans.every((means) => means === "popstate")
    if (results.every(({ isFinal }) => isFinal) || (isLate && round >= LEAST_ROUNDS)) return results
  }
}

/** Whether an error says no more than that the page went to another document. */
export const isUnloaded = ({ message }) =>
  /context was destroyed|__parity is not defined|no such frame|realm|context (?:has been )?discarded|actor.*destroyed|because of a navigation/i.test(
    message,
  )

function unlessUnloaded(error) {
  if (!isUnloaded(error)) throw error
}

export const urlOf = (base, route) => new URL(`${base}/${route.replace(/^\//, "")}`).href
