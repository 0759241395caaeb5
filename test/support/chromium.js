import { execSync } from "node:child_process"
import fs from "node:fs"
import path from "node:path"
import { chromium } from "playwright-core"

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"]
const INSTALLED = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
]

function find() {
  if (process.env.CHROMIUM) return process.env.CHROMIUM
  const folders = (process.env.PATH ?? "").split(path.delimiter)
  const onPath = NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name)))
  return [...onPath, ...INSTALLED, chromium.executablePath()].find((file) => fs.existsSync(file))
}

/** Finds Chromium or obtains it: Debian's package as root, and Playwright's build otherwise. */
export function setup() {
  if (find()) return
  const hasApt = process.getuid?.() === 0 && fs.existsSync("/usr/bin/apt-get")
  const command = hasApt
    ? "apt-get update -qq && apt-get install -y -qq chromium"
    : "npx playwright-core install chromium"
  console.log(`Chromium was not found. Running: ${command}`)
  execSync(command, {
    stdio: "inherit",
    env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
  })
  if (!find()) throw new Error("Chromium could not be obtained. Set CHROMIUM to its path.")
}

export function launch() {
  setup()
  return chromium.launch({ executablePath: find(), args: ["--disable-gpu", "--disable-quic"] })
}
