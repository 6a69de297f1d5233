import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import * as Problem from "../Problem.js"
import { Path } from "../paths/Path.js"
import { type Column, lagOf, load, margin, operations, read, view, write } from "./columns.js"
import type { Kernel } from "./Kernel.js"
import { adjoint, given, lagrangianOf, presampleWeight } from "./lagrangian.js"
import { locationOf } from "./location.js"
import { shapeSums } from "./shapes.js"
import { termsOf } from "./terms.js"

/** λₜ = weightₜ + Σ decayⱼ·λₜ₊ⱼ, in place. Past the sample, λ is 0. */
const runBackwards = (values: Float64Array, n: number, decays: ReadonlyArray<number>): void => {
  const first = decays[0] ?? 0
  for (let t = n - 1, last = 0; t >= 0; t--) {
    let value = values[t]
    for (let j = decays.length; j > 1; j--) value += decays[j - 1] * values[t + j]
    values[t] = last = value + first * last
  }
}

/** The same with one decay for each period. */
const runBackwardsVarying = (values: Float64Array, decays: Float64Array): void => {
  for (let t = decays.length - 1, last = 0; t >= 0; t--) values[t] = last = values[t] + decays[t] * last
}

/**
 * Any model and likelihood. One sweep finds the value and the weights, the adjoints run backwards over those, and a
 * second sweep sums the formulas of `lagrangian.ts`. Under a held mean, `skipsZeros` leaves the days on which the price
 * stood still out of the likelihood, though not out of the recursion.
 */
export const generalKernel = (problem: Problem.Problem, { skipsZeros = false } = {}): Kernel => {
  const { series, eta, mean, family } = problem
  const n = series.standardized.length
  const path = new Path(problem)
  const { arena, formulas } = path
  const { components } = formulas
  const { weights, gradient, hessian, averages } = lagrangianOf(formulas, Problem.fitsMean(problem))
  const functionsOf = (likelihood: Problem.Problem["likelihood"]) => ({
    terms: termsOf(likelihood),
    location: Problem.fitsMean(problem) ? locationOf(likelihood, n) : undefined
  })
  let { terms, location } = functionsOf(problem.likelihood)
  const addShapeSums = family && shapeSums(family, path, gradient)
  const [h, xhPrime, overResidual, curvature] = [given.h, given.xhPrime, given.overResidual, given.curvature].map(
    (symbol) => path.bindNew(symbol)
  )
  const adjoints = components.map(({ contributions, hasFeedback }, index) => {
    const column = arena.take()
    for (const { lag } of contributions) path.bind(adjoint(index, lag), lagOf(column, -lag))
    return { column, values: new Float64Array(n + margin), decays: hasFeedback ? new Float64Array(n) : undefined }
  })
  /** Empties every derivative on the block's zero days, and gives what those had added to the value. */
  const skipZeros = (x: Column, inverses: Column): number => {
    const { standardized, zero } = series
    let sum = 0
    for (
      let day = standardized.indexOf(zero, path.offset);
      day >= 0 && day < path.offset + path.length;
      day = standardized.indexOf(zero, day + 1)
    ) {
      const t = day - path.offset
      sum += problem.likelihood.logDensity(read(x, t) / eta) + Math.log(read(inverses, t) / eta)
      write(h, t, -1)
      write(xhPrime, t, 0)
    }
    return sum
  }
  const logLikelihood = (): number => {
    const [x, inverses] = [path.column(formulas.residual), path.column(formulas.inverseVolatility)]
    const sum = terms(path.length, { x, h, xhPrime }, eta) + operations.sumLogs(path.length, inverses)
    return skipsZeros && series.zeros > 0 ? sum - skipZeros(x, inverses) : sum
  }

  return (theta, out) => {
    const meanValues = Problem.meanAt(problem, theta)
    out.value = Number.NaN
    if (MeanModel.brokenRule(MeanModel.split(mean, meanValues))) return
    if (family) ({ terms, location } = functionsOf(Problem.likelihoodAt(problem, theta)))
    path.begin(theta, meanValues, averages)
    let value = -n * Math.log(eta)
    while (path.next()) {
      value += logLikelihood()
      adjoints.forEach(({ values, decays }, index) => {
        values.set(view(path.column(weights[index]), path.length), path.offset)
        decays?.set(view(path.column(components[index].decays[0]), path.length), path.offset)
      })
    }
    if (!Number.isFinite(value)) return

    adjoints.forEach(({ values, decays }, index) => {
      if (decays) runBackwardsVarying(values, decays)
      else
        runBackwards(
          values,
          n,
          components[index].decays.map((decay) => path.number(decay))
        )
      let sum = 0
      for (const { lag } of components[index].contributions) {
        sum += values[lag - 1]
        path.set(presampleWeight(index, lag), sum)
      }
    })

    const size = theta.length
    out.gradient.fill(0)
    out.hessian.fill(0)
    while (path.next()) {
      const { offset, length } = path
      if (!path.isOneBlock) logLikelihood()
      for (const { column, values } of adjoints) load(column, values, offset, length + margin)
      const x = path.column(formulas.residual)
      location?.invert(length, overResidual, x, eta)
      location?.curve(length, curvature, { x, h, xhPrime }, eta)
      for (let i = 0; i < gradient.length; i++) out.gradient[i] += path.sum(gradient[i])
      for (const { row, column, summed } of hessian) out.hessian[row * size + column] += path.sum(summed)
      addShapeSums?.(Problem.shapesAt(problem, theta), out)
    }
    for (const { row, column, once } of hessian) {
      out.hessian[row * size + column] += path.number(once)
      out.hessian[column * size + row] = out.hessian[row * size + column]
    }
    if (out.hessian.every(Number.isFinite)) out.value = value
  }
}
