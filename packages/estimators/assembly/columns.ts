/**
 * The operations of `columns/scalarOperations.ts`, two values at a time. Those that write may also write one entry past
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
