import { readFileSync } from "node:fs"
import { describe, expect, it } from "vitest"
import { garch, garchError, garchJson, prices, scratchFolder } from "./harness.js"

const file = scratchFolder()
const [header, ...rows] = readFileSync(prices, "utf8").trim().split("\n")
const part = (name, to) => file(name, [header, ...rows.slice(0, to)].join("\n"))
const dayOf = (row) => rows[row].slice(0, 10)
const calendar = (name, ...lines) => file(name, ["Ticker;Date;Time", ...lines].join("\n"))
const closes = (name, from, to) =>
  file(
    name,
    `DATE,OPEN,CLOSE\n${rows
      .slice(from, to)
      .map((_, t) => `${dayOf(from + t)},20,${15 + ((from + t) % 7)}.5\n`)
      .join("")}`
  )
const brief = ["--horizon", 3, "--paths", 1000]

describe("--events and --implied-volatility", () => {
  it("take the rows of the file's name, and come with new days to a saved model", async () => {
    const [model, informed] = [file("model.json"), file("informed.json")]
    const past = [`ACME;${dayOf(200)};BMO`, `OTHER;${dayOf(501)};BMO`]
    const next = `ACME;${dayOf(501)};AMC`
    const fit = (saved, events, index) =>
      garch(["fit", part("acme.csv", 500), "--events", events, "--implied-volatility", index, "--save", saved])
    await fit(model, calendar("past.csv", ...past), closes("old.csv", 0, 500))
    await fit(informed, calendar("all.csv", ...past, next), closes("whole.csv", 0, 600))
    const latest = part("latest.csv", 501)
    const inputs = [
      "--events",
      calendar("next.csv", next, past[1]),
      "--implied-volatility",
      closes("new.csv", 500, 501)
    ]
    const { steps } = await garchJson(["forecast", latest, "--load", model, ...inputs, ...brief])
    expect(steps).toEqual((await garchJson(["forecast", latest, "--load", informed, ...brief])).steps)
    expect(steps[1].eventFactor).toBeGreaterThan(2 * steps[0].eventFactor)
    expect(steps[0].impliedVolatilityFactor).not.toBe(1)
  })

  it("name the file that cannot be used", async () => {
    const events = calendar("bad.csv", `ACME;${dayOf(200)};BMO`, "ACME;2021-02-30;BMO")
    expect(await garchError(1, ["fit", prices, "--events", events])).toMatch(/--events cannot use[\s\S]*line\s3/)
  })
})
