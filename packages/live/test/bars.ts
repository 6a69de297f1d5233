import * as RandomStream from "@effect-garch/distributions/RandomStream"
import * as Effect from "effect/Effect"

export const DAY = 86_400_000
export const run = Effect.runPromise
export const failure = (effect) => run(Effect.flip(effect))
export const tags = (warnings) => warnings.map(({ _tag }) => _tag)

/** Weekdays from 2015 on, but for 1 January and 25 December. */
export const tradingDays = (count) =>
  Array.from({ length: 2 * count + 10 }, (_, day) => new Date(Date.UTC(2015, 0, 2 + day)))
    .filter((date) => date.getUTCDay() % 6 !== 0)
    .map((date) => date.toJSON().slice(0, 10))
    .filter((date) => !/-(01-01|12-25)$/.test(date))
    .slice(0, count)

/** OHLC bars whose closes follow a GJR process. `shared` is the weight of a shock that all seeds have in common. */
export const makeBars = (dates, seed = 1, shared = 0) => {
  const [own, common] = [RandomStream.make(seed), RandomStream.make(99)]
  let [close, variance] = [100, 1]
  return dates.map((date) => {
    const volatility = Math.sqrt(variance)
    const change = volatility * (Math.sqrt(1 - shared ** 2) * own.normal() + shared * common.normal())
    const open = close * Math.exp((0.3 * volatility * own.normal()) / 100)
    close *= Math.exp(change / 100)
    variance = 0.05 + (change < 0 ? 0.15 : 0.05) * change ** 2 + 0.85 * variance
    const wick = () => Math.exp((0.4 * volatility * Math.abs(own.normal())) / 100)
    return { date, open, high: Math.max(open, close) * wick(), low: Math.min(open, close) / wick(), close }
  })
}

export const closesOf = (bars) => bars.map(({ date, close }) => ({ date, close }))
