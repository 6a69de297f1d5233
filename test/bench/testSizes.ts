/** How often the tests of a backtest reject a right model. `tsx test/bench/testSizes.ts [replications]` */
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { compare, confidenceSet, evaluate, type Track } from "@effect-garch/forecast/Evaluation"
import * as Effect from "effect/Effect"

const replications = Number(process.argv[2] ?? 400)
const normalRisk = { 0.01: [2.326348, 2.665214], 0.05: [1.644854, 2.062713] } as const
const designs = [
  [1000, 1, 0.01],
  [2500, 1, 0.05],
  [2500, 10, 0.01],
  [2500, 10, 0.05],
  [2500, 22, 0.05]
] as const

/** Right forecasts of sums of normal returns whose volatility follows a known cycle, and three equally wrong ones. */
const draw = ([days, horizon, level]: (typeof designs)[number], random: RandomStream.RandomStream) => {
  const volatilities = Array.from({ length: days + horizon }, (_, t) => Math.exp(0.4 * Math.sin(t / 40)))
  const returns = volatilities.map((volatility) => volatility * random.normal())
  const sums = (values: ReadonlyArray<number>) =>
    values.slice(horizon).map((_, t) => values.slice(t, t + horizon).reduce((sum, value) => sum + value))
  const [realized, variances] = [returns, volatilities.map((volatility) => volatility ** 2)].map(sums)
  const track = (noise: number): Track & { name: string } => {
    let error = 0
    const forecasts = variances.map((right, t) => {
      error = 0.9 * error + noise * random.normal()
      const variance = right * Math.exp(error)
      const [valueAtRisk, expectedShortfall] = normalRisk[level].map((risk) => risk * Math.sqrt(variance))
      return { variance, valueAtRisk, expectedShortfall, realized: realized[t] }
    })
    return { name: "", level, horizon, forecasts }
  }
  return { right: track(0), equals: [0.1, 0.1, 0.1].map(track) }
}

console.log("| Days | Horizon | Level | Kupiec | Independence | Dynamic quantile | Shortfall | Diebold-Mariano | Set |")
for (const design of designs) {
  const counts = [0, 0, 0, 0, 0, 0]
  for (let seed = 0; seed < replications; seed++) {
    const { right, equals } = draw(design, RandomStream.make(seed))
    const [own, pair, set] = Effect.runSync(
      Effect.all([evaluate(right), compare(equals[0], equals[1]), confidenceSet(equals, { seed })])
    )
    const tests = [own.kupiec, own.christoffersen.independence, own.dynamicQuantile, own.shortfallTest, pair.qlike]
    const rejected = [
      ...tests.map((test) => (test?.pValue ?? 1) < 0.05),
      set.models.some(({ qlike }) => !qlike.included)
    ]
    for (const [i, hit] of rejected.entries()) counts[i] += Number(hit)
  }
  console.log(
    `| ${[...design, ...counts.map((count) => `${((100 * count) / replications).toFixed(1)}%`)].join(" | ")} |`
  )
}
