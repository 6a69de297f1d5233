import { readFileSync } from "node:fs"
import { describe, expect, it } from "vitest"
import { simulate, weekdays } from "../../packages/portfolio/test/support.js"
import { garch, garchError, garchJson, scratchFolder } from "./harness.js"

const path = scratchFolder()
const dates = weekdays(600)
const names = ["IBM", "7203", "<b>KO"]
const assets = simulate()
const prices = assets.map(({ returns }) => {
  let price = 100
  return returns.map((value) => {
    price *= Math.exp(value / 100)
    return price
  })
})
const write = (name, header, columns, keeps = (_) => true) =>
  path(
    name,
    [
      `Date,${header}`,
      ...dates.flatMap((date, t) => (keeps(t) ? [date, ...columns.map((column) => column[t])].join() : []))
    ].join("\n")
  )
const panel = write("panel.csv", names.join(), prices)
const returns = write("returns.csv", "A,B", [assets[0].returns, assets[1].returns])
const [ibm, ko] = [write("IBM.csv", "Close", [prices[0]]), write("KO.csv", "Close", [prices[2]], (t) => t % 100 !== 50)]
const quick = ["--method", "gaussian", "--horizon", 1]

describe.concurrent("--position", () => {
  it("gives money in a forecast and a batch alike", async () => {
    const { risk } = await garchJson(["forecast", ibm, ...quick, "--position", "-1e6"])
    expect(risk[0].money.valueAtRisk).toBeCloseTo(1e6 * Math.expm1(risk[0].valueAtRisk / 100), 6)
    const { stdout } = await garch(["batch", ibm, "--task", "forecast", ...quick, "--position", "-1e6", "--workers", 1])
    const [header, row] = stdout.split("\n").map((line) => line.split(","))
    expect(Number(row[header.indexOf("moneyValueAtRisk_0.01_1")])).toBeCloseTo(risk[0].money.valueAtRisk, 6)
  })

  it("asks for the units of returns", async () => {
    expect(await garchError(2, ["forecast", returns, "--column", "A", "--position", 1000])).toContain(
      "--units log-percent"
    )
  })
})

describe.concurrent("--weights", () => {
  it("names assets by column, in the order given, from a list or a file", async () => {
    const files = [
      path("weights.csv", "Asset;Weight\r\nIBM;0,6\r\n7203;40%\r\n"),
      path("weights.json", '{ "IBM": 0.6, "7203": 0.4 }')
    ]
    const [first, ...others] = await Promise.all(
      ["IBM=0.6, 7203=0.4", ...files].map((weights) => garchJson(["forecast", panel, ...quick, "--weights", weights]))
    )
    expect(first.portfolio).toMatchObject({ assets: ["IBM", "7203"], weights: [0.6, 0.4] })
    expect(others).toEqual([first, first])
  })

  it("names assets by file, and counts the days that the join lost", async () => {
    const { stdout } = await garch(["forecast", ibm, ko, ...quick, "--weights", "equal", "--position", 1e6])
    expect(stdout).toMatch(/593 returns[\s\S]*lost\s+6\s+dates[\s\S]*Held[\s\S]*\nKO +50\.0%/)
  })

  it("values a broker's shares at the last price, with lots, a short line and cash", async () => {
    const lines = [
      "Symbol,Side,Quantity,Market Value",
      "IBM,Long,30,",
      "IBM,Long,70,",
      "7203,Short,20,",
      "Cash,,--,500"
    ]
    const { portfolio, position } = await garchJson([
      "forecast",
      panel,
      ...quick,
      "--weights",
      path("held.csv", lines.join("\n"))
    ])
    const [long, short] = [100 * prices[0].at(-1), -20 * prices[1].at(-1)]
    expect(portfolio.contributions.map(({ money }) => money.held)).toEqual([
      expect.closeTo(long, 0),
      expect.closeTo(short, 0)
    ])
    expect(position.amount).toBeCloseTo(long + short + 500, 0)
  })

  it("fits a portfolio, and exports betas against an asset that is not held", async () => {
    const table = path("betas.csv")
    const against = ["--against", "7203", "--export-correlations", table]
    const { stdout } = await garch(["fit", panel, "--weights", "IBM=1", "--correlation", "asymmetric", ...against])
    expect(stdout).toMatch(/\nIBM +\S+ +\S+[\s\S]*Std\. error\na .*\nb .*\ng /)
    expect(readFileSync(table, "utf8")).toMatch(/^date,asset,correlation,beta\n\d{4}-\d\d-\d\d,IBM,0\.\d+,\d\.\d+\n/)
  })

  it("exports a portfolio's paths, and a backtest's rivals", async () => {
    const [paths, days, equal] = [path("paths.csv"), path("rivals.csv"), [panel, "--weights", "IBM=0.5,7203=0.5"]]
    await garchJson(["forecast", ...equal, "--horizon", 2, "--paths", 1000, "--export-paths", paths])
    await garchJson(["backtest", ...equal, "--window", 580, "--compare", "ewma", "--export", days, "--workers", 1])
    expect(readFileSync(paths, "utf8")).toMatch(
      /^path,horizon,expectedDate,return,volatility,return IBM,return 7203\n1,1,/
    )
    expect(readFileSync(days, "utf8")).toMatch(
      /^index,.*,breach,variance ewma,valueAtRisk ewma,expectedShortfall ewma,breach ewma\n/
    )
  })

  it("saves a model that takes new days, and keeps its weights", async () => {
    const [model, weights] = [path("model.json"), ["--weights", "minimum-variance"]]
    await garchJson(["forecast", panel, ...quick, ...weights, "--to", dates[499], "--save", model])
    const updated = await garchJson([
      "forecast",
      panel,
      "--horizon",
      1,
      "--load",
      model,
      "--to",
      dates[598],
      "--save",
      model
    ])
    const { forecasts } = await garchJson([
      "backtest",
      panel,
      ...quick,
      ...weights,
      "--window",
      499,
      "--refit-every",
      100,
      "--workers",
      2
    ])
    expect(updated.update.applied).toHaveLength(99)
    expect(updated.steps[0].variance).toBeCloseTo(forecasts[99].variance, 10)
    expect((await garchJson(["forecast", "--horizon", 1, "--load", model])).risk).toEqual(updated.risk)
  })

  it("reports contributions and correlations, with names as text", async () => {
    const [page, table] = [path("page.html"), path("days.csv")]
    await garchJson([
      "report",
      panel,
      ...quick,
      "--weights",
      "minimum-variance",
      "--position",
      1e6,
      "--refit-every",
      300,
      "--output",
      page,
      "--export",
      table,
      "--workers",
      1
    ])
    expect(readFileSync(page, "utf8")).toMatch(
      /Contributions[\s\S]*Average correlation[\s\S]*Correlations for the next/
    )
    expect(readFileSync(page, "utf8")).not.toContain("<b>KO")
    expect(readFileSync(table, "utf8")).toMatch(/^index,date,.*,moneyRealized,weight IBM,/)
  })

  it.each([
    [2, [panel, "--weights", "IBM=0.5,MSFT=0.5"], 'no asset "MSFT"'],
    [2, [panel, "--weights", "IBM=0.5,IBM=0.5"], "more than once"],
    [2, [panel, "--weights", path("twice.json", '{ "IBM": 1, "IBM": 2 }')], "more than once"],
    [2, [panel, "--weights", "IBM=0,6,7203=0,4"], "NAME=NUMBER"],
    [2, [panel, "--weights", "IBM=half"], '"IBM=half"'],
    [2, [panel, "--weights", "equals"], "no such file"],
    [2, [panel, "--weights", path("bad.csv", "IBM,abc\nKO,1")], '"IBM,abc"'],
    [2, [ibm, ko], "several with --weights"],
    [1, [ibm, returns, "--weights", "equal"], "mixed units"],
    [1, [ibm, write("copy.csv", "Close", [prices[0]]), "--weights", "equal"], "identical"],
    [1, [ibm, path("absent.csv"), "--weights", "IBM=1,absent=1"], 'Cannot read the asset "absent"']
  ])("refuses bad input with status %i (case %#)", async (status, args, text) => {
    expect((await garchError(status, ["forecast", ...args])).replace(/\s+/g, " ")).toContain(text)
  })
})
