/** Any quasi likelihood over a block of values. */
import { isMixture, type QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { type ClosedForm, closedForm } from "./closedForm.js"

/** Entries `from` to `to` of `x` go in, and h and x·h′ come out at the same positions. */
export interface Block {
  readonly x: Float64Array
  readonly h: Float64Array
  readonly xhPrime: Float64Array
}

/** Adds `weight` times the terms at x/η to the block, and returns Σ log f(x/η). */
type Adder = (block: Block, from: number, to: number, eta: number, weight: number) => number

const studentAdder =
  ({ constant, shape, factor }: ClosedForm): Adder =>
  ({ x, h, xhPrime }, from, to, eta, weight) => {
    const spread = shape * eta * eta
    const size = (-2 * factor * weight) / spread
    let logs = 0
    let product = 1
    for (let t = from; t < to; t++) {
      const square = x[t] * x[t]
      const rest = spread / (spread + square)
      const value = size * square * rest
      h[t] += value
      xhPrime[t] += 2 * value * rest
      product *= rest
      if (product > 1e-100) continue
      logs += Math.log(product)
      product = 1
    }
    return (to - from) * constant + factor * (logs + Math.log(product))
  }

const powerAdder =
  ({ constant, shape, factor }: ClosedForm): Adder =>
  ({ x, h, xhPrime }, from, to, eta, weight) => {
    const precision = 1 / (eta * eta)
    const size = -2 * shape * factor * weight
    let sum = 0
    for (let t = from; t < to; t++) {
      const u = x[t] * x[t] * precision
      const power = shape === 1 ? u : Math.exp(shape * Math.log(u))
      h[t] += size * power
      xhPrime[t] += 2 * shape * size * power
      sum += power
    }
    return (to - from) * constant - factor * sum
  }

/** A user's function that throws counts as undefined there, which no step accepts. */
const customAdder =
  (likelihood: QuasiLikelihood): Adder =>
  ({ x, h, xhPrime }, from, to, eta, weight) => {
    let sum = 0
    try {
      for (let t = from; t < to; t++) {
        const point = x[t] / eta
        sum += likelihood.logDensity(point)
        if (point === 0) continue
        h[t] += weight * likelihood.h(point)
        xhPrime[t] += weight * likelihood.xhPrime(point)
      }
      return sum
    } catch {
      h.fill(Number.NaN, from, to)
      return Number.NaN
    }
  }

const adderOf = (likelihood: QuasiLikelihood): Adder => {
  if (isMixture(likelihood)) {
    const members = likelihood.components.map((component) => ({ ...component, add: adderOf(component.likelihood) }))
    return (block, from, to, eta, weight) =>
      members.reduce((sum, { add, coefficient, eta: own }) => {
        const logs = add(block, from, to, eta * own, weight * coefficient)
        return sum + coefficient * (logs - (to - from) * Math.log(own))
      }, 0)
  }
  const form = closedForm(likelihood)
  if (form === undefined) return customAdder(likelihood)
  return form.family === "student-t" ? studentAdder(form) : powerAdder(form)
}

/** Sets h and x·h′ at x/η, and returns Σ log f(x/η). */
export type Terms = (block: Block, from: number, to: number, eta: number) => number

export const termsOf = (likelihood: QuasiLikelihood): Terms => {
  const add = adderOf(likelihood)
  return (block, from, to, eta) => {
    block.h.fill(0, from, to)
    block.xhPrime.fill(0, from, to)
    return add(block, from, to, eta, 1)
  }
}
