import { backtest, forecast } from "@effect-garch/forecast"
import { simulate } from "@effect-garch/garch-model"
import { fit } from "@effect-garch/pipeline"
import { report } from "@effect-garch/report"
import * as Effect from "effect/Effect"
import { expect, it } from "vitest"
import { garch, garchJson, prices, scratchFolder } from "./cli/harness.js"

const file = scratchFolder()
const run = Effect.runPromise
const { returns } = await run(simulate({ omega: 0.05, alpha: [0.1], beta: [0.85] }, { n: 700 }))
const schedule = { window: 500, refitEvery: 100 }
const operations = {
  forecast: (options) => Effect.flatMap(fit(returns), (model) => forecast(model, { horizon: 1, ...options })),
  backtest: (options) => backtest(returns, { ...schedule, ...options }),
  report: (options) => report(returns, { ...schedule, horizon: 1, ...options })
}

it.each(Object.entries(operations))("%s takes level or levels, and refuses both", async (_, operation) => {
  expect(await run(operation({ levels: [0.025] }))).toEqual(await run(operation({ level: 0.025 })))
  expect(await run(Effect.flip(operation({ level: 0.01, levels: [0.05] })))).toMatchObject({ option: "level" })
  expect((await run(Effect.flip(operation({ levels: [2] }))))._tag).toBe("InvalidRiskOption")
})

it("a backtest scores each level as it would alone, and needs one", async () => {
  const [main, other] = await run(Effect.forEach([0.05, 0.025], (level) => operations.backtest({ level })))
  expect(await run(operations.backtest({ levels: [0.05, 0.025] }))).toMatchObject({
    level: 0.05,
    forecasts: main.forecasts,
    otherLevels: [{ level: 0.025, evaluation: other.evaluation }]
  })
  expect(await run(Effect.flip(operations.backtest({ levels: [] })))).toMatchObject({ option: "levels" })
})

it("the commands take --levels", async () => {
  const flags = [prices, "--to", "2002-12-31", "--levels", "0.1,0.025"]
  const past = [...flags, "--window", 500, "--refit-every", 200, "--workers", 1]
  const levelsIn = ({ risk }) => risk.map(({ level }) => level)
  expect(levelsIn(await garchJson(["forecast", ...flags, "--horizon", 1]))).toEqual([0.1, 0.025])
  expect((await garch(["backtest", ...past])).stdout).toMatch(/of the 10% value[\s\S]*of the 2.5% value/)
  expect((await garchJson(["batch", ...past, "--task", "backtest"])).backtest.otherLevels[0].level).toBe(0.025)
  const page = await garchJson(["report", ...past, "--horizon", 1, "--output", file("page.html")])
  expect([page.backtest.level, levelsIn(page.forecast)]).toEqual([0.1, [0.01, 0.025, 0.05, 0.1]])
})
