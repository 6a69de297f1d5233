import { copyFileSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { pathToFileURL } from "node:url"
import { gzipSync } from "node:zlib"
import * as XLSX from "@e965/xlsx"
import { parquetWriteBuffer } from "hyparquet-writer"
import { afterAll, afterEach, expect, it } from "vitest"
import { simulate, weekdays } from "../../packages/portfolio/test/support.js"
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
afterEach(() => Promise.all(browser.contexts().map((context) => context.close())))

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
const fromCommand = async (...args) => {
  const model = args.includes("--model") ? [] : ["--model", "auto"]
  return (await garch(["report", ...args, ...model, "--workers", 1, "--output", "-"])).stdout
}
/** Every number in a report's text. Its words differ where they name a control in place of a flag. */
const numbersIn = (html) => html.replace(/<(style|svg)[\s\S]*?<\/\1>|<[^>]*>|&#?\w+;/g, " ").match(/-?\d[\d,.]*\d|\d/g)
const expectSameAsCommand = async (page, ...args) =>
  expect(numbersIn(await reportOf(page))).toEqual(numbersIn(await fromCommand(...args)))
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
  expect(await page.isDisabled("[name=ar]")).toBe(true)
  await page.selectOption("[name=model]", "gjr")
  await page.click("text=More on the model")
  await type(page, "ar", "1")
  await type(page, "horizon", "7")
  await type(page, "position", "-250,000")
  const html = await reportOf(page)
  const flags = ["--column", "Open", "--model", "gjr", "--ar", 1, "--horizon", 7, "--position=-250000"]
  expect(outlook(html)).toBe(outlook(await fromCommand(path, ...flags)))
  expect(html).toContain("7 trading days")

  // The lag stays in its control, and is not sent to the model that would refuse it.
  await page.selectOption("[name=model]", "auto")
  await reportOf(page)

  await type(page, "horizon", "soon")
  expect(await choicesOf(page)).toEqual([])
  expect(await page.innerText("#question")).toContain("“Horizon” must be")
  expect(await page.isVisible("#report, #save >> visible=true")).toBe(false)
  await type(page, "horizon", "3")
  expect(await reportOf(page)).toContain("3 trading days")
})

it("shows progress from a worker, and drops that work with its file", async () => {
  const { page } = await openWith(prices)
  await page.getByText(/Backtesting: \d+ of \d+ refits/).waitFor({ timeout: 100_000 })
  const [worker] = page.workers()
  await Promise.all([worker.waitForEvent("close"), page.click("#remove-all")])
  await page.setInputFiles("#file", short)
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
  ["column", "panel.csv", csv(`Date,IBM,${MARKUP}`, rows), ["All, as a portfolio", "IBM", MARKUP]],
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
  await page.setInputFiles("#file", { name, mimeType: "text/csv", buffer: readFileSync(short) })
  await reportOf(page)
  expect(await page.inputValue(`[name=${control}]`)).toBe(control === "column" ? "Close" : "")
  expect(problems).toEqual([])
})

it("asks what 250.000 means, and takes it for thousands in a German browser", async () => {
  const { page } = await openWith(short)
  await type(page, "position", "250.000")
  expect(await choicesOf(page)).toEqual(["250", "250,000 (250 thousand)"])
  await page.locator("#choices button").last().press("Enter")
  await expectSameAsCommand(page, short, "--position", 250_000)

  const german = await browser.newPage({ locale: "de-DE" })
  await german.goto(url)
  await type(german, "position", "250.000")
  expect(await german.innerText("[name=position] + output")).toBe("Read as 250,000 (250 thousand), long")
  await german.setInputFiles("#file", short)
  expect(await reportOf(german)).toBe(await reportOf(page))
})

const rolesOf = (page) => page.locator("#files select").evaluateAll((selects) => selects.map(({ value }) => value))

it("loads samples that say they are made up, and drops them for a real file", async () => {
  const { page, problems } = await visit(browser, url, 390)
  for (const [id, role, text] of [
    ["#sample-stock", "events", "Scheduled events"],
    ["#sample-portfolio", "holdings", "Contributions"]
  ]) {
    await page.press(id, "Enter")
    const html = await reportOf(page)
    expect(html).toContain(text)
    expect(html).toMatch(/<title>[^<]*Made-up/)
    expect(await rolesOf(page)).toEqual(["prices", role])
    expect(await page.isVisible("#made-up")).toBe(true)
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390)
  }
  await page.setInputFiles("#file", short)
  await expectSameAsCommand(page, short)
  expect(await page.isVisible("#made-up")).toBe(false)
  expect(problems).toEqual([])
})

const dates = weekdays(560)
const levels = simulate({ days: 560 }).map(({ returns }) => {
  let price = 100
  return returns.map((value) => {
    price *= Math.exp(value / 100)
    return price.toFixed(3)
  })
})
const priceFile = (name, header, columns) =>
  file(
    name,
    csv(
      `Date,${header}`,
      dates.map((date, t) => [date, ...columns.map((column) => column[t])])
    )
  )
const [ibm, ko] = ["IBM", "KO"].map((name, i) => priceFile(`${name}.csv`, "Close", [levels[i]]))
const held = file("broker.csv", "Symbol,Quantity,Market Value\nIBM,100,\nKO,-20,\nCash,--,500")
const earnings = file(
  "dates.csv",
  csv(
    "Symbol,Date",
    weekdays(640).flatMap((date, t) => (t % 31 === 4 ? `${t % 2 ? "IBM" : "KO"},${date}` : []))
  )
)

it("follows files that come and go one at a time, with the command line's numbers at each step", async () => {
  const { page, problems } = await openWith(earnings)
  expect(await choicesOf(page)).toEqual([])
  await page.setInputFiles("#file", ibm)
  await expectSameAsCommand(page, ibm, "--events", earnings)
  await page.setInputFiles("#file", held)
  await choicesOf(page)
  expect(await page.innerText("#question")).toContain('The holdings name "KO"')
  expect(await page.getAttribute("#report", "srcdoc")).toBe(null)
  await page.setInputFiles("#file", ko)
  await expectSameAsCommand(page, ibm, ko, "--weights", held, "--events", earnings)
  expect(await rolesOf(page)).toEqual(["events", "prices", "holdings", "prices"])

  await page.getByLabel("Remove broker.csv").press("Enter")
  await page.getByLabel("What dates.csv holds").selectOption("holidays")
  await expectSameAsCommand(page, ibm, ko, "--weights", "equal", "--holidays", earnings)
  expect(await page.innerText("#status")).toContain("equal weights")
  await page.click("#remove-all")
  expect(await page.getAttribute("#report", "srcdoc")).toBe(null)
  expect(await page.isVisible("#save")).toBe(false)
  expect(problems).toEqual([])
})

it("takes a panel with typed weights, with holdings, or for one of its columns", async () => {
  const panel = priceFile("three.csv", `IBM,KO,${MARKUP}`, levels)
  const { page, problems } = await openWith([panel, earnings])
  await choicesOf(page)
  await page.selectOption("[name=weights]", "typed")
  await page.fill("[data-asset=IBM]", "62,5")
  await page.fill("[data-asset=KO]", "37.5%")
  await page.keyboard.press("Enter")
  await expectSameAsCommand(page, panel, "--weights", "IBM=0.625,KO=0.375", "--events", earnings)
  expect(await page.innerText("#typed")).toContain(MARKUP)

  await page.setInputFiles("#file", held)
  await expectSameAsCommand(page, panel, "--weights", held, "--events", earnings)
  expect(await page.isVisible("#typed")).toBe(false)
  await page.selectOption("[name=column]", "KO")
  await expectSameAsCommand(page, panel, "--column", "KO", "--events", earnings)
  expect(await page.innerText("#status")).toContain("The holdings were not used")
  expect(problems).toEqual([])
})

it("takes the VIX for the series while it is alone, and then for implied volatility", async () => {
  const vix = priceFile("vix.csv", "Close", [levels[2]])
  const { page } = await openWith(vix)
  await expectSameAsCommand(page, vix)
  await page.setInputFiles("#file", ibm)
  await expectSameAsCommand(page, ibm, "--implied-volatility", vix)
})

it("follows the report's contents and opens its folds, in the page and in the saved file", async () => {
  const { page } = await openWith(ibm, 390)
  await reportOf(page)
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")])
  await download.saveAs(file("saved.html"))
  const { page: saved } = await visit(browser, pathToFileURL(file("saved.html")).href, 390)

  for (const report of [page.frameLocator("#report"), saved]) {
    await report.locator("nav a").first().waitFor()
    const links = await report.locator("nav a").all()
    expect(links.length).toBeGreaterThan(3)
    for (const link of links) {
      await link.press("Enter")
      const { y } = await report.locator(await link.getAttribute("href")).boundingBox()
      expect(y, await link.innerText()).toSatisfy((top) => top > -2 && top < 800)
    }
    for (const summary of await report.locator("details > summary").all()) await summary.press("Enter")
  }
  await page.waitForFunction(() => {
    const frame = document.querySelector("iframe")
    return frame.contentDocument.documentElement.scrollHeight === frame.clientHeight
  })
  expect(page.frames().map((frame) => frame.url())).toEqual([url, "about:srcdoc"])
})
