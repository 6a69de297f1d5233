/** Any quasi likelihood over a block of values. */
import { isMixture, type QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { type ClosedForm, closedForm } from "./closedForm.js"
import { type Column, fill, operations, view } from "./columns.js"

/** `x` goes in, and h and x·h′ come out. */
export interface Block {
  readonly x: Column
  readonly h: Column
  readonly xhPrime: Column
}

/** Adds `weight` times the terms at x/η to a block of n values, and returns Σ log f(x/η). */
type Adder = (n: number, block: Block, eta: number, weight: number) => number

const closedFormAdder =
  ({ family, constant, shape, factor }: ClosedForm): Adder =>
  (n, { x, h, xhPrime }, eta, weight) => {
    const size = -2 * factor * weight
    const penalty =
      family === "student-t"
        ? operations.addStudent(n, x, h, xhPrime, shape * eta * eta, size)
        : operations.addPower(n, x, h, xhPrime, 1 / (eta * eta), shape, shape * size)
    return n * constant - factor * penalty
  }

/** A user's function that throws counts as undefined there, which no step accepts. */
const customAdder =
  (likelihood: QuasiLikelihood): Adder =>
  (n, block, eta, weight) => {
    const [x, h, xhPrime] = [block.x, block.h, block.xhPrime].map((column) => view(column, n))
    let sum = 0
    try {
      for (let t = 0; t < n; t++) {
        const point = x[t] / eta
        sum += likelihood.logDensity(point)
        if (point === 0) continue
        h[t] += weight * likelihood.h(point)
        xhPrime[t] += weight * likelihood.xhPrime(point)
      }
      return sum
    } catch {
      h.fill(Number.NaN)
      return Number.NaN
    }
  }

const adderOf = (likelihood: QuasiLikelihood): Adder => {
  if (isMixture(likelihood)) {
    const members = likelihood.components.map((component) => ({ ...component, add: adderOf(component.likelihood) }))
    return (n, block, eta, weight) =>
      members.reduce(
        (sum, { add, coefficient, eta: own }) =>
          sum + coefficient * (add(n, block, eta * own, weight * coefficient) - n * Math.log(own)),
        0
      )
  }
  const form = closedForm(likelihood)
  return form === undefined ? customAdder(likelihood) : closedFormAdder(form)
}

/** Sets h and x·h′ at x/η for a block of n values, and returns Σ log f(x/η). */
export type Terms = (n: number, block: Block, eta: number) => number

export const termsOf = (likelihood: QuasiLikelihood): Terms => {
  const add = adderOf(likelihood)
  return (n, block, eta) => {
    fill(block.h, n, 0)
    fill(block.xhPrime, n, 0)
    return add(n, block, eta, 1)
  }
}
