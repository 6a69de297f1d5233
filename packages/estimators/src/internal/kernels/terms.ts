/** Any quasi likelihood over a block of values. */
import type { PowerForm, StudentForm } from "@effect-garch/distributions/families/Family"
import { formOf } from "@effect-garch/distributions/families/registry"
import { isMixture, type QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { type Column, fill, operations, view } from "../columns/columns.js"

/** `x` goes in, and h and x·h′ come out. */
export interface Block {
  readonly x: Column
  readonly h: Column
  readonly xhPrime: Column
}

/** Adds `weight` times the terms at x/η to a block of n values, and returns Σ log f(x/η). */
type Adder = (n: number, block: Block, eta: number, weight: number) => number

const studentAdder =
  ({ constant, factor, mode, left, right }: StudentForm): Adder =>
  (n, { x, h, xhPrime }, eta, weight) => {
    const [square, size] = [eta * eta, -2 * factor * weight]
    return (
      n * constant - factor * operations.addStudent(n, x, h, xhPrime, mode * eta, left * square, right * square, size)
    )
  }

const powerAdder =
  ({ constant, shape, factor }: PowerForm): Adder =>
  (n, { x, h, xhPrime }, eta, weight) =>
    n * constant - factor * operations.addPower(n, x, h, xhPrime, 1 / (eta * eta), shape, -2 * factor * weight * shape)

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
  const form = formOf(likelihood.spec)
  if (form === undefined) return customAdder(likelihood)
  return form.kind === "student" ? studentAdder(form) : powerAdder(form)
}

/** Sets log f(x) itself, which `Terms` only sums. */
export const logDensities = (
  likelihood: QuasiLikelihood,
  n: number,
  target: Column,
  x: Column,
  scratch: Column
): void => {
  const form = formOf(likelihood.spec)
  if (form?.kind !== "student") {
    view(target, n).set(view(x, n).map((value) => likelihood.logDensity(value)))
    return
  }
  // The distance from the mode over the root of its side's spread is linear in that distance and its size.
  const [below, above] = [form.left ** -0.5, form.right ** -0.5]
  operations.combine(n, target, -form.mode, 1, x, 0, x)
  operations.abs(n, scratch, target)
  operations.combine(n, target, 0, (above + below) / 2, target, (above - below) / 2, scratch)
  operations.multiply(n, target, target, target)
  operations.combine(n, target, 1, 1, target, 0, x)
  operations.log(n, target, target)
  operations.combine(n, target, form.constant, -form.factor, target, 0, x)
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
