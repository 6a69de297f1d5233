/** Engle and Manganelli's (2004) test that nothing known beforehand predicts a breach. */

import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { chiSquareTest, type TestResult } from "@effect-garch/inference/TestResult"
import { meanOf } from "@effect-garch/support/vectors"
import { isBreach, type Outcome } from "./losses.js"

const LAGS = 4
const DRAWS = 499
/** With fewer pairs of breaches on successive days to be expected, the χ² law rejects too often. */
const ENOUGH_PAIRS = 5

/** bᵀG⁻¹b by elimination, which passes over a regressor that the earlier ones explain. It overwrites both. */
const explained = (gram: Array<Array<number>>, moments: Array<number>) => {
  const sizes = gram.map((row, i) => row[i])
  let squares = 0
  let rank = 0
  for (let i = 0; i < gram.length; i++) {
    if (!(gram[i][i] > 1e-9 * sizes[i])) continue
    squares += moments[i] ** 2 / gram[i][i]
    rank++
    for (let j = i + 1; j < gram.length; j++) {
      const share = gram[i][j] / gram[i][i]
      moments[j] -= share * moments[i]
      for (let k = j; k < gram.length; k++) gram[j][k] -= share * gram[i][k]
    }
  }
  return { squares, rank }
}

/**
 * The regression of (breach − level) on a constant, the value at risk and the last four days' breaches, as a function
 * of the days that breached. Those are few, so the sums run over them alone.
 */
const regression = (days: ReadonlyArray<Outcome>, level: number) => {
  const limits = days.map(({ valueAtRisk }) => valueAtRisk)
  const unit = meanOf(limits.map(Math.abs)) || 1
  const scaled = limits.map((limit) => limit / unit)
  const rows = scaled.slice(LAGS)
  const [sum, sumOfSquares] = [1, 2].map((power) => rows.reduce((total, x) => total + x ** power, 0))
  return (breaches: ReadonlyArray<number>) => {
    // The upper triangle for a constant, the value at risk, and the lags 4, 3, 2, 1 and 0, which is the response.
    const last = LAGS + 2
    const sums: Array<Array<number>> = []
    for (let i = 0; i <= last; i++) sums.push(new Array<number>(last + 1).fill(0))
    sums[0][0] = rows.length
    sums[0][1] = sum
    sums[1][1] = sumOfSquares
    breaches.forEach((day, at) => {
      for (let lag = Math.max(0, LAGS - day); lag <= LAGS && day + lag < days.length; lag++) {
        sums[0][last - lag]++
        sums[1][last - lag] += scaled[day + lag]
        for (let next = at; breaches[next] <= day + lag; next++) sums[last - lag][last - lag + breaches[next] - day]++
      }
    })
    const gram = sums.slice(0, last)
    const { squares, rank } = explained(
      gram,
      gram.map((row, i) => row[last] - level * sums[0][i])
    )
    return { statistic: squares / (level * (1 - level)), rank }
  }
}

/** The days on which a right model breaches, which lie geometric gaps apart. */
const drawBreaches = (days: number, level: number, random: RandomStream.RandomStream): Array<number> => {
  const gap = () => Math.floor(Math.log(random.uniform()) / Math.log1p(-level))
  const breaches: Array<number> = []
  for (let day = gap(); day < days; day += 1 + gap()) breaches.push(day)
  return breaches
}

/** The mean statistic of like runs of days, against the law of one run's, which is simulated if breaches are few. */
export const dynamicQuantile = (runs: ReadonlyArray<ReadonlyArray<Outcome>>, level: number): TestResult => {
  const regressions = runs.map((days) => regression(days, level))
  const found = runs.map((days, i) => regressions[i](days.flatMap((day, t) => (isBreach(day) ? t : []))))
  const statistic = meanOf(found.map((each) => each.statistic))
  const degreesOfFreedom = found.reduce((most, { rank }) => Math.max(most, rank), 0)
  if (degreesOfFreedom === 0) return { statistic: 0, degreesOfFreedom, pValue: 1 }
  if (runs[0].length * level ** 2 >= ENOUGH_PAIRS) return chiSquareTest(statistic, degreesOfFreedom)
  const random = RandomStream.make(0)
  let asLarge = 0
  for (let draw = 0; draw < DRAWS; draw++) {
    if (regressions[0](drawBreaches(runs[0].length, level, random)).statistic >= statistic * (1 - 1e-9)) asLarge++
  }
  return { statistic, degreesOfFreedom, pValue: (asLarge + 1) / (DRAWS + 1) }
}
