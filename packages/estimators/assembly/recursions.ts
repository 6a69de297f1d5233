/**
 * The variance and its derivatives over a chunk, two observations to a vector. Each lane steps two days at once:
 * with inputs z, a column d and its derivatives in β obey
 *
 *     dₜ₊₂ = β²·dₜ + β·zₜ₊₁ + zₜ₊₂      d′ₜ₊₂ = β²·d′ₜ + 2β·dₜ + zₜ₊₁      d″ₜ₊₂ = β²·d″ₜ + 4β·d′ₜ + 2·dₜ
 *
 * Each loop starts from the pair at the head of its columns, and is small enough to keep its state in registers.
 */
import { add, mad, splat } from "./lanes"
import { COLUMN, DA, DAB, DB, DBB, DC, DCB, DM, DMA, DMB, DMC, DMM, DW, DWB, NEWS, SQUARES, V } from "./layout"

export function recurseBase(beta: f64, bytes: usize): void {
  const b = splat(beta)
  const b2 = splat(beta * beta)
  const twice = splat(2 * beta)
  const one = splat(1)
  let v = v128.load(V)
  let dw = v128.load(DW)
  let da = v128.load(DA)
  let db = v128.load(DB)
  let dwb = v128.load(DWB)
  let dab = v128.load(DAB)
  let dbb = v128.load(DBB)
  for (let at: usize = 0; at < bytes; at += 16) {
    const half = mad(v, twice, db)
    dbb = mad(add(half, half), b2, dbb)
    v128.store(at, dbb, DBB + 16)
    const news = v128.load(at, NEWS + 16)
    db = mad(mad(news, twice, v), b2, db)
    v128.store(at, db, DB + 16)
    v = mad(mad(v128.load(at, NEWS + 24), b, news), b2, v)
    v128.store(at, v, V + 16)
    const square = v128.load(at, SQUARES + 16)
    dab = mad(mad(square, twice, da), b2, dab)
    v128.store(at, dab, DAB + 16)
    da = mad(mad(v128.load(at, SQUARES + 24), b, square), b2, da)
    v128.store(at, da, DA + 16)
    dwb = mad(mad(one, twice, dw), b2, dwb)
    v128.store(at, dwb, DWB + 16)
    dw = mad(add(one, b), b2, dw)
    v128.store(at, dw, DW + 16)
  }
}

/** The second shock term, whose input for the chunk's second observation is at `term`. */
export function recurseTerm(beta: f64, term: usize, bytes: usize): void {
  const b = splat(beta)
  const b2 = splat(beta * beta)
  const twice = splat(2 * beta)
  let dc = v128.load(DC)
  let dcb = v128.load(DCB)
  let dmc = v128.load(DMC)
  for (let at: usize = 0; at < bytes; at += 16) {
    const square = v128.load(term + at)
    dcb = mad(mad(square, twice, dc), b2, dcb)
    dc = mad(mad(v128.load(term + at, 8), b, square), b2, dc)
    dmc = mad(mad(v128.load(term + at, COLUMN + 8), b, v128.load(term + at, COLUMN)), b2, dmc)
    v128.store(at, dc, DC + 16)
    v128.store(at, dcb, DCB + 16)
    v128.store(at, dmc, DMC + 16)
  }
}

export function recurseMean(beta: f64, bytes: usize): void {
  const b = splat(beta)
  const b2 = splat(beta * beta)
  const twice = splat(2 * beta)
  let dm = v128.load(DM)
  let dma = v128.load(DMA)
  let dmb = v128.load(DMB)
  let dmm = v128.load(DMM)
  for (let at: usize = 0; at < bytes; at += 16) {
    const news = v128.load(at, NEWS + COLUMN + 16)
    dmb = mad(mad(news, twice, dm), b2, dmb)
    dm = mad(mad(v128.load(at, NEWS + COLUMN + 24), b, news), b2, dm)
    dma = mad(mad(v128.load(at, SQUARES + COLUMN + 24), b, v128.load(at, SQUARES + COLUMN + 16)), b2, dma)
    dmm = mad(mad(v128.load(at, NEWS + 2 * COLUMN + 24), b, v128.load(at, NEWS + 2 * COLUMN + 16)), b2, dmm)
    v128.store(at, dm, DM + 16)
    v128.store(at, dma, DMA + 16)
    v128.store(at, dmb, DMB + 16)
    v128.store(at, dmm, DMM + 16)
  }
}
