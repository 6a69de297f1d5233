/**
 * How a variance regressor x goes on beyond the sample. It is modelled as it enters the equation: as the news
 * y = x^(δ/2) beside the level h = σ^δ, or as y = log x beside h = log σ².
 *
 * A measure of the asset's own variance, such as the range, follows h. An outside regressor, such as implied variance,
 * follows its own last value. Both are regressions through the sample's means, which keeps the long run near them.
 */
import { meanOf } from "@effect-garch/support/vectors"
import { cappedMean, crashRatio } from "./crashes.js"
import { regressorNewsName } from "./regressors.js"

/** y is `intercept + onLast·(the last y) + onLevel·h`, times a surprise. A logarithm adds the surprise instead. */
export interface RegressorLaw {
  /** δ, or null for logarithms. */
  readonly power: number | null
  readonly intercept: number
  readonly onLast: number
  readonly onLevel: number
  /** One for each day of the sample, to be drawn with that day's shock. */
  readonly surprises: Float64Array
}

/** A regressor in a fitted sample. */
export interface History {
  readonly residuals: ArrayLike<number>
  /** x/σ². */
  readonly ratios: ArrayLike<number>
  readonly volatilities: ArrayLike<number>
}

const covariance = (left: Float64Array, right: Float64Array): number => {
  const [leftMean, rightMean] = [meanOf(left), meanOf(right)]
  let sum = 0
  for (let t = 0; t < left.length; t++) sum += (left[t] - leftMean) * (right[t] - rightMean)
  return sum / left.length
}

/** The slope of y on x, or 0 if x is constant. */
const slope = (y: Float64Array, x: Float64Array, instrument = x): number => {
  const spread = covariance(x, instrument)
  return spread > 1e-14 * Math.abs(meanOf(x) * meanOf(instrument)) ? covariance(y, instrument) / spread : 0
}

const unexplained = (y: Float64Array, x: Float64Array): Float64Array => {
  const weight = slope(y, x)
  return y.map((value, t) => value - weight * x[t])
}

const deviation = (values: Float64Array): number => Math.sqrt(covariance(values, values))

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value))

/** The regressor itself. */
export const valuesOf = ({ ratios, volatilities }: Omit<History, "residuals">): Float64Array =>
  new Float64Array(ratios).map((ratio, t) => ratio * volatilities[t] * volatilities[t])

/** How often a column of at most two values switches between them. It is undefined for any other column. */
export const countSwitches = (values: Float64Array): number | undefined => {
  const isSame = (left: number, right: number): boolean => Math.abs(left - right) <= 1e-9 * (left + right)
  const other = values.find((value) => !isSame(value, values[0])) ?? values[0]
  if (!values.every((value) => isSame(value, values[0]) || isSame(value, other))) return undefined
  return values.filter((value, t) => t > 0 && !isSame(value, values[t - 1])).length
}

/** log x rises by 0.1 to 1.1 for each unit of |z| for ranges and realised variances, and by at most 0.06 for the VIX. */
const leastResponse = 0.1
/** The daily surprise in log x is 0.4 or more for those measures, and about 0.13 for the VIX. */
const leastNoise = 0.3

/**
 * Whether x measures the asset's own variance. Such a measure rises with the size of the same day's shock, or else is a
 * noisy reading of σ², which then predicts it better than its own last value does.
 */
export const measuresOwnVariance = (history: History): boolean => {
  const values = valuesOf(history)
  if (countSwitches(values) !== undefined) return false
  // A small floor lets a value of 0 have a logarithm.
  const floor = cappedMean(values) / 100
  const logs = values.map((value) => Math.log(value + floor))
  const [today, last] = [logs.subarray(1), logs.subarray(0, -1)]
  const levels = today.map((_, t) => Math.log(history.volatilities[t + 1]))
  const sizes = today.map((_, t) => Math.min(Math.abs(history.residuals[t + 1]), 3))
  const givenLast = unexplained(today, last)
  const surprises = unexplained(givenLast, unexplained(levels, last))
  if (slope(surprises, sizes) > leastResponse) return true
  return deviation(surprises) > leastNoise && deviation(unexplained(today, levels)) < deviation(givenLast)
}

/** The news of each value. A 0 has no logarithm, so the last one stands. */
const newsOf = (values: Float64Array, power: number | null): Float64Array => {
  if (power !== null) return power === 2 ? values : values.map((value) => value ** (power / 2))
  let last = values.find((value) => value > 0) ?? 1
  return values.map((value) => {
    if (value > 0) last = value
    return Math.log(last)
  })
}

/** Each day's news against what was expected of it, with a mean of 1, or of 0 for logarithms. */
const surprisesOf = (news: Float64Array, expected: Float64Array, power: number | null): Float64Array => {
  const surprises = news.map((y, t) => (power === null ? y - expected[t] : expected[t] > 0 ? y / expected[t] : 1))
  const usual = meanOf(surprises)
  return surprises.map((surprise) => (power === null ? surprise - usual : surprise / usual))
}

const followingLevel = ({ ratios, volatilities }: History, power: number | null): RegressorLaw => {
  const given = new Float64Array(ratios)
  const limit = crashRatio(given.length) * cappedMean(given)
  const news = newsOf(valuesOf({ ratios: given.map((ratio) => Math.min(ratio, limit)), volatilities }), power)
  const variances = new Float64Array(volatilities).map((volatility) => volatility * volatility)
  const [levels, logLevels] = [newsOf(variances, power), newsOf(variances, null)]
  // log h as the instrument keeps a few days of crisis from setting the slope. y grows at most in proportion to h.
  const onLevel = clamp(slope(news, levels, logLevels), 0, power === null ? 1 : meanOf(news) / meanOf(levels))
  const rest = meanOf(news) - onLevel * meanOf(levels)
  const intercept = power === null ? rest : Math.max(0, rest)
  const expected = levels.map((level) => intercept + onLevel * level)
  return { power, intercept, onLast: 0, onLevel, surprises: surprisesOf(news, expected, power) }
}

const highestAutocorrelation = 0.999

const followingItself = (history: History, power: number | null): RegressorLaw => {
  const values = valuesOf(history)
  const news = newsOf(values, power)
  const switches = countSwitches(values)
  // A step stays at its last value.
  const centre = switches === 1 ? news[news.length - 1] : meanOf(news)
  const onLast = clamp(slope(news.subarray(1), news.subarray(0, -1)), 0, highestAutocorrelation)
  const law = { power, intercept: (1 - onLast) * centre, onLast, onLevel: 0 }
  // A dummy is not drawn at random: it takes its expected value.
  if (switches !== undefined) return { ...law, surprises: news.map(() => (power === null ? 0 : 1)) }

  const expected = news.map((_, t) => law.intercept + onLast * news[Math.max(0, t - 1)])
  const surprises = surprisesOf(news, expected, power)
  if (power === null) return { ...law, surprises }
  // Surprises that multiply could compound without bound. They are narrowed until y varies no more than in the sample.
  const spread = covariance(news, news)
  const allowed = Math.sqrt((spread * (1 - onLast ** 2)) / (centre ** 2 + spread * onLast ** 2))
  const share = Math.min(1, allowed / (deviation(surprises) || 1))
  return { ...law, surprises: surprises.map((surprise) => 1 + share * (surprise - 1)) }
}

/** The law that a fitted sample shows. */
export const estimate = (history: History, power: number | null): RegressorLaw =>
  measuresOwnVariance(history) ? followingLevel(history, power) : followingItself(history, power)

/** Where nothing is known but its ratios to the variance, a regressor is taken to be proportional to the variance. */
export const proportional = (ratios: ArrayLike<number>, power: number | null): RegressorLaw => ({
  power,
  intercept: 0,
  onLast: 0,
  onLevel: 1,
  surprises: new Float64Array(ratios).map((ratio) => (power === null ? Math.log(ratio) : ratio ** (power / 2)))
})

/** The part of y that does not depend on the level, in the long run. */
export const restingNews = ({ intercept, onLast }: Pick<RegressorLaw, "intercept" | "onLast">): number =>
  intercept / (1 - onLast)

/** The part of a recursion's state that holds the regressors' news. */
export interface Remembered {
  readonly lags?: Readonly<Record<string, ReadonlyArray<number>>> | undefined
}

/** Each regressor's latest news. */
export const lastNews = (laws: ReadonlyArray<RegressorLaw>, origin: { readonly state: Remembered }): Array<number> =>
  laws.map((_, index) => origin.state.lags?.[regressorNewsName(index)][0] ?? Number.NaN)

/** The regressors along one simulated path after another, each from where `cursor` stands at first. */
export class RegressorPath {
  private readonly origin: ReadonlyArray<number>
  private readonly news: Array<number>
  private readonly values: Array<number>

  constructor(
    private readonly laws: ReadonlyArray<RegressorLaw>,
    private readonly cursor: { readonly level: number; readonly factor: number; readonly state: Remembered }
  ) {
    this.origin = lastNews(laws, cursor)
    this.news = [...this.origin]
    this.values = laws.map(() => 0)
  }

  reset(): void {
    for (let j = 0; j < this.news.length; j++) this.news[j] = this.origin[j]
  }

  /** Their values at the cursor's level, with the surprises of a `day` of the sample. The next call overwrites the list. */
  next(day: number): ReadonlyArray<number> {
    const { laws, news, values } = this
    for (let j = 0; j < laws.length; j++) {
      const { power, intercept, onLast, onLevel, surprises } = laws[j]
      const expected = intercept + onLast * news[j] + onLevel * this.cursor.level
      const y = power === null ? expected + surprises[day] : expected * surprises[day]
      news[j] = y
      const value = power === null ? Math.exp(y) : power === 2 ? y : power === 1 ? y * y : y ** (2 / power)
      values[j] = value * this.cursor.factor * this.cursor.factor
    }
    return values
  }
}
