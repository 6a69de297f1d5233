import { readFileSync } from "node:fs"
import { pathToFileURL } from "node:url"
import { afterAll, describe, expect, it } from "vitest"
import { garchJson, prices, scratchFolder } from "../cli/harness.js"
import { launch, visit } from "./chromium.js"

const file = scratchFolder()
const HOSTILE = "<script>console.error(document.title=1)</script><img/src=missing.png>"

const closes = readFileSync(prices, "utf8")
  .split("\n")
  .slice(1, 800)
  .map((line) => Number(line.split(",")[4]))
const tinyReturns = closes.slice(1).map((close, t) => Math.log(close / closes[t]) / 1000)

const cases = {
  "daily prices": [prices, "--refit-every", 250],
  "tiny undated returns under a name that is markup": [
    file("b.csv", [HOSTILE, ...tinyReturns].join("\n")),
    "--model",
    "gjr"
  ]
}

const browser = await launch()
afterAll(() => browser.close())

/** Runs in the page: for each chart on show, its size, its marks, and its labels' size and faults. */
const measureCharts = () =>
  Array.from(document.querySelectorAll("svg"))
    .filter((svg) => svg.checkVisibility())
    .map((svg) => {
      const { width } = svg.getBoundingClientRect()
      const labels = Array.from(svg.querySelectorAll("text"))
      const boxes = labels.map((label) => label.getBoundingClientRect())
      const meet = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
      const isSpoilt = (box) => box.left < 0 || box.right > innerWidth || boxes.some((other) => meet(box, other))
      const marks = svg.querySelectorAll("[aria-label=line], [aria-label=dot], [aria-label=rule]")
      return {
        width,
        markedShare: Math.max(...Array.from(marks, (mark) => mark.getBoundingClientRect().width)) / width,
        textSize: Number.parseFloat(getComputedStyle(labels[0]).fontSize) * svg.getScreenCTM().a,
        spoiltLabels: labels.filter((_, i) => isSpoilt(boxes[i])).map((label) => label.textContent)
      }
    })

describe.each(Object.entries(cases))("the report on %s", async (name, args) => {
  const url = pathToFileURL(file(`${name}.html`)).href
  const result = await garchJson(["report", ...args, "--workers", 1, "--output", file(`${name}.html`)])

  it.each([1280, 680, 360])("is drawn legibly at %d pixels, with no error and no request", async (width) => {
    const { page, requests, problems } = await visit(browser, url, width)
    expect(await page.evaluate(measureCharts)).toHaveLength(4)
    for (const summary of await page.locator("summary").all()) await summary.click()
    const charts = await page.evaluate(measureCharts)
    expect(charts).toHaveLength(14)
    for (const chart of charts) {
      expect(chart.width).toBeGreaterThan(300)
      expect(chart.markedShare).toBeGreaterThan(0.6)
      expect(chart.textSize).toBeGreaterThan(10.5)
      expect(chart.spoiltLabels).toEqual([])
    }
    expect(await page.locator("#backtest .breaches circle:visible").count()).toBe(result.backtest.evaluation.breaches)
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width)
    const isCut = (boxes) => boxes.some((box) => box.scrollWidth > box.clientWidth)
    expect(await page.locator(".table").evaluateAll(isCut)).toBe(false)
    expect({ requests, problems }).toEqual({ requests: [url], problems: [] })
  })

  it("shows the column's name as text", async () => {
    const { page } = await visit(browser, url)
    const { column } = result.forecast.fit.data
    expect(column).toBe(name === "daily prices" ? "adjclose" : HOSTILE)
    expect(await page.locator(".masthead").innerText()).toContain(column)
    expect(await page.title()).toContain(column)
    expect(await page.locator("script, img").count()).toBe(0)
  })

  it("is short on a phone, and opens a folded section from the contents", async () => {
    const { page } = await visit(browser, url, 390)
    expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBeLessThan(7000)
    expect(await page.isVisible("#residuals")).toBe(false)
    await page.click("nav >> text=Residuals")
    await page.locator("#residuals").waitFor()
    const heading = await page.locator("summary", { hasText: "Residuals" }).boundingBox()
    expect(heading.y).toBeGreaterThanOrEqual(0)
    expect(heading.y).toBeLessThan(50)
  })

  it("prints all on a few pages, folded sections too, with the wide charts even from a phone", async () => {
    const { page } = await visit(browser, url, 360)
    await page.emulateMedia({ media: "print" })
    expect(await page.locator(".wide:visible").count()).toBe(5)
    expect(await page.evaluate(measureCharts)).toHaveLength(14)
    const sheets = (await page.pdf({ format: "A4" })).toString("latin1").match(/\/Type \/Page\b/g)
    expect(sheets.length).toBeLessThanOrEqual(8)
  })
})
