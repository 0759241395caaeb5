import { execSync } from "node:child_process"
import fs from "node:fs"
import path from "node:path"
import { chromium } from "playwright-core"

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"]
/** Chromium without its windows and toolbars, where a new page takes a tenth of the time. */
const SHELL_NAMES = ["chromium-headless-shell", "chrome-headless-shell"]
const INSTALLED = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
]

const APT_INSTALL = "apt-get install -y -qq chromium"

function find(names = NAMES) {
  if (process.env.CHROMIUM) return process.env.CHROMIUM
  const folders = (process.env.PATH ?? "").split(path.delimiter)
  const onPath = names.flatMap((name) => folders.map((folder) => path.join(folder, name)))
  return [...onPath, ...INSTALLED, chromium.executablePath()].find((file) => fs.existsSync(file))
}

/** Finds Chromium or obtains it: Debian's packages as root, and Playwright's build otherwise. */
export function setup() {
  if (find()) return
  const hasApt = process.getuid?.() === 0 && fs.existsSync("/usr/bin/apt-get")
  const command = hasApt
    ? `apt-get update -qq && (${APT_INSTALL} chromium-headless-shell || ${APT_INSTALL})`
    : "npx playwright-core install chromium"
  console.log(`Chromium was not found. Running: ${command}`)
  execSync(command, {
    stdio: "inherit",
    env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
  })
  if (!find()) throw new Error("Chromium could not be obtained. Set CHROMIUM to its path.")
}

function launchFirstOf(names, flags = []) {
  setup()
  const args = ["--disable-gpu", "--disable-quic", ...flags]
  return chromium.launch({ executablePath: find(names), args })
}

/** The whole browser, as users have it. */
export const launch = () => launchFirstOf(NAMES)

/** An animated image would keep an idle page drawing. This flag replaces Playwright's, which asks for a mouse. */
const STILL_IMAGES =
  "--blink-settings=imageAnimationPolicy=2,primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4"

/** The headless shell where it is installed, for checks that time nothing. */
export const launchShell = () => launchFirstOf([...SHELL_NAMES, ...NAMES], [STILL_IMAGES])

let shared

/** One browser for all the test files that a process runs. It ends with the process. */
export async function sharedBrowser() {
  if (!shared?.isConnected()) shared = await launchShell()
  return shared
}
