/** A real browser: the one that `CHROMIUM_PATH` names, or else the first Chromium on the PATH. */
import { existsSync } from "node:fs"
import { delimiter, join } from "node:path"
import { chromium } from "playwright-core"

const findChromium = () => {
  const folders = (process.env.PATH ?? "").split(delimiter)
  const onPath = ["chromium", "chromium-browser"].flatMap((name) => folders.map((folder) => join(folder, name)))
  const path = process.env.CHROMIUM_PATH ?? onPath.find((candidate) => existsSync(candidate))
  if (path === undefined) throw new Error("Chromium is not on the PATH. Install it, or set CHROMIUM_PATH.")
  return path
}

/** Without these Chromium calls home as it starts. */
const offline = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run"
]

export const launch = () => chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", ...offline] })

/** Opens a URL in a new page, and records every request, and every error or warning of the page or its console. */
export const visit = async (browser, url, width = 1280) => {
  const page = await browser.newPage({ viewport: { width, height: 800 } })
  const requests = []
  const problems = []
  page.on("request", (request) => requests.push(request.url()))
  page.on("pageerror", (error) => problems.push(error.message))
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && problems.push(message.text()))
  await page.goto(url)
  return { page, requests, problems }
}
