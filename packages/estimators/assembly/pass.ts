/**
 * The value, gradient and Hessian of GARCH(1,1), with room for a second shock term, which makes GJR(1,1) and GARCH(2,1).
 * One loop for all of it would spill its recursions from the 16 registers, so each chunk goes through a few short ones.
 */
import { combine } from "./columns"
import { mul, splat, sub } from "./lanes"
// biome-ignore format: one line
import { CHUNK, COLUMN, DA, DAB, DB, DBB, DC, DCB, DM, DMA, DMB, DMC, DMM, DW, DWB, INPUT, NEGATIVES, NEWS, SHOCKS, SQUARES, SUMS, V } from "./layout"
import { recurseBase, recurseMean, recurseTerm } from "./recursions"
import { sumShape } from "./shape"
import { standardize, sumBase, sumMean, sumTerm, weighPower, weighStudent } from "./sums"

let omega: f64, first: f64, second: f64, beta: f64, mu: f64
let presample: f64, presampleSlope: f64, presampleCurvature: f64
let precision: f64, shape: f64, factor: f64
let isStudent: bool, twoTerms: bool, asymmetric: bool, withMean: bool, withShape: bool, atStart: bool

export function setModel(hasTwoTerms: bool, isAsymmetric: bool, hasMean: bool, hasShape: bool): void {
  twoTerms = hasTwoTerms
  asymmetric = isAsymmetric
  withMean = hasMean
  withShape = hasShape
}

export function setLikelihood(student: bool, inverseEtaSquared: f64, itsShape: f64, itsFactor: f64): void {
  isStudent = student
  precision = inverseEtaSquared
  shape = itsShape
  factor = itsFactor
}

/** Begins a pass at these parameters, and this presample value with its derivatives in μ. */
export function start(w: f64, a: f64, c: f64, b: f64, m: f64, value: f64, slope: f64, curvature: f64): void {
  omega = w
  first = a
  second = c
  beta = b
  mu = m
  presample = value
  presampleSlope = slope
  presampleCurvature = curvature
  atStart = true
  memory.fill(SUMS, 0, 8 * 29)
}

/** Where the second term's input for the chunk's second observation lies. */
function secondTerm(): usize {
  return asymmetric ? NEGATIVES + 16 : SQUARES + 8
}

/** Sets the shock terms and the news, with their derivatives in μ if the mean is free. */
function prepare(input: usize, bytes: usize): void {
  const mean = splat(mu)
  const end = bytes + 32
  const orders: usize = withMean ? 3 : 1
  for (let at: usize = 0; at < end; at += 16) {
    const shock = sub(v128.load(input + at), mean)
    v128.store(at, shock, SHOCKS)
    v128.store(at, mul(shock, shock), SQUARES)
  }
  if (withMean) {
    combine(end >> 3, SQUARES + COLUMN, 0, -2, SHOCKS, 0, SHOCKS)
    combine(end >> 3, SQUARES + 2 * COLUMN, 2, 0, SHOCKS, 0, SHOCKS)
  }
  for (let order: usize = 0; order < orders; order++) {
    const shift = order * COLUMN
    for (let at: usize = 0; asymmetric && at < end; at += 16) {
      const isNegative = f64x2.lt(v128.load(at, SHOCKS), f64x2.splat(0))
      v128.store(shift + at, v128.and(v128.load(shift + at, SQUARES), isNegative), NEGATIVES)
    }
    if (atStart)
      v128.store(shift, splat(order === 0 ? presample : order === 1 ? presampleSlope : presampleCurvature), SQUARES)
    const constant = order === 0 ? omega : 0
    combine((bytes >> 3) + 2, NEWS + shift + 16, constant, first, SQUARES + shift + 16, second, secondTerm() + shift)
  }
}

/** Sets a column at observation 0, and takes one step of the recursion to observation 1. */
function seed(column: usize, atZero: f64, input: f64): void {
  store<f64>(column, atZero)
  store<f64>(column, input + beta * atZero, 8)
}

function seedAll(): void {
  const share = asymmetric ? 0.5 : 1.0
  const carried = first + share * second + beta
  seed(V, omega + carried * presample, load<f64>(NEWS + 16))
  seed(DW, 1, 1)
  seed(DA, presample, load<f64>(SQUARES + 16))
  seed(DC, share * presample, load<f64>(secondTerm()))
  seed(DB, presample, load<f64>(V))
  seed(DWB, 0, 1)
  seed(DAB, 0, presample)
  seed(DCB, 0, share * presample)
  seed(DBB, 0, 2 * presample)
  seed(DM, carried * presampleSlope, load<f64>(NEWS + COLUMN + 16))
  seed(DMA, presampleSlope, load<f64>(SQUARES + COLUMN + 16))
  seed(DMC, share * presampleSlope, load<f64>(secondTerm() + COLUMN))
  seed(DMB, presampleSlope, load<f64>(DM))
  seed(DMM, carried * presampleCurvature, load<f64>(NEWS + 2 * COLUMN + 16))
  atStart = false
}

/** Adds the first `count` observations of the input block to the sums. Only the last block may be short. */
export function pass(count: i32): void {
  for (let done = 0; done < count; done += CHUNK) {
    const bytes: usize = 8 * min(CHUNK, count - done)
    prepare(INPUT + 8 * done, bytes)
    if (atStart) seedAll()
    recurseBase(beta, bytes)
    if (twoTerms) recurseTerm(beta, secondTerm(), bytes)
    if (withMean) recurseMean(beta, bytes)
    standardize(precision, bytes)
    if (isStudent) weighStudent(shape, factor, bytes)
    else weighPower(shape, factor, bytes)
    sumBase(bytes)
    if (withMean) sumMean(isStudent ? (2 * factor * precision) / shape : precision, isStudent, bytes)
    if (twoTerms) sumTerm(bytes)
    if (withShape) sumShape(shape, factor, bytes)
    for (let column = V; column <= DMM; column += COLUMN) v128.store(column, v128.load(column + bytes))
  }
}
