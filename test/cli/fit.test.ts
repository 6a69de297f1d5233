import { lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs"
import { parseSeries } from "@effect-garch/market-data"
import { FitResult, fit } from "@effect-garch/pipeline"
import { parse } from "csv-parse/sync"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { describe, expect, it } from "vitest"
import { garch, garchError, garchJson, prices, scratchFolder } from "./harness.js"

const file = scratchFolder()
const text = readFileSync(prices, "utf8")
const series = await Effect.runPromise(parseSeries(text))
const { returns } = series
const libraryJson = async (config?) =>
  JSON.parse(JSON.stringify(Schema.encodeSync(FitResult)(await Effect.runPromise(fit(series, config)))))

describe("garch fit", () => {
  it("prints one screen that says what was read and assumed", async () => {
    const { status, stdout, stderr } = await garch(["fit", prices])
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" })
    expect(stdout).toContain('5,104 returns from prices in "adjclose", 2000-01-04 to 2020-04-17')
    expect(stdout).toMatch(/^Assumed +\S/m)
    const lines = stdout.trimEnd().split("\n")
    expect(lines.length).toBeLessThanOrEqual(24)
    expect(lines.filter((line) => line.length > 80)).toEqual([])
  })

  it("prints the library's JSON with the file's facts, and the assumptions on stderr", async () => {
    const { stdout, stderr } = await garch(["fit", "--json", "-"], { input: text })
    const data = { n: 5104, column: "adjclose", kind: "prices", firstDate: "2000-01-04", lastDate: "2020-04-17" }
    expect(JSON.parse(stdout)).toEqual({ ...(await libraryJson()), data })
    expect(stdout.split("\n").length).toBeLessThan(250)
    expect(stderr).toContain("as prices")
  })

  it.each([
    [
      "--model gjr --p 2 --q=1 --mean zero --presample backcast --pool t:4,gg:1 --first-step t:6 --confidence 0.9",
      {
        model: "gjr",
        p: 2,
        mean: "zero",
        presample: "backcast",
        pool: ["t:4", "gg:1"],
        firstStep: "t:6",
        confidence: 0.9
      }
    ],
    [
      "--likelihood t:4 --eta 1.05 --presample 2 --max-persistence 0.98 --covariance theory",
      { likelihood: "t:4", eta: 1.05, presample: 2, maxPersistence: 0.98, covariance: "theory" }
    ]
  ])("passes on %s", async (line, config) => {
    const json = await garchJson(["fit", ...line.split(" "), prices])
    expect(json).toEqual({ ...(await libraryJson(config)), data: json.data })
  })

  it("reads --config, under the flags", async () => {
    const config = { $schema: "x", likelihood: { family: "student-t", shape: 5 }, model: "gjr", mean: "zero" }
    const path = file("config.json", `\ufeff${JSON.stringify(config)}`)
    expect(await garchJson(["fit", prices, "--config", path, "--mean", "constant"])).toMatchObject({
      likelihood: config.likelihood,
      model: { variance: "gjr", mean: "constant" }
    })
  })

  it("adds orders, diagnostics and a bootstrap to JSON that still decodes", async () => {
    const args = ["fit", prices, "--from", "2016-01-01", "--select-order", "aic", "--max-q", 1, "--diagnostics"]
    const more = ["--lags", 5, "--bootstrap", 20, "--seed", 3]
    const json = await garchJson([...args, ...more])
    const { model } = Schema.decodeUnknownSync(FitResult)(json)
    expect(json.orderSelection).toMatchObject({ criterion: "aic", p: model.p, q: model.q, candidates: { length: 4 } })
    expect(json.diagnostics).toMatchObject({ lags: 5, n: json.data.n })
    expect(json.bootstrap).toMatchObject({ replications: 20, seed: 3, coefficients: { length: 2 + model.p + model.q } })
    expect((await garch([...args, ...more])).stdout).toMatch(/chosen by AIC[\s\S]*Ljung-Box[\s\S]*Bootstrap of 20/)
  })

  it("saves the JSON through a link, exports the series, and leaves no other file", async () => {
    symlinkSync(file("saved.json", "old"), file("link.json"))
    const json = await garchJson(["fit", prices, "--save", file("link.json"), "--export", file("series.csv")])
    expect(JSON.parse(readFileSync(file("saved.json"), "utf8"))).toEqual(json)
    expect(lstatSync(file("link.json")).isSymbolicLink()).toBe(true)
    const rows = parse(readFileSync(file("series.csv")), { columns: true, cast: true })
    expect(rows).toHaveLength(5104)
    const [volatility, residual] = [json.volatilities[5103], json.residuals[5103]]
    expect(rows[5103]).toEqual({ date: "2020-04-17", return: returns[5103], volatility, residual })
    expect(readdirSync(file()).filter((name) => name.endsWith(".tmp"))).toEqual([])
  })

  it("joins the reader's warnings to the fit's, and dates a return that they cite", async () => {
    const rows = parse(text, { columns: true })
    const halved = rows.map(({ date, close }) => `${date},${date < "2017-06-01" ? close : close / 2}`)
    const input = ["date,close", ...halved].join("\n")
    const { warnings } = await garchJson(["fit", "-"], { input })
    expect(warnings.map(({ _tag }) => _tag)).toContain("PossibleSplit")
    expect(warnings.find(({ _tag }) => _tag === "Outlier").message).toMatch(/^Return \d+ \(2017-06-01\)/)
    const { stdout, stderr } = await garch(["fit", "-"], { input })
    expect(stdout).toMatch(/^Warning +The price jumps/m)
    expect(stderr).toContain(`Warning: ${warnings[0].message}`)
  })

  it("keeps a header's control characters from the terminal", async () => {
    const input = `"a\u001b[2J\u009b\u202eb"\n${returns.slice(0, 500).join("\n")}`
    for (const flags of [[], ["--json"], ["--column", "\u001b[1m"]]) {
      const { stdout, stderr } = await garch(["fit", "-", ...flags], { input })
      expect(stdout + stderr).toContain("[2J")
      expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Cf}]/u)
    }
  })

  it.each([
    ["--p 0", "--p must be a whole number from 1 to 50"],
    ["--likelihood t:2", "--likelihood must be"],
    ["--max-persistence -1", "--max-persistence must be a positive number, but is -1"],
    ["--method gaussian --first-step t:4", "--first-step applies only to the method two-step"],
    ["--from 2020-02-30", "--from"],
    ["--select-order bic --p 2", "--p does not apply"],
    ["--select-order bic --max-p 99", "--max-p must be"],
    ["--bootstrap 5", "--bootstrap must be a whole number from 20"],
    ["--seed 1", "--seed applies only with --bootstrap"],
    ["--diagnostics --lags 0", "--lags must be"],
    ["--save -", "--save needs the path of a file"],
    ["--config nowhere.json", "no such file"]
  ])("exits with 2 on %s", async (line, message) => {
    expect(await garchError(2, ["fit", prices, ...line.split(" ")])).toContain(message)
  })

  it.each([
    ['{ "metod": "mle" }', '"metod" is not an option'],
    ['{ "maxPersistence": "1" }', '"maxPersistence" must be'],
    ["[]", "must hold an object"],
    ["{", "is not JSON"]
  ])("exits with 2 on the configuration %s", async (content, message) => {
    expect(await garchError(2, ["fit", prices, "--config", file("bad.json", content)])).toContain(message)
  })

  it("refuses to overwrite its input", async () => {
    const path = file("prices.csv", text)
    expect(await garchError(2, ["fit", path, "--export", "prices.csv"], { cwd: file() })).toContain("would overwrite")
    expect(readFileSync(path, "utf8")).toBe(text)
  })

  it("exits with 1 on bad data, and leaves a saved model as it was", async () => {
    expect(await garchError(1, ["fit", "nowhere.csv", "--json"])).toContain("no such file")
    expect(await garchError(1, ["fit", prices, "--save", file("no/folder.json")])).toContain("Cannot write")
    const kept = file("kept.json", "old")
    const message = await garchError(1, ["fit", "-", "--save", kept], { input: "return\n1\n-2\n0.5\n" })
    expect(message).toMatch(/as returns[\s\S]*Too few returns/)
    expect(readFileSync(kept, "utf8")).toBe("old")
  })
})
