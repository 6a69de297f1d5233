import { existsSync, readFileSync } from "node:fs"
import { parse } from "csv-parse/sync"
import { describe, expect, it } from "vitest"
import { garch, garchError, garchJson, prices, scratchFolder } from "./harness.js"

const file = scratchFolder()
const recent = [prices, "--from", "2016-01-01", "--workers", 1]
const readCsv = (path) => parse(readFileSync(path), { columns: true })

describe("garch report", () => {
  it("writes a page named after the file, and prints its finding", async () => {
    const { status, stdout } = await garch(["report", ...recent], { cwd: file() })
    expect(status).toBe(0)
    expect(stdout).toMatch(/^Volatility is well above its usual level\. For Monday 20 April 2020/)
    expect(stdout).toMatch(/The backtest [\s\S]*\nWrote sp500-2000-report\.html\n$/)
    expect(readFileSync(file("sp500-2000-report.html"), "utf8")).toContain("sp500-2000.csv: adjclose")
  })

  it("exports the series that it shows, which are those of garch backtest", async () => {
    const outputs = ["--output", file("a.html"), "--export", file("a.csv"), "--export-forecast", file("b.csv")]
    const { forecast, backtest } = await garchJson(["report", ...recent, "--window", 900, ...outputs])
    const alone = await garchJson(["backtest", ...recent, "--window", 900, "--refit-every", 20])
    expect(backtest.forecasts.map(({ rivals: _, ...day }) => day)).toEqual(alone.forecasts)

    const rows = readCsv(file("a.csv"))
    expect(rows).toHaveLength(forecast.fit.data.n)
    expect(rows[899]).toMatchObject({ valueAtRisk: "", breach: "" })
    expect(rows.slice(900).map((row) => [row.date, Number(row.return), Number(row.valueAtRisk), row.breach])).toEqual(
      alone.forecasts.map((day) => [day.date, day.realized, day.valueAtRisk, String(day.breach)])
    )
    expect(readCsv(file("b.csv")).map((row) => Number(row.variance))).toEqual(
      forecast.steps.map((step) => step.variance)
    )
  })

  it("reads standard input and writes the page alone to standard output", async () => {
    const args = ["report", "-", "--output", "-", "--no-backtest"]
    const { stdout } = await garch(args, { input: readFileSync(prices), cwd: file() })
    expect(stdout).toMatch(/^<!doctype html>[\s\S]*The backtest was turned off[\s\S]*<\/html>\n$/)
    expect(existsSync(file("report.html"))).toBe(false)
  })

  it.each([
    [2, ["--output", file("few.csv", "x\n1\n-1\n2\n")], /--output would overwrite/],
    [2, ["--output", "-", "--json"], /--json needs stdout/],
    [2, ["--no-backtest", "--refit-every", 5], /--refit-every does not apply without a backtest/],
    [2, ["--level", 99], /--level must be the chance of a breach/],
    [1, [], /Too few returns: found 3/]
  ])("exits with %d and writes nothing for %j", async (status, args, message) => {
    expect(await garchError(status, ["report", file("few.csv"), ...args], { cwd: file() })).toMatch(message)
    expect(existsSync(file("few-report.html"))).toBe(false)
  })
})
