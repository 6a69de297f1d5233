/**
 * The operations of `kernels/scalarOperations.ts`, two values at a time. Those that write may also write one entry past
 * an odd length, so every column has a spare.
 */
import { exponentials, powers, scaledLogs, sumFewLogs } from "./elementary"
import { add, div, mad, mul, splat, sub, total } from "./lanes"

export function dot(n: usize, left: usize, right: usize): f64 {
  let a = splat(0)
  let b = a
  let c = a
  let d = a
  const end = left + 8 * n
  for (; left + 64 <= end; left += 64, right += 64) {
    a = mad(a, v128.load(left), v128.load(right))
    b = mad(b, v128.load(left, 16), v128.load(right, 16))
    c = mad(c, v128.load(left, 32), v128.load(right, 32))
    d = mad(d, v128.load(left, 48), v128.load(right, 48))
  }
  let sum = total(add(add(a, b), add(c, d)))
  for (; left < end; left += 8, right += 8) sum += load<f64>(left) * load<f64>(right)
  return sum
}

/** The most bytes that go through `sumFewLogs` and the scratch column at once. */
const STRETCH: usize = 8 * 1000
const SCRATCH = memory.data(8 * 1002, 16)

export function sumLogs(n: usize, values: usize): f64 {
  let sum: f64 = 0
  for (let at: usize = 0; at < 8 * n; at += STRETCH) sum += sumFewLogs(values + at, min(STRETCH, 8 * n - at))
  return sum
}

export function multiply(n: usize, target: usize, left: usize, right: usize): void {
  for (let at: usize = 0, end: usize = 8 * n; at < end; at += 16) {
    v128.store(target + at, mul(v128.load(left + at), v128.load(right + at)))
  }
}

export function combine(n: usize, target: usize, constant: f64, a: f64, left: usize, b: f64, right: usize): void {
  const base = splat(constant)
  const first = splat(a)
  const second = splat(b)
  for (let at: usize = 0, end: usize = 8 * n; at < end; at += 16) {
    v128.store(target + at, mad(mad(base, first, v128.load(left + at)), second, v128.load(right + at)))
  }
}

export function abs(n: usize, target: usize, source: usize): void {
  for (let at: usize = 0, end: usize = 8 * n; at < end; at += 16)
    v128.store(target + at, f64x2.abs(v128.load(source + at)))
}

export function sign(n: usize, target: usize, source: usize): void {
  const zero = splat(0)
  const one = splat(1)
  for (let at: usize = 0, end: usize = 8 * n; at < end; at += 16) {
    const x = v128.load(source + at)
    v128.store(target + at, sub(v128.and(one, f64x2.gt(x, zero)), v128.and(one, f64x2.lt(x, zero))))
  }
}

export function sqrt(n: usize, target: usize, source: usize): void {
  for (let at: usize = 0, end: usize = 8 * n; at < end; at += 16)
    v128.store(target + at, f64x2.sqrt(v128.load(source + at)))
}

export function reciprocal(n: usize, target: usize, source: usize): void {
  const zero = splat(0)
  const one = splat(1)
  for (let at: usize = 0, end: usize = 8 * n; at < end; at += 16) {
    const x = v128.load(source + at)
    v128.store(target + at, v128.and(div(one, x), f64x2.ne(x, zero)))
  }
}

export function exp(n: usize, target: usize, source: usize): void {
  exponentials(target, source, 8 * n, Math.LOG2E)
}

/** At 0 it gives `logOfZero` of garch-model's `Expression`. */
export function log(n: usize, target: usize, source: usize): void {
  scaledLogs(target, source, 8 * n, Math.LN2, -1e4)
}

export function flooredReciprocal(n: usize, target: usize, source: usize, floor: f64): void {
  const least = splat(floor)
  for (let at: usize = 0, end: usize = 8 * n; at < end; at += 16) {
    const x = v128.load(source + at)
    v128.store(target + at, div(x, f64x2.pmax(mul(x, x), least)))
  }
}

/** yₜ = xₜ + β·yₜ₋₁, as yₜ = xₜ + β·xₜ₋₁ + β²·yₜ₋₂, so that a pair waits for one multiplication and not for two. */
function filterOneLag(bytes: usize, target: usize, source: usize, beta: f64): void {
  const b = splat(beta)
  const b2 = splat(beta * beta)
  let before = v128.load64_splat(target - 8)
  let y = f64x2.replace_lane(before, 0, 0)
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = v128.load(source + at)
    y = mad(mad(x, b, v128.shuffle<f64>(before, x, 1, 2)), b2, y)
    v128.store(target + at, y)
    before = x
  }
}

export function filter(n: usize, target: usize, source: usize, weights: usize, q: usize): void {
  const first = load<f64>(weights)
  if (q === 1) {
    filterOneLag(8 * n, target, source, first)
    return
  }
  let last = load<f64>(target - 8)
  for (let at: usize = 0, end: usize = 8 * n; at < end; at += 8) {
    let value = load<f64>(source + at)
    for (let lag: usize = 8 * q; lag > 8; lag -= 8) value += load<f64>(weights + lag - 8) * load<f64>(target + at - lag)
    last = value + first * last
    store<f64>(target + at, last)
  }
}

/** Two days a turn, so that each turn waits for one multiplication and not for two. */
export function varyingFilter(n: usize, target: usize, source: usize, weights: usize): void {
  let last = load<f64>(target - 8)
  for (let at: usize = 0, end: usize = 8 * n; at < end; at += 16) {
    const x = load<f64>(source + at)
    const weight = load<f64>(weights + at)
    const next = load<f64>(weights + at, 8)
    const input = load<f64>(source + at, 8) + next * x
    store<f64>(target + at, x + weight * last)
    last = input + next * weight * last
    store<f64>(target + at, last, 8)
  }
}

// biome-ignore format: one line
export function addStudent(n: usize, x: usize, h: usize, xhPrime: usize, mode: f64, left: f64, right: f64, size: f64): f64 {
  const peak = splat(mode)
  const below = splat(left)
  const above = splat(right)
  const gain = splat(size)
  const one = splat(1)
  let sum: f64 = 0
  for (const end = x + 8 * n; x < end; x += STRETCH, h += STRETCH, xhPrime += STRETCH) {
    const bytes = min(STRETCH, end - x)
    for (let at: usize = 0; at < bytes; at += 16) {
      const point = v128.load(x + at)
      const distance = sub(point, peak)
      const spread = v128.bitselect(below, above, f64x2.lt(point, peak))
      const inverse = div(one, mad(spread, distance, distance))
      const rest = mul(spread, inverse)
      const weight = mul(mul(gain, point), inverse)
      v128.store(h + at, mad(v128.load(h + at), weight, distance))
      v128.store(xhPrime + at, mad(v128.load(xhPrime + at), weight, sub(mul(add(rest, rest), point), peak)))
      v128.store(SCRATCH + at, rest)
    }
    sum -= sumFewLogs(SCRATCH, bytes)
  }
  return sum
}

export function addPower(n: usize, x: usize, h: usize, xhPrime: usize, precision: f64, p: f64, size: f64): f64 {
  const scale = splat(precision)
  const first = splat(size)
  const second = splat(2 * p * size)
  let sum = splat(0)
  for (const end = x + 8 * n; x < end; x += STRETCH, h += STRETCH, xhPrime += STRETCH) {
    const bytes = min(STRETCH, end - x)
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(SCRATCH + at, mul(mul(v128.load(x + at), v128.load(x + at)), scale))
    }
    if (p !== 1) powers(SCRATCH, SCRATCH, bytes, p)
    store<f64>(SCRATCH + bytes, 0)
    for (let at: usize = 0; at < bytes; at += 16) {
      const power = v128.load(SCRATCH + at)
      v128.store(h + at, mad(v128.load(h + at), first, power))
      v128.store(xhPrime + at, mad(v128.load(xhPrime + at), second, power))
      sum = add(sum, power)
    }
  }
  return total(sum)
}
