/**
 * The operations of `kernels/scalarOperations.ts`, two values at a time. Those that write may also write one entry past
 * an odd length, so every column has a spare.
 */
import { powers, sumLogs } from "./elementary"
import { add, div, mad, mul, splat, total } from "./lanes"

export function dot(left: usize, right: usize, bytes: usize): f64 {
  let a = splat(0)
  let b = a
  let c = a
  let d = a
  const end = left + bytes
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

export function multiply(target: usize, left: usize, right: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(target + at, mul(v128.load(left + at), v128.load(right + at)))
}

export function combine(target: usize, constant: f64, a: f64, left: usize, b: f64, right: usize, bytes: usize): void {
  const base = splat(constant)
  const first = splat(a)
  const second = splat(b)
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(target + at, mad(mad(base, first, v128.load(left + at)), second, v128.load(right + at)))
  }
}

export function negativePart(target: usize, source: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(target + at, f64x2.pmin(v128.load(source + at), splat(0)))
}

export function inverseRoots(target: usize, source: usize, bytes: usize): void {
  const one = splat(1)
  for (let at: usize = 0; at < bytes; at += 16) v128.store(target + at, div(one, f64x2.sqrt(v128.load(source + at))))
}

export function reciprocals(target: usize, source: usize, floor: f64, bytes: usize): void {
  const least = splat(floor)
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = v128.load(source + at)
    v128.store(target + at, div(x, f64x2.pmax(mul(x, x), least)))
  }
}

/** yₜ = xₜ + β·yₜ₋₁, as yₜ = xₜ + β·xₜ₋₁ + β²·yₜ₋₂, so that a pair waits for one multiplication and not for two. */
function filterOneLag(target: usize, source: usize, beta: f64, bytes: usize): void {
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

export function filter(target: usize, source: usize, betas: usize, q: usize, bytes: usize): void {
  const first = q > 0 ? load<f64>(betas) : 0
  if (q <= 1) {
    filterOneLag(target, source, first, bytes)
    return
  }
  let last = load<f64>(target - 8)
  for (let at: usize = 0; at < bytes; at += 8) {
    let value = load<f64>(source + at)
    for (let lag: usize = 8 * q; lag > 8; lag -= 8) value += load<f64>(betas + lag - 8) * load<f64>(target + at - lag)
    last = value + first * last
    store<f64>(target + at, last)
  }
}

const SCRATCH = memory.data(8 * 1002, 16)

export function addStudent(x: usize, h: usize, xhPrime: usize, spread: f64, size: f64, bytes: usize): f64 {
  const k = splat(spread)
  const gain = splat(size / spread)
  for (let at: usize = 0; at < bytes; at += 16) {
    const square = mul(v128.load(x + at), v128.load(x + at))
    const rest = div(k, add(k, square))
    const value = mul(mul(gain, square), rest)
    v128.store(h + at, add(v128.load(h + at), value))
    v128.store(xhPrime + at, mad(v128.load(xhPrime + at), add(value, value), rest))
    v128.store(SCRATCH + at, rest)
  }
  return -sumLogs(SCRATCH, bytes)
}

export function addPower(x: usize, h: usize, xhPrime: usize, precision: f64, p: f64, size: f64, bytes: usize): f64 {
  const scale = splat(precision)
  const first = splat(size)
  const second = splat(2 * p * size)
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(SCRATCH + at, mul(mul(v128.load(x + at), v128.load(x + at)), scale))
  if (p !== 1) powers(SCRATCH, SCRATCH, bytes, p)
  store<f64>(SCRATCH + bytes, 0)
  let sum = splat(0)
  for (let at: usize = 0; at < bytes; at += 16) {
    const power = v128.load(SCRATCH + at)
    v128.store(h + at, mad(v128.load(h + at), first, power))
    v128.store(xhPrime + at, mad(v128.load(xhPrime + at), second, power))
    sum = add(sum, power)
  }
  return total(sum)
}
