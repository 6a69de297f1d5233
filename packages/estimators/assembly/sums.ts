/** A chunk's share of the value, the gradient and the Hessian. `optimizer/Kernel.ts` has the formulas. */
import { powers, sumFewLogs } from "./elementary"
import { add, div, mad, mul, splat, sub, total } from "./lanes"
// biome-ignore format: one line
import { DA, DAB, DB, DBB, DC, DCB, DM, DMA, DMB, DMC, DMM, DW, DWB, INVERSES, SHOCKS, SQUARES, SUMS, U, V, W1, W2, WM } from "./layout"

function addTo(index: i32, value: f64): void {
  store<f64>(SUMS + 8 * index, load<f64>(SUMS + 8 * index) + value)
}

/** Sets 1/v and u. After an odd last observation, both are 0 in the spare lane, which empties every term. */
export function standardize(precision: f64, bytes: usize): void {
  const one = splat(1)
  const scale = splat(precision)
  for (let at: usize = 0; at < bytes; at += 16) {
    const inverse = div(one, v128.load(at, V))
    v128.store(at, inverse, INVERSES)
    v128.store(at, mul(mul(v128.load(at, SQUARES + 16), scale), inverse), U)
  }
  store<f64>(INVERSES + bytes, 0)
  store<f64>(U + bytes, 0)
  addTo(0, sumFewLogs(V, bytes))
}

/** For log f = constant − factor·uᵖ, the Gaussian included. */
export function weighPower(p: f64, factor: f64, bytes: usize): void {
  if (p !== 1) powers(U, U, bytes, p)
  const half = splat(0.5)
  const first = splat(factor * p)
  const second = splat(factor * p * (1 + p))
  let penalty = splat(0)
  for (let at: usize = 0; at < bytes; at += 16) {
    const power = v128.load(at, U)
    const inverse = v128.load(at, INVERSES)
    penalty = add(penalty, power)
    v128.store(at, mul(sub(mul(first, power), half), inverse), W1)
    v128.store(at, mul(sub(half, mul(second, power)), mul(inverse, inverse)), W2)
  }
  addTo(1, total(penalty))
}

/** For log f = constant − factor·log(1 + u/spread). */
export function weighStudent(spread: f64, factor: f64, bytes: usize): void {
  const half = splat(0.5)
  const k = splat(spread)
  const gain = splat(factor / spread)
  for (let at: usize = 0; at < bytes; at += 16) {
    const u = v128.load(at, U)
    const inverse = v128.load(at, INVERSES)
    const rest = div(k, add(k, u))
    const share = mul(mul(gain, u), rest)
    v128.store(at, rest, U)
    v128.store(at, mul(sub(share, half), inverse), W1)
    v128.store(at, mul(sub(half, mad(share, share, rest)), mul(inverse, inverse)), W2)
  }
  addTo(1, -sumFewLogs(U, bytes))
}

// biome-ignore format: one line a group of sums
export function sumBase(bytes: usize): void {
  let gw = splat(0), ga = gw, gb = gw, hww = gw, haw = gw, haa = gw, hbw = gw, hba = gw, hbb = gw
  for (let at: usize = 0; at < bytes; at += 16) {
    const w1 = v128.load(at, W1), w2 = v128.load(at, W2), dw = v128.load(at, DW), da = v128.load(at, DA)
    const cw = mul(w2, dw)
    gw = mad(gw, w1, dw); ga = mad(ga, w1, da)
    hww = mad(hww, cw, dw); haw = mad(haw, cw, da); haa = mad(haa, mul(w2, da), da)
    const db = v128.load(at, DB), cb = mul(w2, db)
    gb = mad(gb, w1, db)
    hbw = add(hbw, mad(mul(cb, dw), w1, v128.load(at, DWB)))
    hba = add(hba, mad(mul(cb, da), w1, v128.load(at, DAB)))
    hbb = add(hbb, mad(mul(cb, db), w1, v128.load(at, DBB)))
  }
  addTo(2, total(gw)); addTo(3, total(ga)); addTo(5, total(gb))
  addTo(7, total(hww)); addTo(8, total(haw)); addTo(9, total(haa))
  addTo(13, total(hbw)); addTo(14, total(hba)); addTo(16, total(hbb))
}

/** Under the Gaussian, ∂l/∂μ = gain·e/v. Student's t multiplies that by r = spread/(spread + u). */
// biome-ignore format: one line a group of sums
export function sumMean(gain: f64, isStudent: bool, bytes: usize): void {
  const scale = splat(gain), one = splat(1)
  let gm = splat(0), hmw = gm, hma = gm, hmb = gm, hmm = gm
  for (let at: usize = 0; at < bytes; at += 16) {
    const w1 = v128.load(at, W1), inverse = v128.load(at, INVERSES), dm = v128.load(at, DM)
    let weight = mul(scale, inverse), direct = mul(v128.load(at, SHOCKS + 16), weight), cross = mul(direct, inverse)
    if (isStudent) {
      const r = v128.load(at, U)
      direct = mul(direct, r); cross = mul(cross, mul(r, r)); weight = mul(mul(weight, r), sub(add(r, r), one))
    }
    const cm = sub(mul(v128.load(at, W2), dm), cross)
    v128.store(at, cm, WM)
    gm = add(gm, mad(direct, w1, dm))
    hmw = mad(hmw, cm, v128.load(at, DW))
    hma = add(hma, mad(mul(cm, v128.load(at, DA)), w1, v128.load(at, DMA)))
    hmb = add(hmb, mad(mul(cm, v128.load(at, DB)), w1, v128.load(at, DMB)))
    hmm = add(hmm, sub(mad(mul(sub(cm, cross), dm), w1, v128.load(at, DMM)), weight))
  }
  addTo(6, total(gm)); addTo(17, total(hmw)); addTo(18, total(hma)); addTo(20, total(hmb)); addTo(21, total(hmm))
}

/** Follows `sumMean`. Without a mean, the last sum means nothing and is not read. */
// biome-ignore format: one line a group of sums
export function sumTerm(bytes: usize): void {
  let gc = splat(0), hcw = gc, hca = gc, hcc = gc, hbc = gc, hmc = gc
  for (let at: usize = 0; at < bytes; at += 16) {
    const w1 = v128.load(at, W1), dc = v128.load(at, DC), cc = mul(v128.load(at, W2), dc)
    gc = mad(gc, w1, dc)
    hcw = mad(hcw, cc, v128.load(at, DW)); hca = mad(hca, cc, v128.load(at, DA)); hcc = mad(hcc, cc, dc)
    hbc = add(hbc, mad(mul(cc, v128.load(at, DB)), w1, v128.load(at, DCB)))
    hmc = add(hmc, mad(mul(v128.load(at, WM), dc), w1, v128.load(at, DMC)))
  }
  addTo(4, total(gc)); addTo(10, total(hcw)); addTo(11, total(hca)); addTo(12, total(hcc))
  addTo(15, total(hbc)); addTo(19, total(hmc))
}
