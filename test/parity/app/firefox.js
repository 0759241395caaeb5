// Drives a stock Firefox over WebDriver BiDi. Playwright needs its own build of Firefox, and its BiDi
// mode sends commands that Firefox ESR does not know.
import { EventEmitter, once } from "node:events"
import fs from "node:fs"
import os from "node:os"
import path from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import bundle from "playwright-core/lib/utilsBundle"
import { start } from "../../hosts/support/processes.js"

const PATIENCE = 120_000
const KEYS = { Escape: "\uE00C" }
const SCHEME = "layout.css.prefers-color-scheme.content-override"
const SCHEMES = { dark: 0, light: 1 }

function find() {
  const folders = (process.env.PATH ?? "").split(path.delimiter)
  const onPath = ["firefox-esr", "firefox"].flatMap((name) =>
    folders.map((folder) => path.join(folder, name)),
  )
  const candidates = process.env.FIREFOX ? [process.env.FIREFOX] : onPath
  const file = candidates.find((each) => fs.existsSync(each))
  if (!file)
    throw new Error("Firefox was not found. Install firefox-esr, or set FIREFOX to its path.")
  return file
}

function preferencesOf(proxy) {
  const { hostname, port } = new URL(proxy.server)
  return {
    "network.proxy.type": 1,
    "network.proxy.http": hostname,
    "network.proxy.http_port": Number(port),
    "network.proxy.ssl": hostname,
    "network.proxy.ssl_port": Number(port),
    "network.proxy.no_proxies_on": proxy.bypass.replace("<-loopback>,", ""),
    "network.proxy.allow_hijacking_localhost": true,
    "network.proxy.allow_bypass": false,
    "network.proxy.failover_direct": false,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "network.trr.mode": 5,
    "dom.serviceWorkers.enabled": false,
    "intl.accept_languages": "en-US",
    [SCHEME]: SCHEMES.light,
  }
}

/** The part of Playwright's page that the comparison uses. */
class Page extends EventEmitter {
  #socket
  #calls = new Map()
  #lastId = 0
  #context
  #window
  #url = "about:blank"
  #statuses = new Map()

  async connect(address) {
    this.#socket = new bundle.ws(`${address}/session`)
    this.#socket.on("message", (text) => this.#receive(JSON.parse(text)))
    await once(this.#socket, "open")
    await this.#send("session.new", {
      capabilities: { alwaysMatch: { unhandledPromptBehavior: "dismiss" } },
    })
    const firstOf = async (scope) =>
      (await this.#send("browsingContext.getTree", scope)).contexts[0].context
    this.#window = await firstOf({ "moz:scope": "chrome" })
    this.#context = (await this.#send("browsingContext.create", { type: "tab" })).context
    const events = [
      "network.beforeRequestSent",
      "network.responseCompleted",
      "network.fetchError",
      "browsingContext",
    ]
    await this.#send("session.subscribe", { events, contexts: [this.#context] })
  }

  #send(method, params) {
    const id = ++this.#lastId
    return new Promise((resolve, reject) => {
      const timer = setTimeout(
        () => reject(new Error(`Firefox did not answer ${method}.`)),
        PATIENCE,
      ).unref()
      this.#calls.set(id, ({ type, result, error, message }) => {
        clearTimeout(timer)
        this.#calls.delete(id)
        if (type === "error") reject(new Error(`${error}: ${message}`))
        else resolve(result)
      })
      this.#socket.send(JSON.stringify({ id, method, params }))
    })
  }

  #receive(message) {
    const { id, method, params } = message
    if (!method) this.#calls.get(id)?.(message)
    else if (method === "network.beforeRequestSent") this.emit("request", params.request.request)
    else if (method.startsWith("network.")) {
      if (params.navigation) this.#statuses.set(params.navigation, params.response?.status)
      this.emit("requestfinished", params.request.request)
    } else if (params.context === this.#context && /Committed|Updated|Navigated/.test(method))
      this.#url = params.url
  }

  async #run(expression, context) {
    const { result, exceptionDetails } = await this.#send("script.evaluate", {
      expression,
      target: { context },
      awaitPromise: true,
    })
    if (exceptionDetails) throw new Error(exceptionDetails.text)
    return result.value
  }

  async evaluate(code, value) {
    const call = typeof code === "string" ? code : `(${code})(${JSON.stringify(value)})`
    return JSON.parse(
      await this.#run(`(async () => JSON.stringify((await ${call}) ?? null))()`, this.#context),
    )
  }

  addInitScript(code) {
    return this.#send("script.addPreloadScript", {
      functionDeclaration: `() => {${code}}`,
      contexts: [this.#context],
    })
  }

  async goto(target) {
    const { navigation, url } = await this.#send("browsingContext.navigate", {
      context: this.#context,
      url: target,
      wait: "complete",
    })
    const status = this.#statuses.get(navigation) ?? 200
    return { ok: () => status < 400, status: () => status, url: () => url }
  }

  url() {
    return this.#url
  }

  async waitForLoadState() {
    const state = () => this.evaluate("document.readyState").catch(() => {})
    for (let tries = 0; tries < 300 && (await state()) !== "complete"; tries++) await sleep(100)
  }

  setViewportSize(viewport) {
    return this.#send("browsingContext.setViewport", { context: this.#context, viewport })
  }

  /** BiDi has no command for it here, so the browser's own window sets the preference. */
  async emulateMedia({ colorScheme }) {
    await this.#run(`Services.prefs.setIntPref("${SCHEME}", ${SCHEMES[colorScheme]})`, this.#window)
    for (let tries = 0; tries < 100; tries++) {
      if (await this.evaluate(`matchMedia("(prefers-color-scheme: ${colorScheme})").matches`))
        return
      await sleep(50)
    }
    throw new Error(`Firefox did not take the ${colorScheme} colour scheme.`)
  }

  context() {
    return { clearCookies: () => this.#send("storage.deleteCookies", {}) }
  }

  keyboard = {
    press: (key) => {
      const actions = ["keyDown", "keyUp"].map((type) => ({ type, value: KEYS[key] }))
      return this.#send("input.performActions", {
        context: this.#context,
        actions: [{ type: "key", id: "keyboard", actions }],
      })
    },
  }
}

/** Each page has a Firefox of its own, so that neither is a throttled tab in the background. */
export function launch() {
  const file = find()
  const stops = []
  return {
    async newPage({ proxy, timezoneId }) {
      const profile = fs.mkdtempSync(path.join(os.tmpdir(), "parity-firefox-"))
      const lines = Object.entries(preferencesOf(proxy)).map(
        ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
      )
      fs.writeFileSync(path.join(profile, "user.js"), lines.join(""))
      const flags = [
        "--headless",
        "--no-remote",
        "--remote-allow-system-access",
        "--remote-debugging-port=0",
      ]
      const firefox = start(file, [...flags, "--profile", profile, "about:blank"], {
        env: { TZ: timezoneId },
      })
      stops.push(async () => {
        await firefox.stop()
        fs.rmSync(profile, { recursive: true, force: true, maxRetries: 5 })
      })
      // Firefox is ended on exit, which a signal would skip.
      for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(130))
      const page = new Page()
      await page.connect((await firefox.waitFor(/BiDi listening on (ws:\S+)\s/))[1])
      return page
    },
    close: () => Promise.all(stops.map((stop) => stop())),
  }
}
