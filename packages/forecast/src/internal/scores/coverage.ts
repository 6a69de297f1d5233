import { chiSquareTest, type TestResult } from "@effect-garch/inference/TestResult"
import binomialCdf from "@stdlib/stats-base-dists-binomial-cdf"

/** 2·Σ O·log(O/E), the likelihood ratio of observed to expected counts. An empty cell adds nothing. */
const likelihoodRatio = (cells: ReadonlyArray<readonly [observed: number, expected: number]>): number =>
  Math.max(0, 2 * cells.reduce((sum, [seen, due]) => (seen > 0 ? sum + seen * Math.log(seen / due) : sum), 0))

export const countBreaches = (breaches: ReadonlyArray<boolean>): number => breaches.filter(Boolean).length

/** Kupiec (1995): is the share of breaches `level`? */
export const kupiec = (breaches: ReadonlyArray<boolean>, level: number): TestResult => {
  const days = breaches.length
  const count = countBreaches(breaches)
  return chiSquareTest(
    likelihoodRatio([
      [count, days * level],
      [days - count, days * (1 - level)]
    ]),
    1
  )
}

/** Christoffersen (1998): is a breach as likely after a breach as after a quiet day? */
export const independence = (breaches: ReadonlyArray<boolean>): TestResult => {
  const pairs = breaches.length - 1
  const table = [
    [0, 0],
    [0, 0]
  ]
  for (let t = 0; t < pairs; t++) table[Number(breaches[t])][Number(breaches[t + 1])]++
  const cells = table.flatMap((row) =>
    row.map((seen, next) => [seen, ((row[0] + row[1]) * (table[0][next] + table[1][next])) / pairs] as const)
  )
  return chiSquareTest(likelihoodRatio(cells), 1)
}

/**
 * The Basel Committee's zones, by the chance that a right model has this many breaches or fewer: yellow from 95%, red
 * from 99.99%. For 250 days at 1% that is yellow from 5 breaches and red from 10. Sums over `horizon` periods
 * overlap, and then that many days, and that many breaches, count as one.
 */
export const trafficLight = (breaches: ReadonlyArray<boolean>, level: number, horizon = 1) => {
  const count = countBreaches(breaches)
  const probability = binomialCdf(Math.floor(count / horizon), Math.ceil(breaches.length / horizon), level)
  // Over a few days even no breach at all has a chance above 95%.
  const zone = count < horizon || probability < 0.95 ? "green" : probability < 0.9999 ? "yellow" : "red"
  return { zone, days: breaches.length, breaches: count, probability } as const
}
