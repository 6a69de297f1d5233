import { isGaussian } from "@effect-garch/distributions/families/registry"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { estimateScale } from "@effect-garch/estimators/estimateScale"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Model } from "@effect-garch/garch-model/Model"
import { perModel } from "@effect-garch/garch-model/perModel"
import { meanOf } from "@effect-garch/support/vectors"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { type Efficiency, efficiency } from "./Efficiency.js"
import { influencesOf, isAsymmetric } from "./internal/influence.js"
import { chiSquareTest, TestResult } from "./TestResult.js"

/** A test of η = 1. Rejecting it means that an unscaled fit under this very likelihood is biased on these data. */
export const EtaTest = Schema.Struct({
  eta: Schema.Finite,
  /** The one that the test uses: the sample's, or that of shocks that follow the likelihood if it is larger. */
  standardError: Schema.Finite,
  /** η² − 1: the relative bias of ω, α and the variances in an unscaled fit with the likelihood's shape held. */
  varianceBias: Schema.Finite,
  ...TestResult.fields,
  /** Present if the data chose the likelihood. Its η is then seldom 1, even for shocks that follow another candidate. */
  likelihoodChosen: Schema.optional(Schema.Literal(true))
})
export type EtaTest = typeof EtaTest.Type

/** The step whose residuals give η. Without a model, its mean counts as known. */
interface FirstStep {
  readonly residuals: Float64Array
  readonly model?: Model | undefined
}

/**
 * An asymmetric likelihood's η moves by τ = E b′ when the shocks shift. An estimated mean shifts them by about their
 * sample mean, so a − b + τ·ε takes the place of a − b below.
 */
const feelsMean = ({ model }: FirstStep, likelihood: QuasiLikelihood.QuasiLikelihood): boolean =>
  model !== undefined && MeanModel.of(model).hasConstant && isAsymmetric(likelihood)

/** The far tail that only this share of samples reach is left out, which keeps every moment finite. */
const unseenShare = 0.05

/** Sizes of shock at equal steps of their logarithm, from 3,000 down to 0.007. */
const logStep = 0.125
const sizes = Array.from({ length: 105 }, (_, i) => Math.exp(8 - i * logStep))

const points = sizes.flatMap((size) => [-size, size])

/** A likelihood as a law of shocks on the grid, with its terms there. */
const tabulate = ({ logDensity, h, xhPrime }: QuasiLikelihood.QuasiLikelihood) =>
  points
    .map((x) => ({ x, mass: Math.exp(logDensity(x)) * Math.abs(x) * logStep }))
    .filter(({ mass }) => mass > 0)
    .map(({ x, mass }) => ({ x, square: x * x, mass, h: h(x), xhPrime: xhPrime(x) }))

/**
 * The standard error of η in n shocks that follow the likelihood: √(E(a − b)²/n), by Theorem 4. A sample that happens
 * to miss the tail has both a high η and a low fourth moment, so its own standard error would reject far too often.
 */
const errorUnder = (grid: ReturnType<typeof tabulate>, n: number, isTilted: boolean): number => {
  const tail = unseenShare / n
  const expect = (value: (point: (typeof grid)[number]) => number): number => {
    let outside = 0
    let sum = 0
    for (let i = 0; i < grid.length; i++) {
      outside += grid[i].mass
      if (outside > tail) sum += Math.min(grid[i].mass, outside - tail) * value(grid[i])
    }
    return sum / outside
  }
  const meanSquare = expect(({ square }) => square)
  const slope = expect(({ xhPrime }) => xhPrime)
  const tilt = isTilted ? expect(({ x, xhPrime }) => xhPrime / x) / slope : 0
  const variance = expect(({ x, square, h }) => ((square / meanSquare - 1) / 2 - (1 + h) / slope + tilt * x) ** 2)
  return Number.isFinite(variance) ? Math.sqrt(variance / n) : 0
}

/** Each likelihood's grid, and its last such error, since most fits in a row have the same length. */
const tables = perModel((likelihood: QuasiLikelihood.QuasiLikelihood) => ({
  grid: tabulate(likelihood),
  isAsymmetric: isAsymmetric(likelihood),
  n: 0,
  isTilted: false,
  error: Number.NaN
}))

const errorUnderLikelihood = (likelihood: QuasiLikelihood.QuasiLikelihood, first: FirstStep): number => {
  const table = tables(likelihood)
  const n = first.residuals.length
  const isTilted = table.isAsymmetric && feelsMean(first, likelihood)
  if (table.n !== n || table.isTilted !== isTilted)
    Object.assign(table, { n, isTilted, error: errorUnder(table.grid, n, isTilted) })
  return table.error
}

/** The test from an estimate of η. It is null for a Gaussian or a mixture, whose η is 1 by construction. */
export const fromEstimate = (
  likelihood: QuasiLikelihood.QuasiLikelihood,
  { eta, sampleError, first }: { readonly eta: number; readonly sampleError: number | null; readonly first: FirstStep }
): EtaTest | null => {
  if (!sampleError || isGaussian(likelihood) || QuasiLikelihood.isMixture(likelihood)) return null
  const standardError = Math.max(sampleError, errorUnderLikelihood(likelihood, first))
  const { statistic, degreesOfFreedom, pValue } = chiSquareTest(((eta - 1) / standardError) ** 2, 1)
  return { eta, standardError, varianceBias: eta * eta - 1, statistic, degreesOfFreedom, pValue }
}

/** Theorem 4's standard error of η, from its variance η²·E(a − b)². */
export const standardError = (
  first: FirstStep,
  { likelihood, eta }: { readonly likelihood: QuasiLikelihood.QuasiLikelihood; readonly eta: number },
  { A, gaussianA, crossMoment }: Efficiency
): number => {
  const { residuals } = first
  const b = feelsMean(first, likelihood) ? influencesOf(residuals, likelihood, eta).scale : undefined
  const variance = b
    ? meanOf(residuals.map((x, t) => ((x * x - 1) / 2 - b.values[t] + b.slope * x) ** 2))
    : Math.max(0, gaussianA - 2 * crossMoment + A)
  return eta * Math.sqrt(variance / residuals.length)
}

/** Estimates η on a Gaussian fit's residuals and tests η = 1, with Theorem 4's standard error. */
export const testEta = Effect.fn("testEta")(function* (
  gaussian: FirstStep,
  likelihood: QuasiLikelihood.QuasiLikelihood
) {
  const eta = yield* estimateScale(gaussian.residuals, likelihood)
  const moments = efficiency(gaussian, { likelihood, eta })
  return fromEstimate(likelihood, {
    eta,
    sampleError: standardError(gaussian, { likelihood, eta }, moments),
    first: gaussian
  })
})
