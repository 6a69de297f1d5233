import { readFileSync } from "node:fs"
import { beforeAll, expect, it } from "vitest"
import { garch, garchJson, prices, scratchFolder } from "./harness.js"

const file = scratchFolder()
const [header, ...rows] = readFileSync(prices, "utf8").trim().split("\n")
const part = (from, to) => file(`${from}-${to}.csv`, [header, ...rows.slice(from, to), ""].join("\n"))
const model = file("model.json")
const next = (data, saved, ...rest) => garchJson(["forecast", data, "--load", saved, "--horizon", 1, ...rest])

beforeAll(() => garch(["fit", part(0, 600), "--model", "auto", "--save", model]))

it("takes one row, then the same row again, and refuses an older one", async () => {
  const { steps } = await next(part(599, 601), model)
  const state = file("state.json")
  expect(await next(part(600, 601), model, "--save", state)).toMatchObject({ steps, update: { warnings: [] } })
  expect(await next(part(600, 601), state)).toMatchObject({ steps, update: { skipped: 1 } })
  const older = await garch(["forecast", part(599, 600), "--load", state])
  expect(older).toMatchObject({ status: 1, stderr: expect.stringContaining("older") })
})

it("loses no return of a file that starts on the day after the model's last", async () => {
  const { steps, update } = await next(part(599, 603), model)
  expect(await next(part(600, 603), model)).toMatchObject({ steps, update: { applied: update.applied, warnings: [] } })
})

it("takes one row of a portfolio", async () => {
  const pairs = rows.map((row, t) => [row.slice(0, 10), row.split(",")[4], rows[t + 700]?.split(",")[4]].join(","))
  const panel = (from, to) => file(`panel-${from}-${to}.csv`, ["Date,IBM,KO", ...pairs.slice(from, to), ""].join("\n"))
  const saved = file("portfolio.json")
  await garchJson(["forecast", panel(0, 600), "--weights", "equal", "--horizon", 1, "--save", saved])
  const { steps } = await next(panel(599, 601), saved)
  expect(await next(panel(600, 601), saved)).toMatchObject({ steps, update: { skipped: 0 } })
})
