import { perModel } from "@effect-garch/garch-model/perModel"
import { type Column, load, margin, operations, read, view, write } from "../columns/columns.js"
import type { Formulas } from "../compiler/Formulas.js"
import { formulasFor, programOn, Sweep } from "../compiler/Sweep.js"
import type { Kernel } from "../optimizer/Kernel.js"
import * as Problem from "../problem/Problem.js"
import { adjoint, given, lagrangianOf, presampleWeight } from "./lagrangian.js"
import { locationOf } from "./location.js"
import { gradientByH, shapeSums } from "./shapes.js"
import { termsOf } from "./terms.js"

/**
 * λₜ = weightₜ + decayₜ·λₜ₊₁, in place over the first `n` values. Those after them must be 0. Each period waits for the
 * last, so this loop and the next take two periods a turn and wait once.
 */
export const runBackwardsVarying = (values: Float64Array, n: number, decays: Float64Array): void => {
  let t = n - 1 - (n % 2)
  for (let last = values[t + 1]; t > 0; t -= 2) {
    const later = values[t]
    values[t] = later + decays[t] * last
    values[t - 1] = last = values[t - 1] + decays[t - 1] * later + decays[t - 1] * decays[t] * last
  }
}

/** λₜ = weightₜ + Σ decayⱼ·λₜ₊ⱼ. */
export const runBackwards = (values: Float64Array, n: number, decays: ReadonlyArray<number>): void => {
  const [first = 0, second = 0] = decays
  if (decays.length > 2) {
    for (let t = n - 1; t >= 0; t--) for (let j = decays.length; j > 0; j--) values[t] += decays[j - 1] * values[t + j]
    return
  }
  const [byLast, byNext] = [first * first + second, first * second]
  let t = n - 1 - (n % 2)
  for (let last = values[t + 1], next = 0; t > 0; t -= 2) {
    const later = values[t]
    const earlier = values[t - 1] + first * later + byNext * next + byLast * last
    values[t] = next = later + second * next + first * last
    values[t - 1] = last = earlier
  }
}

const plan = (formulas: Formulas, withMean: boolean, withShapes: boolean) => {
  const { components, residual, inverseVolatility } = formulas
  const { weights, gradient, hessian } = lagrangianOf(formulas, withMean)
  const adjoints = components.map(({ contributions, decays, hasFeedback }, index) => ({
    /** The weights, which the adjoint replaces, and then its leads. */
    symbols: [adjoint(index, 0), ...contributions.map(({ lag }) => adjoint(index, lag))],
    presampleWeights: contributions.map(({ lag }) => presampleWeight(index, lag)),
    weight: weights[index],
    varyingDecay: hasFeedback ? decays[0] : undefined,
    decays: { numbers: hasFeedback ? [] : decays }
  }))
  const byH = withShapes ? gradientByH(gradient) : []
  const filtering = { columns: [residual, inverseVolatility] }
  const weighing = { columns: [...weights, ...adjoints.flatMap(({ varyingDecay }) => varyingDecay ?? [])] }
  const summing = {
    columns: byH,
    sums: [...gradient, ...hessian.map(({ summed }) => summed)],
    numbers: hessian.map(({ once }) => once)
  }
  const program = programOn(
    formulas,
    [filtering, weighing, ...adjoints.map(({ decays }) => decays), summing],
    [...Object.values(given).map((symbol) => [symbol]), ...adjoints.map(({ symbols }) => symbols)]
  )
  return { program, filtering, weighing, summing, adjoints, byH, count: gradient.length }
}

const plans = [false, true].map((withMean) =>
  [false, true].map((withShapes) => perModel((formulas: Formulas) => plan(formulas, withMean, withShapes)))
)

/**
 * Any model and likelihood. One sweep finds the value and the weights, the adjoints run backwards over those, and a
 * second sweep sums the formulas of `lagrangian.ts`. Under a held mean, `skipsZeros` leaves the days on which the price
 * stood still out of the likelihood, though not out of the recursion.
 */
export const generalKernel = (problem: Problem.Problem, { skipsZeros = false } = {}): Kernel => {
  const { series, eta, mean, family } = problem
  const n = series.standardized.length
  const formulas = formulasFor(problem)
  const withMean = Problem.fitsMean(problem)
  const planned = plans[Number(withMean)][Number(family !== undefined)](formulas)
  const { program, filtering, weighing, summing, count } = planned
  const sweep = new Sweep(problem, program)
  const functionsOf = (likelihood: Problem.Problem["likelihood"]) => ({
    terms: termsOf(likelihood),
    location: withMean || mean.usesVariance ? locationOf(likelihood, n) : undefined
  })
  let { terms, location } = functionsOf(problem.likelihood)
  const block = { x: sweep.column(formulas.residual), h: sweep.column(given.h), xhPrime: sweep.column(given.xhPrime) }
  const inverses = sweep.column(formulas.inverseVolatility)
  const addShapeSums = family && shapeSums(family, sweep, block.x, planned.byH)
  /** A sample of one block needs no memory but its columns. */
  const wholeSample = (column: Column): Float64Array =>
    sweep.isOneBlock ? view(column, n + margin) : new Float64Array(n + margin)
  const adjoints = planned.adjoints.map((each) => ({
    planned: each,
    column: sweep.column(each.symbols[0]),
    values: wholeSample(sweep.column(each.symbols[0])),
    decays: each.varyingDecay && wholeSample(sweep.column(each.varyingDecay))
  }))
  const sums = new Float64Array(summing.sums.length)

  /** Empties every derivative on the block's zero days, and gives what those had added to the value. */
  const skipZeros = (): number => {
    const { standardized, zero } = series
    let sum = 0
    for (
      let day = standardized.indexOf(zero, sweep.offset);
      day >= 0 && day < sweep.offset + sweep.length;
      day = standardized.indexOf(zero, day + 1)
    ) {
      const t = day - sweep.offset
      sum += problem.likelihood.logDensity(read(block.x, t) / eta) + Math.log(read(inverses, t) / eta)
      write(block.h, t, -1)
      write(block.xhPrime, t, 0)
    }
    return sum
  }
  const logLikelihood = (): number => {
    sweep.run(filtering)
    const sum = terms(sweep.length, block, eta) + operations.sumLogs(sweep.length, inverses)
    return skipsZeros && series.zeros > 0 ? sum - skipZeros() : sum
  }

  return (theta, out) => {
    const meanValues = Problem.meanAt(problem, theta)
    out.value = Number.NaN
    if (mean.brokenRule(mean.split(meanValues))) return
    if (family) ({ terms, location } = functionsOf(Problem.likelihoodAt(problem, theta)))
    sweep.begin(theta, meanValues)
    let value = -n * Math.log(eta)
    while (sweep.next()) {
      value += logLikelihood()
      sweep.run(weighing)
      for (const { planned, values, decays } of adjoints) {
        values.set(view(sweep.column(planned.weight), sweep.length), sweep.offset)
        if (planned.varyingDecay && !sweep.isOneBlock)
          decays?.set(view(sweep.column(planned.varyingDecay), sweep.length), sweep.offset)
      }
    }
    if (!Number.isFinite(value)) return

    for (const { planned, values, decays } of adjoints) {
      values.fill(0, n)
      if (decays) runBackwardsVarying(values, n, decays)
      else runBackwards(values, n, sweep.numbers(planned.decays))
      for (let j = 0, sum = 0; j < planned.presampleWeights.length; j++) {
        sum += values[j]
        sweep.set(planned.presampleWeights[j], sum)
      }
    }

    sums.fill(0)
    out.gradient.fill(0)
    out.hessian.fill(0)
    while (sweep.next()) {
      const { offset, length } = sweep
      if (!sweep.isOneBlock) {
        logLikelihood()
        for (const { column, values } of adjoints) load(column, values, offset, length + margin)
      }
      location?.invert(length, sweep.column(given.overResidual), block.x, eta)
      location?.curve(length, sweep.column(given.curvature), block, eta)
      sweep.run(summing, sums)
      addShapeSums?.(Problem.shapesAt(problem, theta), out)
    }
    const once = sweep.numbers(summing)
    for (let i = 0, at = 0; i < count; i++) {
      out.gradient[i] = sums[i]
      for (let j = 0; j <= i; j++, at++)
        out.hessian[i * theta.length + j] = out.hessian[j * theta.length + i] = sums[count + at] + once[at]
    }
    if (out.hessian.every(Number.isFinite)) out.value = value
  }
}
