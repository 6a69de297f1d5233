type Column = Float64Array

/** Operations on the `n` values of a block. A `lag` reads that many entries earlier. A target may be a source at lag 0. */
export interface Operations {
  /** Σ left·right. */
  dot(n: number, left: Column, right: Column, lag: number): number
  /** Σ log values, for positive values. */
  sumLogs(n: number, values: Column): number
  /** target = left·right. */
  multiply(n: number, target: Column, left: Column, right: Column): void
  /** target = constant + a·left + b·right, where the lag applies to `right`. */
  combine(
    n: number,
    target: Column,
    constant: number,
    a: number,
    left: Column,
    b: number,
    right: Column,
    lag: number
  ): void
  /** target = min(source, 0). */
  negativePart(n: number, target: Column, source: Column): void
  /** target = 1/√source. */
  inverseRoots(n: number, target: Column, source: Column): void
  /** target = source/max(source², floor), which is 1/source away from 0. */
  reciprocals(n: number, target: Column, source: Column, floor: number): void
  /** targetₜ = sourceₜ + Σ βⱼ·targetₜ₋ⱼ, for the first `q` values of `beta`. */
  filter(n: number, target: Column, source: Column, lag: number, beta: Column, q: number): void
  /** Adds size·x²/(spread + x²) to h, and x times its derivative to x·h′. Returns Σ log(1 + x²/spread). */
  addStudent(n: number, x: Column, h: Column, xhPrime: Column, spread: number, size: number): number
  /** Adds size·(precision·x²)ᵖ to h, and x times its derivative to x·h′. Returns Σ (precision·x²)ᵖ. */
  addPower(n: number, x: Column, h: Column, xhPrime: Column, precision: number, p: number, size: number): number
}

/** The operations in plain TypeScript, for blocks that begin at `start`. */
export const scalarOperations = (start: number): Operations => ({
  dot(n, left, right, lag) {
    let sum = 0
    for (let t = start; t < start + n; t++) sum += left[t] * right[t - lag]
    return sum
  },
  sumLogs(n, values) {
    let sum = 0
    let product = 1
    for (let t = start; t < start + n; t++) {
      product *= values[t]
      if (product < 1e100 && product > 1e-100) continue
      sum += Math.log(product)
      product = 1
    }
    return sum + Math.log(product)
  },
  multiply(n, target, left, right) {
    for (let t = start; t < start + n; t++) target[t] = left[t] * right[t]
  },
  combine(n, target, constant, a, left, b, right, lag) {
    for (let t = start; t < start + n; t++) target[t] = constant + a * left[t] + b * right[t - lag]
  },
  negativePart(n, target, source) {
    for (let t = start; t < start + n; t++) target[t] = 0.5 * (source[t] - Math.abs(source[t]))
  },
  inverseRoots(n, target, source) {
    for (let t = start; t < start + n; t++) target[t] = 1 / Math.sqrt(source[t])
  },
  reciprocals(n, target, source, floor) {
    for (let t = start; t < start + n; t++) target[t] = source[t] / Math.max(source[t] * source[t], floor)
  },
  filter(n, target, source, lag, beta, q) {
    const memory = q > 0 ? beta[start] : 0
    let last = target[start - 1]
    for (let t = start; t < start + n; t++) {
      let value = source[t - lag]
      for (let j = q; j > 1; j--) value += beta[start + j - 1] * target[t - j]
      target[t] = last = value + memory * last
    }
  },
  addStudent(n, x, h, xhPrime, spread, size) {
    let logs = 0
    let product = 1
    for (let t = start; t < start + n; t++) {
      const square = x[t] * x[t]
      const rest = spread / (spread + square)
      const value = (size / spread) * square * rest
      h[t] += value
      xhPrime[t] += 2 * value * rest
      product *= rest
      if (product > 1e-100) continue
      logs += Math.log(product)
      product = 1
    }
    return -logs - Math.log(product)
  },
  addPower(n, x, h, xhPrime, precision, p, size) {
    let sum = 0
    for (let t = start; t < start + n; t++) {
      const u = x[t] * x[t] * precision
      const power = p === 1 ? u : Math.exp(p * Math.log(u))
      h[t] += size * power
      xhPrime[t] += 2 * p * size * power
      sum += power
    }
    return sum
  }
})
