import { copyFileSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { pathToFileURL } from "node:url"
import { gzipSync } from "node:zlib"
import * as XLSX from "@e965/xlsx"
import { parquetWriteBuffer } from "hyparquet-writer"
import { afterAll, expect, it } from "vitest"
import { garch, prices, root, scratchFolder } from "../cli/harness.js"
import { launch, visit } from "./chromium.js"

const file = scratchFolder()
// Alone in a folder, the page has nothing else to lean on.
copyFileSync(join(root, "dist/garch.html"), file("garch.html"))
const url = pathToFileURL(file("garch.html")).href

const rows = readFileSync(prices, "utf8")
  .split("\n")
  .slice(1, 400)
  .map((line) => line.split(","))
  .map(([date, open, , , close]) => [date, Number(open), Number(close)])
const csv = (header, body) => [header, ...body].join("\n")
const closes = rows.map(([date, , close]) => [date, close])
const short = file("short.csv", csv("Date,Close", closes))

const browser = await launch()
afterAll(() => browser.close())

const settled = async (page) => {
  await page.waitForSelector("body:is([data-state=done], [data-state=problem])", { timeout: 100_000 })
  return page.getAttribute("body", "data-state")
}

const openWith = async (path, width?) => {
  const opened = await visit(browser, url, width)
  await opened.page.setInputFiles("#file", path)
  return opened
}

/** The report's document, once there is one. */
const reportOf = async (page) => {
  expect(await settled(page), await page.textContent("#question")).toBe("done")
  return page.getAttribute("#report", "srcdoc")
}

const choicesOf = async (page) => {
  expect(await settled(page)).toBe("problem")
  return page.locator("#choices button").allTextContents()
}

const type = async (page, name, text) => {
  await page.fill(`[name=${name}]`, text)
  await page.press(`[name=${name}]`, "Tab")
}

const outlook = (html) => /<p class="outlook">(.*?)<\/p>/.exec(html)[1]
const fromCommand = async (...args) => (await garch(["report", ...args, "--workers", 1, "--output", "-"])).stdout
const expected = outlook(await fromCommand(short))

it("makes the command line's report from a dropped file, fits a phone, saves it, and requests nothing", async () => {
  const { page, requests, problems } = await visit(browser, url, 360)
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([text], "short.csv"))
      return transfer
    },
    readFileSync(short, "utf8")
  )
  await page.dispatchEvent("h1", "drop", { dataTransfer })
  const html = await reportOf(page)
  expect(outlook(html)).toBe(expected)
  expect(html).toContain("(see “The column holds”)")
  await page.frameLocator("#report").getByText("Made with effect-garch").waitFor()
  await page.waitForFunction(() => {
    const frame = document.querySelector("iframe")
    return frame.clientHeight > 2000 && frame.contentDocument.documentElement.scrollHeight === frame.clientHeight
  })
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360)

  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")])
  expect(download.suggestedFilename()).toBe("short-report.html")
  expect(readFileSync(await download.path(), "utf8")).toBe(html)
  expect({ requests: requests.filter((each) => !each.startsWith("blob:")), problems }).toEqual({
    requests: [url],
    problems: []
  })
})

it("follows its controls for column, model, horizon and position", async () => {
  const path = file("bars.csv", csv("Date,Open,Close", rows))
  const { page } = await openWith(path)
  await reportOf(page)
  expect(await page.inputValue("[name=column]")).toBe("Close")
  await page.selectOption("[name=column]", "Open")
  await page.selectOption("[name=model]", "auto")
  await type(page, "horizon", "7")
  await type(page, "position", "-250,000")
  const html = await reportOf(page)
  const flags = ["--column", "Open", "--model", "auto", "--horizon", 7, "--position=-250000"]
  expect(outlook(html)).toBe(outlook(await fromCommand(path, ...flags)))
  expect(html).toContain("7 trading days")

  await type(page, "horizon", "soon")
  expect(await choicesOf(page)).toEqual([])
  expect(await page.innerText("#question")).toContain("“Horizon” must be")
  expect(await page.isVisible("#report, #save >> visible=true")).toBe(false)
})

it("shows progress from a worker, and drops that work for a newer file", async () => {
  const { page } = await openWith(prices)
  await page.getByText(/Backtesting: \d+ of \d+ refits/).waitFor({ timeout: 100_000 })
  const [worker] = page.workers()
  await Promise.all([worker.waitForEvent("close"), page.setInputFiles("#file", short)])
  expect(outlook(await reportOf(page))).toBe(expected)
})

it("forbids connections, in the page and in its worker", async () => {
  const { page } = await openWith(short)
  await reportOf(page)
  // Without the policy a data URL is always fetched.
  const tryFetch = () =>
    fetch("data:,").then(
      () => "fetched",
      () => "refused"
    )
  expect([await page.evaluate(tryFetch), await page.workers()[0].evaluate(tryFetch)]).toEqual(["refused", "refused"])
})

const workbook = (bookType, ...names) => {
  const book = XLSX.utils.book_new()
  for (const name of names)
    XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet([["Date", "Close"], ...closes]), name)
  return XLSX.write(book, { type: "buffer", bookType })
}

const columnData = ["Date", "Close"].map((name, i) => ({ name, data: closes.map((row) => row[i]) }))

it.each([
  ["a.xlsx", workbook("xlsx", "Prices")],
  ["a.xls", workbook("xls", "Prices")],
  ["a.parquet", new Uint8Array(parquetWriteBuffer({ columnData }))],
  ["a.csv.gz", gzipSync(readFileSync(short))]
])("reads %s", async (name, bytes) => {
  const { page, problems } = await openWith(file(name, bytes))
  expect(outlook(await reportOf(page))).toBe(expected)
  expect(problems).toEqual([])
})

const MARKUP = "<img src=x onerror=alert(1)>"

it.each([
  ["sheet", "two.xlsx", workbook("xlsx", "A", MARKUP), ["A", MARKUP]],
  ["column", "panel.csv", csv(`Date,IBM,${MARKUP}`, rows), ["IBM", MARKUP]],
  [
    "duplicates",
    "twice.csv",
    csv("Date,Close", [[closes[0][0], 1400], ...closes]),
    ["The first in the file", "The last in the file"]
  ]
])("offers the choice of %s as text, and forgets it for the next file", async (control, name, content, choices) => {
  const { page, problems } = await openWith(file(name, content))
  expect(await choicesOf(page)).toEqual(choices)
  expect(await page.innerText("#question")).not.toContain("--")
  await page.locator("#choices button").last().click()
  expect(outlook(await reportOf(page))).toBe(expected)
  expect(await page.locator("img").count()).toBe(0)
  expect(await page.frameLocator("#report").locator("img, script").count()).toBe(0)
  await page.setInputFiles("#file", short)
  await reportOf(page)
  expect(await page.inputValue(`[name=${control}]`)).toBe(control === "column" ? "Close" : "")
  expect(problems).toEqual([])
})
