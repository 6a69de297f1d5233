/**
 * The operations of `columns/scalarOperations.ts`, two values at a time. Those that write may also write one entry past
 * an odd length, so every column has a spare.
 */
import { exponentials, powers, scaledLogs } from "./elementary"
import { add, div, MANTISSA, mad, mul, splat, splatBits, sub, total } from "./lanes"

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

/** The most bytes that go through the scratch column at once. */
const STRETCH: usize = 8 * 1000
const SCRATCH = memory.data(8 * 1002, 16)

/** A product of four values that are no smaller loses no digits. */
const SMALLEST: f64 = 1e-70

/** The log of the values' product, whose exponent is moved to a sum after every four factors. */
export function sumLogs(n: usize, values: usize): f64 {
  const one = splat(1)
  const mantissa = splatBits(MANTISSA)
  const end = values + 8 * n
  let product = one
  let exponents = i64x2.splat(0)
  let least = one
  let zeroIfFinite = splat(0)
  let at = values
  for (; at + 64 <= end; at += 64) {
    const a = v128.load(at)
    const b = v128.load(at, 16)
    const c = v128.load(at, 32)
    const d = v128.load(at, 48)
    least = f64x2.pmin(least, f64x2.pmin(f64x2.pmin(a, b), f64x2.pmin(c, d)))
    const whole = mul(product, mul(mul(a, b), mul(c, d)))
    zeroIfFinite = mul(zeroIfFinite, whole)
    exponents = i64x2.add(exponents, i64x2.shr_u(whole, 52))
    product = v128.or(v128.and(whole, mantissa), one)
  }
  const octaves = i64x2.extract_lane(exponents, 0) + i64x2.extract_lane(exponents, 1) - 1023 * i64((at - values) >> 5)
  let sum = f64(octaves) * Math.LN2 + Math.log(f64x2.extract_lane(product, 0) * f64x2.extract_lane(product, 1))
  if (total(zeroIfFinite) !== 0 || v128.any_true(f64x2.lt(least, splat(SMALLEST)))) {
    // Values out of the usual range are taken one at a time, as the last few are.
    sum = 0
    at = values
  }
  for (; at < end; at += 8) sum += Math.log(load<f64>(at))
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

export function exp(n: usize, target: usize, source: usize): void {
  exponentials(target, source, 8 * n, Math.LOG2E)
}

/** As in garch-model's `Expression`. */
const LOG_OF_ZERO: f64 = -1e4

export function log(n: usize, target: usize, source: usize): void {
  scaledLogs(target, source, 8 * n, Math.LN2, LOG_OF_ZERO)
}

/** These two serve the compiled loops, where a recursion needs each value before the next. */
export function expOfOne(x: f64): f64 {
  return Math.exp(x)
}

export function logOfOne(x: f64): f64 {
  return x === 0 ? LOG_OF_ZERO : Math.log(x)
}

/**
 * Each period waits for the one after it. So with up to two decays a and b, two periods are taken at once:
 * λₜ = xₜ + a·xₜ₊₁ + (a² + b)·λₜ₊₂ + a·b·λₜ₊₃. That needs |a| ≤ 1, and a target apart from the source.
 */
export function runBackwards(n: usize, target: usize, source: usize, decays: usize, order: usize): void {
  const paired: usize = order > 2 || n < 2 ? 0 : 32 * ((n - 2) >> 2)
  for (let at: usize = 8 * n; at > paired; at -= 8) {
    let sum = load<f64>(source + at - 8)
    for (let j: usize = 8 * order; j > 0; j -= 8) sum += load<f64>(decays + j - 8) * load<f64>(target + at + j - 8)
    store<f64>(target + at - 8, sum)
  }
  const a = order > 0 ? load<f64>(decays) : 0
  const b = order > 1 ? load<f64>(decays, 8) : 0
  const byNext = splat(a)
  const bySecond = splat(a * a + b)
  const byThird = splat(a * b)
  const byFourth = mul(bySecond, bySecond)
  let later = v128.load(target + paired)
  let latest = v128.load(target + paired, 16)
  for (let at = paired; at > 0; ) {
    at -= 32
    const highInput = mad(v128.load(source + at, 16), byNext, v128.load(source + at, 24))
    const lowInput = mad(v128.load(source + at), byNext, v128.load(source + at, 8))
    const high = mad(highInput, bySecond, later)
    if (order < 2) {
      // With one decay, the earlier pair need not wait for the later.
      latest = high
      later = mad(mad(lowInput, bySecond, highInput), byFourth, later)
    } else {
      latest = mad(high, byThird, v128.shuffle<f64>(later, latest, 1, 2))
      later = mad(mad(lowInput, bySecond, latest), byThird, v128.shuffle<f64>(latest, later, 1, 2))
    }
    v128.store(target + at, latest, 16)
    v128.store(target + at, later)
  }
}

/** λₜ = xₜ + aₜ·xₜ₊₁ + aₜ·aₜ₊₁·λₜ₊₂, likewise. */
export function runBackwardsVarying(n: usize, target: usize, source: usize, decays: usize): void {
  const paired: usize = n < 2 ? 0 : 16 * ((n - 2) >> 1)
  for (let at: usize = 8 * n; at > paired; at -= 8)
    store<f64>(target + at - 8, load<f64>(source + at - 8) + load<f64>(decays + at - 8) * load<f64>(target + at))
  let later = v128.load(target + paired)
  for (let at = paired; at > 0; ) {
    at -= 16
    const decay = v128.load(decays + at)
    const input = mad(v128.load(source + at), decay, v128.load(source + at, 8))
    later = mad(input, mul(decay, v128.load(decays + at, 8)), later)
    v128.store(target + at, later)
  }
}

export function flooredReciprocal(n: usize, target: usize, source: usize, floor: f64): void {
  const least = splat(floor)
  for (let at: usize = 0, end: usize = 8 * n; at < end; at += 16) {
    const x = v128.load(source + at)
    v128.store(target + at, div(x, f64x2.pmax(mul(x, x), least)))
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
    sum -= sumLogs(bytes >> 3, SCRATCH)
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
