import * as fc from "effect/FastCheck"

/** Evenly spread, where `fc.double` would crowd at 0. */
export const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((step) => min + ((max - min) * step) / 1e6)

/** Covariance-stationary GARCH or GJR parameters, of orders up to (3, 3). */
export const parameters = fc
  .record({ p: fc.integer({ min: 1, max: 3 }), q: fc.integer({ min: 0, max: 3 }), gjr: fc.boolean() })
  .chain(({ p, q, gjr }) => {
    const lags = (count, min, max) =>
      fc.array(between(min / count, max / count), { minLength: count, maxLength: count })
    return fc.record({
      mu: between(-0.2, 0.2),
      omega: between(0.01, 2),
      alpha: lags(p, 0.03, 0.12),
      ...(gjr && { gamma: lags(p, -0.02, 0.1) }),
      beta: q === 0 ? fc.constant([]) : lags(q, 0.3, 0.8)
    })
  })
  .map((record) => ({ ...record }))

/** The textbook recursion, with every squared shock and variance before the sample equal to `presample`. */
export const plainVariances = ({ mu = 0, omega, alpha, gamma = [], beta }, returns, presample) => {
  const variances = []
  const square = (t) => (t < 0 ? presample : (returns[t] - mu) ** 2)
  const negative = (t) => (t < 0 ? 0.5 : returns[t] < mu ? 1 : 0)
  for (let t = 0; t < returns.length; t++) {
    let variance = omega
    for (let i = 1; i <= alpha.length; i++)
      variance += (alpha[i - 1] + (gamma[i - 1] ?? 0) * negative(t - i)) * square(t - i)
    for (let j = 1; j <= beta.length; j++) variance += beta[j - 1] * (t < j ? presample : variances[t - j])
    variances.push(variance)
  }
  return variances
}
