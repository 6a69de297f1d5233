/**
 * One pass of the scan: GARCH(1,1) or GJR(1,1) at four points at once, a point to a single-precision lane.
 * `kernels/scanPass.ts` has the formulas, and `kernels/scalarScan.ts` the same pass in TypeScript.
 */

/** Four lanes each of ω, α, γ and β. */
export const SCAN_POINTS = memory.data(16 * 4, 16)
/** Four lanes each of Σ log v, the penalty, the score in ω, α and γ, and the information's lower triangle. */
export const SCAN_SUMS = memory.data(16 * 11, 16)

// Loaded from a table, because V8 would rebuild each vector constant on every turn of a loop. Entries 3
// to 5 are the series of log₂, and those from 8 on the series of 2ʳ.
// biome-ignore format: a table
const TABLE = memory.data<f32>([
  1, 0.5, f32(Math.SQRT1_2), f32(2 / Math.LN2), f32(2 / Math.LN2 / 3), f32(2 / Math.LN2 / 5), -60, 12583039,
  f32(Math.LN2), 0.24022651, 0.05550411, 0.00961813, 0.00133336
])

function entry(index: usize): v128 {
  return v128.load32_splat(TABLE + 4 * index)
}

function mad(base: v128, left: v128, right: v128): v128 {
  return f32x4.add(base, f32x4.mul(left, right))
}

/** The e for which x/2ᵉ lies within √2 of 1. */
function octaveOf(x: v128): v128 {
  return i32x4.shr_s(i32x4.sub(x, entry(2)), 23)
}

function withoutOctave(x: v128, octave: v128): v128 {
  return i32x4.sub(x, i32x4.shl(octave, 23))
}

/** log₂ of m·2ᵉ for m within √2 of 1, to about 2e-6, by the series of `elementary.ts`. */
function log2(m: v128, octave: v128): v128 {
  const s = f32x4.div(f32x4.sub(m, entry(0)), f32x4.add(m, entry(0)))
  const s2 = f32x4.mul(s, s)
  return mad(f32x4.convert_i32x4_s(octave), s, mad(entry(3), s2, mad(entry(4), s2, entry(5))))
}

/** Turns each return of a column into two singles: its squared shock, and the same if the shock is a fall. */
export function prepareScan(n: usize, column: usize, mu: f64): void {
  for (const end = column + 8 * n; column < end; column += 8) {
    const shock = f32(load<f64>(column) - mu)
    const square = reinterpret<i32>(shock * shock)
    store<i32>(column, square)
    store<i32>(column, square & (reinterpret<i32>(shock) >> 31), 4)
  }
}

/** So many factors are multiplied before the product's exponent is moved to a sum. */
const RUN: usize = 8 * 4

/** The likelihood's three numbers, each in four lanes. */
const NUMBERS = memory.data(16 * 3, 16)

/** Each kind of scan is compiled on its own, with no branches in its loop. */
// biome-ignore format: one line a kind
export function scan(
  n: usize, column: usize, presample: f32, asymmetric: bool, isStudent: bool, precision: f32, shape: f32, factor: f32
): void {
  v128.store(NUMBERS, f32x4.splat(isStudent ? precision / shape : precision))
  v128.store(NUMBERS, f32x4.splat(shape), 16)
  v128.store(NUMBERS, f32x4.splat(isStudent ? factor : factor * shape), 32)
  if (asymmetric) {
    if (isStudent) inline.always(sweep(n, column, presample, true, true, false))
    else if (shape === 1) inline.always(sweep(n, column, presample, true, false, false))
    else inline.always(sweep(n, column, presample, true, false, true))
  } else if (isStudent) inline.always(sweep(n, column, presample, false, true, false))
  else if (shape === 1) inline.always(sweep(n, column, presample, false, false, false))
  else inline.always(sweep(n, column, presample, false, false, true))
}

// biome-ignore format: one line a group of sums
function sweep(n: usize, column: usize, presample: f32, asymmetric: bool, isStudent: bool, isPower: bool): void {
  const zero = f32x4.splat(0)
  let square = f32x4.splat(presample), fall = f32x4.splat(0.5 * presample), v = square
  let dw = zero, da = zero, dc = zero
  let gw = zero, ga = zero, gc = zero, iww = zero, iaw = zero, iaa = zero, icw = zero, ica = zero, icc = zero
  let variances = entry(0), octaves = zero, rests = entry(0), restOctaves = zero, penalty = zero
  for (const end = column + 8 * n; column < end; ) {
    for (const stop = min(column + RUN, end); column < stop; column += 8) {
      const beta = v128.load(SCAN_POINTS, 48)
      let news = mad(v128.load(SCAN_POINTS), v128.load(SCAN_POINTS, 16), square)
      if (asymmetric) news = mad(news, v128.load(SCAN_POINTS, 32), fall)
      v = mad(news, beta, v); dw = mad(entry(0), beta, dw); da = mad(square, beta, da)
      square = v128.load32_splat(column)
      variances = f32x4.mul(variances, v)
      const inverse = f32x4.div(entry(0), v)
      let u = f32x4.mul(f32x4.mul(square, v128.load(NUMBERS)), inverse)
      const p = v128.load(NUMBERS, 16), gain = v128.load(NUMBERS, 32)
      let pull: v128, weight: v128
      if (isStudent) {
        const rest = f32x4.div(entry(0), f32x4.add(entry(0), u))
        rests = f32x4.mul(rests, rest)
        pull = f32x4.mul(f32x4.mul(gain, u), rest); weight = f32x4.mul(pull, rest)
      } else {
        if (isPower) {
          const octave = octaveOf(u)
          const y = f32x4.pmax(entry(6), f32x4.mul(p, log2(withoutOctave(u, octave), octave)))
          // Adding 1.5·2²³ + 127 rounds y, and leaves the exponent of 2ʸ in the lowest bits.
          const shifted = f32x4.add(y, entry(7))
          const r = f32x4.sub(y, f32x4.sub(shifted, entry(7))), r2 = f32x4.mul(r, r)
          const high = mad(mad(entry(9), r, entry(10)), r2, mad(entry(11), r, entry(12)))
          u = f32x4.mul(i32x4.shl(shifted, 23), mad(mad(entry(0), r, entry(8)), r2, high))
        }
        penalty = f32x4.add(penalty, u)
        pull = f32x4.mul(gain, u); weight = isPower ? f32x4.mul(pull, p) : pull
      }
      pull = f32x4.sub(pull, entry(1))
      const yw = f32x4.mul(dw, inverse), ya = f32x4.mul(da, inverse), cw = f32x4.mul(weight, yw)
      gw = mad(gw, pull, yw); ga = mad(ga, pull, ya)
      iww = mad(iww, cw, yw); iaw = mad(iaw, cw, ya); iaa = mad(iaa, f32x4.mul(weight, ya), ya)
      if (asymmetric) {
        dc = mad(fall, beta, dc)
        fall = v128.load32_splat(column, 4)
        const yc = f32x4.mul(dc, inverse), cc = f32x4.mul(weight, yc)
        gc = mad(gc, pull, yc); icw = mad(icw, cc, yw); ica = mad(ica, cc, ya); icc = mad(icc, cc, yc)
      }
    }
    const octave = octaveOf(variances)
    octaves = i32x4.add(octaves, octave); variances = withoutOctave(variances, octave)
    if (isStudent) {
      const restOctave = octaveOf(rests)
      restOctaves = i32x4.add(restOctaves, restOctave); rests = withoutOctave(rests, restOctave)
    }
  }
  v128.store(SCAN_SUMS, f32x4.mul(entry(8), log2(variances, octaves)))
  v128.store(SCAN_SUMS, f32x4.sub(penalty, f32x4.mul(entry(8), log2(rests, restOctaves))), 16)
  v128.store(SCAN_SUMS, gw, 32); v128.store(SCAN_SUMS, ga, 48); v128.store(SCAN_SUMS, gc, 64)
  v128.store(SCAN_SUMS, iww, 80); v128.store(SCAN_SUMS, iaw, 96); v128.store(SCAN_SUMS, iaa, 112)
  v128.store(SCAN_SUMS, icw, 128); v128.store(SCAN_SUMS, ica, 144); v128.store(SCAN_SUMS, icc, 160)
}
