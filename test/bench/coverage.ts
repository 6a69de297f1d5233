/**
 * How often the default fit's 95% intervals hold the truth, for each equation beyond the paper, for a targeted variance
 * and for a premium or regressors in the mean.
 *
 * Usage: npm run bench:coverage -- [REPLICATIONS] [MODEL, targeted, premium or slope...]
 */
import { InnovationLaw, RandomStream } from "@effect-garch/distributions"
import { entries } from "@effect-garch/garch-model/Coefficients"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import { simulate } from "@effect-garch/garch-model/simulate"
import type { Coefficient } from "@effect-garch/inference/Coefficient"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { fit } from "@effect-garch/pipeline/fit"
import * as Effect from "effect/Effect"

const [replications = "1000", ...only] = process.argv.slice(2)
const n = 4000

interface Case {
  readonly name: string
  readonly truth: Parameters
  readonly config: FitConfig
}

const truths: ReadonlyArray<Parameters> = [
  { model: "igarch", mu: 0.05, omega: 0.02, alpha: [0.1], beta: [0.9] },
  { model: "egarch", mu: 0.05, omega: 0.01, alpha: [0.18], gamma: [-0.08], beta: [0.96] },
  { model: "aparch", mu: 0.05, omega: 0.04, alpha: [0.1], gamma: [0.4], beta: [0.88], delta: 1.4 },
  {
    model: "component",
    mu: 0.05,
    omega: 0.2,
    alpha: [0.08],
    gamma: [0.12],
    beta: [0.6],
    delta: 1,
    phi: 0.02,
    rho: 0.975
  },
  { model: "nagarch", mu: 0.05, omega: 0.04, alpha: [0.08], gamma: [0.6], beta: [0.85] }
]

const targeted: ReadonlyArray<Parameters> = [
  { model: "garch", mu: 0.05, omega: 0.05, alpha: [0.1], beta: [0.85] },
  { model: "gjr", mu: 0.05, omega: 0.05, alpha: [0.04], gamma: [0.08], beta: [0.86] }
]

const garch = { model: "garch", mu: 0.05, omega: 0.05, alpha: [0.1], beta: [0.85] } as const

const premiums: ReadonlyArray<Parameters> = [
  { ...garch, inMean: "volatility", premium: 0.3 },
  { ...garch, inMean: "variance", premium: 0.1 },
  { ...garch, inMean: "log", premium: 0.15 }
]

/** Returns with the effect of a market that has its own clusters, and of a dummy for every fifth day. */
const withRegressors = Effect.fnUntraced(function* (errors: Float64Array, slope: ReadonlyArray<number>, index: number) {
  const { returns: market } = yield* simulate(garch, { n, seed: RandomStream.make(1).split(index) })
  const monday = market.map((_, t) => Number(t % 5 === 0))
  const returns = errors.map((error, t) => error + slope[0] * market[t] + slope[1] * monday[t])
  return { returns, regressors: { market, monday } }
})

const cases: ReadonlyArray<Case> = [
  ...truths.map((truth) => ({ name: `${truth.model}`, truth, config: { model: truth.model } })),
  ...targeted.map((truth) => ({ name: "targeted", truth, config: { model: truth.model, targetVariance: true } })),
  ...premiums.map((truth) => ({ name: "premium", truth, config: { inMean: truth.inMean } })),
  { name: "slope", truth: { ...garch, slope: [0.8, -0.1] }, config: { meanRegressor: ["market", "monday"] } }
]

const row = Effect.fnUntraced(function* ({ name: kind, truth, config }: Case, law: string) {
  const innovation = yield* InnovationLaw.parse(law)
  const tallies = new Map(entries(truth).map(([name, value]) => [name, { value, given: 0, held: 0 }]))
  for (let index = 0; index < Number(replications); index++) {
    const { slope, ...errors } = truth
    const { returns } = yield* simulate(errors, { n, innovation, seed: RandomStream.make(0).split(index) })
    const sample = slope ? yield* withRegressors(returns, slope, index) : returns
    for (const [name, { interval }] of entries<Coefficient>((yield* fit(sample, config)).parameters)) {
      const tally = tallies.get(name)
      if (tally === undefined || interval === null) continue
      tally.given++
      tally.held += Number(interval[0] <= tally.value && tally.value <= interval[1])
    }
  }
  const estimated = [...tallies].filter(([, { given }]) => given > 0)
  const shares = estimated.map(([name, { given, held }]) => `${name} ${((100 * held) / given).toFixed(1)}`)
  const missing = Number(replications) - Math.min(...estimated.map(([, { given }]) => given))
  const variant = kind === truth.model ? "" : `, ${kind}${truth.inMean ? ` on ${truth.inMean}` : ""}`
  console.log(`| \`${truth.model}\`${variant} | ${law} | ${shares.join(", ")} | ${missing} |`)
})

for (const each of cases.filter(({ name }) => only.length === 0 || only.includes(name))) {
  for (const law of ["t:5", "skew-t:7,-0.3"]) await Effect.runPromise(row(each, law))
}
