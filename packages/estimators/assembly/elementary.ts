/** Logarithms and powers of whole columns. A column is an address, and `bytes` is 8 times its length. */
import { add, div, MANTISSA, mad, mul, ONE_BITS, splat, splatBits, sub } from "./lanes"

// biome-ignore format: a table
const ATANH = memory.data<f64>([1, 1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9, 1.0 / 11, 1.0 / 13, 1.0 / 15, 1.0 / 17, 1.0 / 19])
// biome-ignore format: a table
const EXP = memory.data<f64>([
  1, 1, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040,
  1.0 / 40320, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800
])
const ROOT_HALF_BITS: i64 = reinterpret<i64>(Math.SQRT1_2)
const TWO_52: f64 = 4503599627370496

/** A table's entry plus x times the next. */
function pair(entry: usize, x: v128): v128 {
  return mad(v128.load64_splat(entry), x, v128.load64_splat(entry + 8))
}

/** p·log₂ x, or `atZero` at x = 0. For x = 2ᵉ·m with m within √2 of 1, log m = 2·atanh((m − 1)/(m + 1)). */
export function scaledLogs(target: usize, source: usize, bytes: usize, p: f64, atZero: f64): void {
  const substitute = splat(atZero)
  const exponent = splat(p)
  const slope = splat((2 * p) / Math.LN2)
  const one = splat(1)
  const shift = splatBits(ONE_BITS - ROOT_HALF_BITS)
  const mantissa = splatBits(MANTISSA)
  const rootHalf = splat(Math.SQRT1_2)
  const large = splat(TWO_52)
  const bias = splat(TWO_52 + 1023)
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = v128.load(source + at)
    const bits = i64x2.add(x, shift)
    const octave = sub(v128.or(i64x2.shr_u(bits, 52), large), bias)
    const m = i64x2.add(v128.and(bits, mantissa), rootHalf)
    const s = div(sub(m, one), add(m, one))
    const s2 = mul(s, s)
    const s4 = mul(s2, s2)
    const s8 = mul(s4, s4)
    const high = mad(mad(pair(ATANH + 32, s2), s4, pair(ATANH + 48, s2)), s8, pair(ATANH + 64, s2))
    const series = mad(mad(pair(ATANH, s2), s4, pair(ATANH + 16, s2)), s8, high)
    const y = mad(mul(exponent, octave), mul(s, slope), series)
    v128.store(target + at, v128.bitselect(substitute, y, f64x2.eq(x, f64x2.splat(0))))
  }
}

/** 2ʸ = 2ᵏ·exp(r) at y = p·x, for the nearest whole k and r = (y − k)·ln 2. It is 0 at −1023 and below, and for NaN. */
export function exponentials(target: usize, source: usize, bytes: usize, p: f64): void {
  const scale = splat(p)
  const least = splat(-1023)
  const most = splat(1024)
  const bias = splat(TWO_52 + 1023)
  const ln2 = splat(Math.LN2)
  for (let at: usize = 0; at < bytes; at += 16) {
    const y = f64x2.pmin(f64x2.pmax(least, mul(scale, v128.load(source + at))), most)
    const shifted = add(y, bias)
    const r = mul(sub(y, sub(shifted, bias)), ln2)
    const r2 = mul(r, r)
    const r4 = mul(r2, r2)
    const high = mad(mad(pair(EXP + 64, r), r2, pair(EXP + 80, r)), r4, pair(EXP + 96, r))
    const middle = mad(mad(pair(EXP + 32, r), r2, pair(EXP + 48, r)), r4, high)
    const series = mad(mad(pair(EXP, r), r2, pair(EXP + 16, r)), r4, middle)
    v128.store(target + at, mul(i64x2.shl(shifted, 52), series))
  }
}

/** xᵖ for x ≥ 0 and p > 0, to about 1e-15. Two short loops overlap better than one long one. */
export function powers(target: usize, source: usize, bytes: usize, p: f64): void {
  scaledLogs(target, source, bytes, p, -Infinity)
  exponentials(target, target, bytes, 1)
}
