/**
 * What the pass adds when Student's ν is estimated. With k = ν − 2, F = (ν + 1)/2, r = k/(k + u) and q = 1 − r,
 *
 *     ∂²l/∂ν∂v = q·(1/2 − F·r/k)/v      ∂²l/∂ν∂μ = (2·e·r/k)·(1/2 − F·r/k)/v
 *
 * and the derivatives in ν alone need only Σ q and Σ q·r. A shape is estimated only at η = 1.
 */
import { add, mad, mul, splat, sub, total } from "./lanes"
import { DA, DB, DC, DM, DW, INVERSES, SHAPE_SUMS, SHOCKS, U } from "./layout"

function addTo(index: i32, lanes: v128): void {
  store<f64>(SHAPE_SUMS + 8 * index, load<f64>(SHAPE_SUMS + 8 * index) + total(lanes))
}

/** Follows `weighStudent`. The sums for a second term or a mean that the model lacks mean nothing and are not read. */
// biome-ignore format: one line a group of sums
export function sumShape(spread: f64, factor: f64, bytes: usize): void {
  const one = splat(1), half = splat(0.5), gain = splat(factor / spread), twice = splat(2 / spread)
  let qs = splat(0), qrs = qs, hw = qs, ha = qs, hc = qs, hb = qs, hm = qs
  for (let at: usize = 0; at < bytes; at += 16) {
    const r = v128.load(at, U), q = sub(one, r)
    qs = add(qs, q); qrs = mad(qrs, q, r)
    const common = mul(sub(half, mul(gain, r)), v128.load(at, INVERSES)), weight = mul(q, common)
    hw = mad(hw, weight, v128.load(at, DW)); ha = mad(ha, weight, v128.load(at, DA))
    hc = mad(hc, weight, v128.load(at, DC)); hb = mad(hb, weight, v128.load(at, DB))
    hm = mad(mad(hm, weight, v128.load(at, DM)), mul(mul(twice, r), common), v128.load(at, SHOCKS + 16))
  }
  addTo(0, hw); addTo(1, ha); addTo(2, hc); addTo(3, hb); addTo(4, hm); addTo(5, qs); addTo(6, qrs)
}
