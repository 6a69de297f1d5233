import { expect, it } from "vitest"
import { makeBars, tradingDays } from "../../live/test/bars.js"
import { addBar, barsFromTicks, fit, forecast, forecastStream, fromPrices } from "../src/index.js"

const bars = makeBars(tradingDays(303))
const model = await fit(await fromPrices(bars.slice(0, 300)), { method: "gaussian" })
const stored = (value) => JSON.parse(JSON.stringify(value))

it("streams the plain data that addBar and forecast give on a stored model", async () => {
  const ticks = bars.slice(300).map(({ date, close }) => ({ date: `${date} 16:00`, price: close }))
  let filter = model
  for await (const step of forecastStream(model, barsFromTicks(ticks))) {
    filter = (await addBar(stored(filter), step.bar)).filter
    expect([step.model, step.forecast]).toEqual([filter, await forecast(filter, { horizon: 1 })])
    expect(stored(step)).toEqual(step)
  }
  expect(filter.lastDate).toBe(bars[302].date)
  await expect(addBar(filter, bars[300])).rejects.toMatchObject({ _tag: "StaleBar" })
})

it("stops on an abort while its feed is silent, and on the feed's own error", async () => {
  async function* feed(then) {
    yield bars[300]
    await then()
  }
  const controller = new AbortController()
  const silent = () => new Promise(() => controller.abort("stopped"))
  const steps = forecastStream(model, feed(silent), { signal: controller.signal })
  await steps.next()
  await expect(steps.next()).rejects.toBe("stopped")
  const broken = forecastStream(
    model,
    feed(() => Promise.reject("cut off"))
  )
  await broken.next()
  await expect(broken.next()).rejects.toBe("cut off")
})
