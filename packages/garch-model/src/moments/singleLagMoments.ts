/** E σ² where the level is h = σ^δ for a δ other than 2. Such equations have single lags. */
import { type Dynamics, expectOf, type Law, type Origin } from "../Law.js"
import { lastNews, type RegressorLaw, restingNews } from "../RegressorLaw.js"
import { fractionalMoments } from "./fractionalMoments.js"
import { type LinearSystem, secondMoments } from "./secondMoments.js"

/** One kind of news: a random factor times (intercept + onLast·its last value + onLevel·h). */
export interface NewsLaw extends Pick<RegressorLaw, "intercept" | "onLast" | "onLevel"> {
  /** At each of the law's shocks. */
  readonly factors: Float64Array
  /** Its weight in each component. */
  readonly weights: ReadonlyArray<number>
  /** Its position among the regressors, or −1. */
  readonly regressor: number
}

/** h = offset + Σ components, each of which moves to constant + decay·itself + its news. */
interface Recursion {
  readonly power: number
  readonly offset: number
  readonly constants: ReadonlyArray<number>
  readonly decays: ReadonlyArray<number>
  readonly news: ReadonlyArray<NewsLaw>
  /** Whether same-day regressors shift ω, which is the offset, or else the constant of the only component. */
  readonly isShifted: boolean
}

type Moments = Pick<Dynamics, "longRunVariance" | "expectedVariances">

/**
 * The recursion on the state (1, components, the last value of each kind of news that follows itself). A shift of the
 * offset is one more component, which takes no news and lasts one period.
 */
const linearize = ({ offset, decays, news, isShifted, ...recursion }: Recursion, law: Law) => {
  const constants = isShifted && offset !== 0 ? [...recursion.constants, 0] : recursion.constants
  const remembered = news.filter(({ onLast }) => onLast > 0)
  const vector = (first: number, ofComponent: (i: number) => number, ofNews: (each: NewsLaw) => number = () => 0) => [
    first,
    ...constants.map((_, i) => ofComponent(i)),
    ...remembered.map(ofNews)
  ]
  const one = vector(1, () => 0)
  const system: LinearSystem = {
    fixed: [
      one,
      ...constants.map((constant, i) => vector(constant, (k) => (k === i ? (decays[i] ?? 0) : 0))),
      ...remembered.map(() => vector(0, () => 0))
    ],
    inputs: news.map((each) => ({
      factors: each.factors,
      reading: vector(
        each.intercept + each.onLevel * offset,
        () => each.onLevel,
        (other) => (other === each ? each.onLast : 0)
      ),
      weights: vector(
        0,
        (i) => each.weights[i] ?? 0,
        (other) => Number(other === each)
      )
    }))
  }
  const product = secondMoments(system, law)
  const level = vector(offset, () => 1)
  const stateAt = (
    origin: Origin,
    ofNews = (each: NewsLaw): number => lastNews(law.regressors, origin)[each.regressor]
  ) => vector(1, (i) => origin.components[i] ?? origin.shiftAhead(0), ofNews)
  const following = (moment: ReturnType<typeof product>) => ({
    ...moment,
    from: (origin: Origin, horizon: number): Float64Array =>
      isShifted
        ? moment.aheadWith(
            stateAt(origin),
            constants.length,
            Float64Array.from({ length: horizon }, (_, step) => origin.shiftAhead(step))
          )
        : moment.ahead(stateAt(origin), horizon)
  })
  return { mean: following(product(one, level)), meanSquare: following(product(level, level)), stateAt }
}

/**
 * One component at a fractional power. `fractionalMoments` follows h alone, so it holds outside regressors at rest
 * and ω unshifted. Their distance from that then scales E h, and their noise counts as a lognormal factor on h.
 */
const atFractionalPower = (recursion: Recursion, law: Law): Moments => {
  const { power, constants, decays, news } = recursion
  const constant = news.reduce((sum, each) => sum + each.weights[0] * restingNews(each), constants[0])
  const loading = new Float64Array(law.shocks.length)
  for (const { weights, onLevel, factors } of news) {
    for (let t = 0; t < loading.length; t++) loading[t] += weights[0] * onLevel * factors[t]
  }
  const atRest = fractionalMoments({ constant, decay: decays[0], loading, power }, law)
  if (!recursion.isShifted && news.every(({ onLevel }) => onLevel > 0)) return atRest

  const withoutNoise = (each: NewsLaw): NewsLaw => ({
    ...each,
    factors: each.factors.slice().fill(expectOf(law, each.factors))
  })
  const onlyOutsideNoise = news.map((each) => (each.onLevel > 0 ? withoutNoise(each) : each))
  const { mean, meanSquare, stateAt } = linearize({ ...recursion, news: onlyOutsideNoise }, law)
  const exponent = 2 / power
  const forNoise = (first: number, second: number): number => (second / first ** 2) ** ((exponent * (exponent - 1)) / 2)
  return {
    longRunVariance: () => {
      const [variance, first, second] = [atRest.longRunVariance(), mean.limit(), meanSquare.limit()]
      return variance === null || first === null || second === null ? null : variance * forNoise(first, second)
    },
    expectedVariances: (origin, horizon) => {
      const [firsts, seconds] = [mean.from(origin, horizon), meanSquare.from(origin, horizon)]
      const resting = mean.ahead(stateAt(origin, restingNews), horizon)
      return atRest
        .expectedVariances(origin, horizon)
        .map((variance, h) => variance * (firsts[h] / resting[h]) ** exponent * forNoise(firsts[h], seconds[h]))
    }
  }
}

export const singleLagMoments = (recursion: Recursion, law: Law): Moments => {
  if (recursion.power !== 1) return atFractionalPower(recursion, law)
  const { meanSquare } = linearize(recursion, law)
  return { longRunVariance: meanSquare.limit, expectedVariances: meanSquare.from }
}
