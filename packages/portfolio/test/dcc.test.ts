import * as Work from "@effect-garch/support/Work"
import { expect, it } from "vitest"
import { canonicalOrder, targetOf } from "../src/internal/correlation/dcc.js"
import { estimateDcc } from "../src/internal/correlation/estimateDcc.js"
import { pairwiseLikelihood } from "../src/internal/correlation/pairwiseLikelihood.js"
import { assertClose, run, simulate, sum } from "./support.js"

const finish = (work) => run(Work.run(() => work))
const shocksOf = (options) => simulate(options).map(({ z }) => Float64Array.from(z))
const estimate = (z) => finish(estimateDcc(z, finish(targetOf(z))))

/** The mean of the pairs' log-likelihoods over that of no correlation, straight from the definition. */
const plainLikelihood = (z, a, b) => {
  const ofPair = (x, y) => {
    const news = (t) => [x[t] * x[t], y[t] * y[t], x[t] * y[t]]
    const target = [0, 1, 2].map((k) => sum(x.map((_, t) => news(t)[k])) / x.length)
    let q = target
    return sum(
      x.map((_, t) => {
        const [rho, [xx, yy, xy]] = [q[2] / Math.sqrt(q[0] * q[1]), news(t)]
        q = q.map((value, k) => (1 - a - b) * target[k] + a * news(t)[k] + b * value)
        return -(Math.log(1 - rho ** 2) + (xx + yy - 2 * rho * xy) / (1 - rho ** 2) - xx - yy) / 2
      })
    )
  }
  const pairs = z.flatMap((x, i) => z.slice(0, i).map((y) => ofPair(x, y)))
  return sum(pairs) / pairs.length
}

it.each([2, 3, 4, 5, 6])("the kernel gives the plain likelihood of %i assets, and its gradient", (count) => {
  const z = shocksOf({ count, days: 200 })
  const plain = (share, memory) => plainLikelihood(z, share * Math.exp(-memory), 1 - Math.exp(-memory))
  const { value, gradient } = finish(pairwiseLikelihood(z, finish(targetOf(z)), canonicalOrder(z))([0.4, 2.5], count))
  assertClose(value, plain(0.4, 2.5))
  const differences = [plain(0.40001, 2.5) - plain(0.39999, 2.5), plain(0.4, 2.50001) - plain(0.4, 2.49999)]
  assertClose(
    gradient,
    differences.map((difference) => difference / 2e-5),
    1e-5
  )
})

it.each([
  [0.02, 0.97],
  [0.05, 0.9],
  [0.1, 0.6]
])("a = %f and b = %f are recovered from simulations", (a, b) => {
  const found = [1, 2, 3].map((seed) => estimate(shocksOf({ count: 6, days: 3000, a, b, seed })))
  expect(Math.abs(sum(found.map((each) => each.a)) / 3 - a)).toBeLessThan(0.1 * a)
  expect(Math.abs(sum(found.map((each) => each.b)) / 3 - b)).toBeLessThan(0.15 * (1 - b))
})

it("finds next to no dynamics in constant correlations", () => {
  expect(estimate(shocksOf({ count: 6, days: 2000, a: 0, b: 0 })).a).toBeLessThan(0.01)
})

it("takes the higher of two maxima", () => {
  const grid = [0.3, 0.6, 0.8, 0.9, 0.95, 0.98, 0.99].flatMap((b) =>
    [0.05, 0.15, 0.3, 0.6].map((share) => [share * (1 - b), b])
  )
  let withTwo = 0
  for (let seed = 1; seed <= 12; seed++) {
    // Half of the days have fast dynamics, and half slow ones.
    const [fast, slow] = [
      [0.08, 0.5],
      [0.012, 0.985]
    ].map(([a, b]) => shocksOf({ count: 2, days: 400, a, b, seed }))
    const z = fast.map((first, i) => Float64Array.from([...first, ...slow[i].reverse()]))
    const { a, b, runnerUp } = estimate(z)
    withTwo += Number(runnerUp !== undefined)
    expect(plainLikelihood(z, a, b)).toBeGreaterThan(
      Math.max(...grid.map((point) => plainLikelihood(z, ...point))) - 1e-6
    )
  }
  expect(withTwo).toBeGreaterThan(0)
})

it("ends at the maximum of all pairs, though it searches a sample of them", () => {
  const z = shocksOf({ count: 20, days: 250 })
  const { a, b } = estimate(z)
  const around = [
    [a + 2e-4, b],
    [a - 2e-4, b],
    [a, b + 5e-4],
    [a, b - 5e-4],
    [a + 2e-4, b - 5e-4],
    [a - 2e-4, b + 5e-4]
  ]
  expect(plainLikelihood(z, a, b)).toBeGreaterThan(Math.max(...around.map((point) => plainLikelihood(z, ...point))))
})
