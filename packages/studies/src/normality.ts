/** Section 5.2: whether the two-step estimates follow the normal law that Theorem 4 gives them. */

import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import * as Series from "@effect-garch/estimators/Series"
import * as Model from "@effect-garch/garch-model/Model"
import { simulate } from "@effect-garch/garch-model/simulate"
import { populationEfficiency } from "@effect-garch/inference/PopulationEfficiency"
import * as Theory from "@effect-garch/inference/Theory"
import { normalCdf } from "@effect-garch/support/special"
import { meanOf } from "@effect-garch/support/vectors"
import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import type { Design, StudySize } from "./Design.js"
import * as Designs from "./Designs.js"
import * as Plan from "./internal/Plan.js"
import { isFitted, replicate } from "./internal/replicate.js"
import { around, share, spread, z95 } from "./internal/statistics.js"
import { failuresOf } from "./internal/summarize.js"
import type { Failure, Measured } from "./MonteCarloResult.js"
import type { StudyError } from "./monteCarlo.js"

/** Counts in bins of equal width, beside those that a standard normal law would give. */
export interface Histogram {
  readonly bins: ReadonlyArray<{
    readonly from: number
    readonly to: number
    readonly count: number
    readonly expected: number
  }>
  /** How many values fell outside the bins. */
  readonly below: number
  readonly above: number
}

/** One parameter's estimates, less the truth and over Theorem 4's standard deviation. They should be standard normal. */
export interface StandardizedEstimates {
  readonly name: string
  readonly truth: number
  readonly asymptoticDeviation: number
  readonly mean: Measured
  readonly standardDeviation: Measured
  /** The interquartile range over 1.349. */
  readonly robustDeviation: number
  readonly skewness: number
  /** The share within ±1.96. */
  readonly within95: Measured
  readonly histogram: Histogram
}

/** The outcome of `normalityStudy`. */
export interface NormalityStudy {
  readonly design: Design
  readonly succeeded: number
  readonly failures: ReadonlyArray<Failure>
  /** σ, a, b and η. Empty if fewer than two replications succeeded. */
  readonly parameters: ReadonlyArray<StandardizedEstimates>
}

const reach = 4
const binWidth = 0.25

const histogramOf = (values: ReadonlyArray<number>): Histogram => {
  const between = (from: number, to: number): number => values.filter((z) => z >= from && z < to).length
  const bins = Array.from({ length: (2 * reach) / binWidth }, (_, index) => {
    const from = index * binWidth - reach
    const to = from + binWidth
    return {
      from,
      to,
      count: between(from, to),
      expected: values.length * (normalCdf(to) - normalCdf(from))
    }
  })
  return { bins, below: between(-Infinity, -reach), above: between(reach, Infinity) }
}

const describe = (values: ReadonlyArray<number>) => {
  const mean = meanOf(values)
  const { variance, robustVariance } = spread(values)
  const deviation = Math.sqrt(variance)
  const moment = (power: number): number => meanOf(values.map((z) => ((z - mean) / (deviation || 1)) ** power))
  const varianceOfSquares = Math.max(0, moment(4) - moment(2) ** 2)
  return {
    mean: around(mean, deviation / Math.sqrt(values.length)),
    standardDeviation: around(deviation, deviation * Math.sqrt(varianceOfSquares / (4 * values.length))),
    robustDeviation: Math.sqrt(robustVariance),
    skewness: moment(3),
    within95: share(values.filter((z) => Math.abs(z) <= z95).length, values.length),
    histogram: histogramOf(values)
  }
}

/** M has no closed form, so it is averaged over one path. At this length its error in a deviation is about 0.2%. */
const pathLength = 1_000_000

/** The truth and Theorem 4's variance for σ, a, b and η. It cannot fail, because the model and the law are fixed. */
const theory = Effect.fnUntraced(function* ({ truth, laws: [innovation], seed, names, valuesOf }: Plan.Plan) {
  const { returns } = yield* simulate(truth, { n: pathLength, innovation, seed: RandomStream.make(seed).split(-1) })
  const information = yield* Theory.information(
    yield* Series.make(returns),
    Model.make({ mean: "zero" }),
    truth,
    "scale"
  )
  const { eta, A, gaussianA, crossMoment } = yield* populationEfficiency(QuasiLikelihood.studentT(4), innovation)
  const moments = yield* Effect.all({
    A: Effect.fromNullable(A),
    gaussianA: Effect.fromNullable(gaussianA),
    crossMoment: Effect.fromNullable(crossMoment)
  })
  const { twoStep, etaVariance } = Theory.asymptotics(information, { eta, ...moments })
  return [
    ...valuesOf(truth).map((value, i) => ({ name: names[i], truth: value, variance: twoStep[i][i] })),
    { name: "eta", truth: eta, variance: etaVariance }
  ]
}, Effect.orDie)

/** Runs `Designs.normality`, by default at the paper's 20,000 samples of 7,000, and standardises the estimates. */
export const normalityStudy = (size: StudySize = {}): Effect.Effect<NormalityStudy, StudyError> =>
  Effect.gen(function* () {
    const plan = yield* Effect.flatMap(Plan.resize(Designs.normality, size), Plan.make)
    const [[attempts]] = Chunk.toReadonlyArray(yield* Stream.runCollect(replicate(plan)))
    const rows = attempts.filter(isFitted).map(({ values, eta }) => [...values, eta])
    const limits = rows.length < 2 ? [] : yield* theory(plan)
    const parameters = limits.map(({ name, truth, variance }, i) => {
      const asymptoticDeviation = Math.sqrt(variance / plan.design.n)
      return {
        name,
        truth,
        asymptoticDeviation,
        ...describe(rows.map((row) => (row[i] - truth) / asymptoticDeviation))
      }
    })
    const design = { ...plan.design, seed: plan.seed }
    return { design, succeeded: rows.length, failures: failuresOf(attempts), parameters }
  }).pipe(Effect.withSpan("normalityStudy"))
