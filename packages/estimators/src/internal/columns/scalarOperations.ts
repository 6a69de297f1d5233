import { unary } from "@effect-garch/garch-model/Expression"

/** The address in bytes of a block's first value. */
export type Column = number

/** Operations on the `n` values of a block. A target may be a source, but not an earlier part of one. */
export interface Operations extends Record<"exp" | "log" | "abs", (n: number, target: Column, source: Column) => void> {
  /** Σ left·right. */
  dot(n: number, left: Column, right: Column): number
  /** Σ log values. It is not finite unless every value is positive and finite. */
  sumLogs(n: number, values: Column): number
  /** target = left·right. */
  multiply(n: number, target: Column, left: Column, right: Column): void
  /** target = constant + a·left + b·right. */
  combine(n: number, target: Column, constant: number, a: number, left: Column, b: number, right: Column): void
  /** targetₜ = sourceₜ + Σ decaysⱼ·targetₜ₊₁₊ⱼ, back from the `order` values that follow the target's last. */
  runBackwards(n: number, target: Column, source: Column, decays: Column, order: number): void
  /** targetₜ = sourceₜ + decaysₜ·targetₜ₊₁, likewise. */
  runBackwardsVarying(n: number, target: Column, source: Column, decays: Column): void
  /** target = source/max(source², floor), which is 1/source away from 0. */
  flooredReciprocal(n: number, target: Column, source: Column, floor: number): void
  /**
   * With d = x − mode, and a spread of `left` or `right` by the sign of d, adds size·x·d/(spread + d²) to h, and x times
   * its derivative to x·h′. Returns Σ log(1 + d²/spread).
   */
  addStudent(
    n: number,
    x: Column,
    h: Column,
    xhPrime: Column,
    mode: number,
    left: number,
    right: number,
    size: number
  ): number
  /** Adds size·(precision·x²)ᵖ to h, and x times its derivative to x·h′. Returns Σ (precision·x²)ᵖ. */
  addPower(n: number, x: Column, h: Column, xhPrime: Column, precision: number, p: number, size: number): number
}

/** The operations in plain TypeScript, for runtimes without WebAssembly. */
export const scalarOperations = (heap: Float64Array): Operations => {
  const view = (column: Column, n: number): Float64Array => heap.subarray(column / 8, column / 8 + n)
  const each = (change: (x: number) => number) => (n: number, target: Column, source: Column) => {
    const [to, from] = [view(target, n), view(source, n)]
    for (let t = 0; t < n; t++) to[t] = change(from[t])
  }
  return {
    exp: each(unary.exp),
    log: each(unary.log),
    abs: each(unary.abs),
    flooredReciprocal: (n, target, source, floor) => each((x) => x / Math.max(x * x, floor))(n, target, source),
    sumLogs: (n, values) => view(values, n).reduce((sum, value) => sum + Math.log(value), 0),
    dot(n, left, right) {
      const [a, b] = [view(left, n), view(right, n)]
      let sum = 0
      for (let t = 0; t < n; t++) sum += a[t] * b[t]
      return sum
    },
    multiply(n, target, left, right) {
      const [to, a, b] = [view(target, n), view(left, n), view(right, n)]
      for (let t = 0; t < n; t++) to[t] = a[t] * b[t]
    },
    combine(n, target, constant, a, left, b, right) {
      const [to, x, y] = [view(target, n), view(left, n), view(right, n)]
      for (let t = 0; t < n; t++) to[t] = constant + a * x[t] + b * y[t]
    },
    runBackwards(n, target, source, decays, order) {
      const [to, from, weights] = [view(target, n + order), view(source, n), view(decays, order)]
      for (let t = n - 1; t >= 0; t--) {
        let sum = from[t]
        for (let j = order - 1; j >= 0; j--) sum += weights[j] * to[t + 1 + j]
        to[t] = sum
      }
    },
    runBackwardsVarying(n, target, source, decays) {
      const [to, from, weights] = [view(target, n + 1), view(source, n), view(decays, n)]
      for (let t = n - 1; t >= 0; t--) to[t] = from[t] + weights[t] * to[t + 1]
    },
    addStudent(n, xAt, hAt, xhPrimeAt, mode, left, right, size) {
      const [x, h, xhPrime] = [view(xAt, n), view(hAt, n), view(xhPrimeAt, n)]
      let sum = 0
      for (let t = 0; t < n; t++) {
        const distance = x[t] - mode
        const spread = distance < 0 ? left : right
        const inverse = 1 / (spread + distance * distance)
        const rest = spread * inverse
        h[t] += size * x[t] * inverse * distance
        xhPrime[t] += size * x[t] * inverse * (2 * rest * x[t] - mode)
        sum -= Math.log(rest)
      }
      return sum
    },
    addPower(n, xAt, hAt, xhPrimeAt, precision, p, size) {
      const [x, h, xhPrime] = [view(xAt, n), view(hAt, n), view(xhPrimeAt, n)]
      let sum = 0
      for (let t = 0; t < n; t++) {
        const u = x[t] * x[t] * precision
        const power = p === 1 ? u : Math.exp(p * Math.log(u))
        h[t] += size * power
        xhPrime[t] += 2 * p * size * power
        sum += power
      }
      return sum
    }
  }
}
