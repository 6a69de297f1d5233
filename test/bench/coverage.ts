/**
 * How often the default fit's 95% intervals hold the truth, for each equation beyond the paper and for a targeted variance.
 *
 * Usage: npm run bench:coverage -- [REPLICATIONS] [MODEL or targeted...]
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

const cases: ReadonlyArray<Case> = [
  ...truths.map((truth) => ({ name: `${truth.model}`, truth, config: { model: truth.model } })),
  ...targeted.map((truth) => ({ name: "targeted", truth, config: { model: truth.model, targetVariance: true } }))
]

const row = Effect.fnUntraced(function* ({ truth, config }: Case, law: string) {
  const innovation = yield* InnovationLaw.parse(law)
  const tallies = new Map(entries(truth).map(([name, value]) => [name, { value, given: 0, held: 0 }]))
  for (let index = 0; index < Number(replications); index++) {
    const { returns } = yield* simulate(truth, { n, innovation, seed: RandomStream.make(0).split(index) })
    for (const [name, { interval }] of entries<Coefficient>((yield* fit(returns, config)).parameters)) {
      const tally = tallies.get(name)
      if (tally === undefined || interval === null) continue
      tally.given++
      tally.held += Number(interval[0] <= tally.value && tally.value <= interval[1])
    }
  }
  const estimated = [...tallies].filter(([, { given }]) => given > 0)
  const shares = estimated.map(([name, { given, held }]) => `${name} ${((100 * held) / given).toFixed(1)}`)
  const missing = Number(replications) - Math.min(...estimated.map(([, { given }]) => given))
  console.log(
    `| \`${truth.model}\`${config.targetVariance ? ", targeted" : ""} | ${law} | ${shares.join(", ")} | ${missing} |`
  )
})

for (const each of cases.filter(({ name }) => only.length === 0 || only.includes(name))) {
  for (const law of ["t:5", "skew-t:7,-0.3"]) await Effect.runPromise(row(each, law))
}
