/**
 * The kernel of any model and likelihood. One sweep finds the value and the weights, the adjoints run backwards over
 * those, and a second sweep sums the formulas of `lagrangian.ts`.
 */
import { perModel } from "@effect-garch/garch-model/perModel"
import { type Column, operations } from "../columns/columns.js"
import type { Formulas } from "../compiler/Formulas.js"
import { formulasFor, programOn, Sweep } from "../compiler/Sweep.js"
import type { Evaluation, Kernel } from "../optimizer/Kernel.js"
import { memberAt } from "../problem/Family.js"
import { onHeldShocks } from "../problem/onHeldShocks.js"
import * as Problem from "../problem/Problem.js"
import { Adjoint, adjointFormulas } from "./Adjoint.js"
import { closedDensity } from "./closedDensity.js"
import { type ClosedForm, closedForm } from "./closedForm.js"
import { columnDensity } from "./columnDensity.js"
import type { Density } from "./Density.js"
import { lagrangianOf } from "./lagrangian.js"

type DensityKind = ClosedForm["family"] | "columns" | "columns without zeros"

/** A closed form serves unless it is skewed, or has a cusp in a shock that moves. */
const densityKindOf = (problem: Problem.Problem): DensityKind => {
  const { likelihood, family, mean } = problem
  const starts = family?.shapes.map(({ start }) => start)
  const member = family && starts ? memberAt(family, starts) : likelihood
  const kind = closedForm(member)?.family ?? "columns"
  return kind === "power" && (Problem.fitsMean(problem) || mean.usesVariance) ? "columns" : kind
}

const plan = (formulas: Formulas, kind: DensityKind, withMean: boolean, withShapes: boolean) => {
  const density =
    kind === "columns" || kind === "columns without zeros"
      ? columnDensity(formulas, kind !== "columns")
      : closedDensity(formulas, kind)
  const { weights, curvatures, gradientOf, hessian } = lagrangianOf(formulas, withMean, density.partials)
  const adjoints = formulas.components.map((component, index) => adjointFormulas(component, index, weights[index]))
  const gradient = gradientOf(density.partials)
  const forShapes = withShapes ? density.forShapes(gradientOf) : {}
  // Σ log(1/σ) comes from whichever of 1/σ² and 1/σ takes no root.
  const inverse =
    formulas.volatility.operation === "sqrt"
      ? { formula: formulas.inverseVariance, share: 0.5 }
      : { formula: formulas.inverseVolatility, share: 1 }
  const weighing = {
    columns: [inverse.formula, ...density.columns, ...curvatures, ...adjoints.flatMap(({ inputs }) => inputs)],
    sums: density.sums
  }
  const summing = {
    columns: forShapes.columns ?? [],
    sums: [...gradient, ...hessian.map(({ summed }) => summed), ...(forShapes.sums ?? [])],
    numbers: hessian.map(({ once }) => once)
  }
  const program = programOn(
    formulas,
    [...density.queries, weighing, ...adjoints.map(({ decays }) => decays), summing],
    [...density.given.map((symbol) => [symbol]), ...adjoints.map(({ symbols }) => symbols)]
  )
  // A pass is never interrupted, so all of a plan's kernels share the room for its results.
  const sums = new Float64Array(summing.sums.length)
  const once = new Float64Array(summing.numbers.length)
  return { program, density, adjoints, inverse, weighing, summing, forShapes, count: gradient.length, sums, once }
}

type Plan = ReturnType<typeof plan>

const plans = perModel((_: Formulas) => new Map<DensityKind, Array<Plan | undefined>>())

const planFor = (problem: Problem.Problem, kind: DensityKind): Plan => {
  const formulas = formulasFor(problem)
  const withMean = Problem.fitsMean(problem)
  const withShapes = problem.family !== undefined
  const variants = plans(formulas).get(kind) ?? []
  const index = 2 * Number(withMean) + Number(withShapes)
  if (variants[index] !== undefined) return variants[index]
  variants[index] = plan(formulas, kind, withMean, withShapes)
  plans(formulas).set(kind, variants)
  return variants[index]
}

/** The passes over one problem's sample. */
class Passes {
  private readonly sweep: Sweep
  private readonly density: Density
  private readonly adjoints: Array<Adjoint> = []
  private readonly inverses: Column

  constructor(
    private readonly problem: Problem.Problem,
    private readonly plan: Plan
  ) {
    this.sweep = new Sweep(problem, plan.program)
    this.density = plan.density.make(problem, this.sweep, plan)
    for (let i = 0; i < plan.adjoints.length; i++)
      this.adjoints.push(new Adjoint(plan.adjoints[i], this.sweep, problem.series.standardized.length))
    this.inverses = this.sweep.column(plan.inverse.formula)
  }

  evaluate(theta: ReadonlyArray<number>, out: Evaluation): void {
    const { problem, sweep, density, adjoints } = this
    const { mean, series, eta } = problem
    const meanValues = Problem.meanAt(problem, theta)
    out.value = Number.NaN
    if (mean.constraints.length > 0 && mean.brokenRule(mean.split(meanValues))) return
    density.begin(theta)
    sweep.begin(theta, meanValues)
    let value = -series.standardized.length * Math.log(eta)
    while (sweep.next()) {
      value += density.weigh() + this.plan.inverse.share * operations.sumLogs(sweep.length, this.inverses)
      if (!sweep.isOneBlock) for (const adjoint of adjoints) adjoint.keep()
    }
    if (!Number.isFinite(value)) return
    for (let i = 0; i < adjoints.length; i++) adjoints[i].run()
    this.differentiate(out)
    for (let i = 0; i < out.hessian.length; i++) if (!Number.isFinite(out.hessian[i])) return
    out.value = value
  }

  private differentiate(out: Evaluation): void {
    const { sweep, density } = this
    const { count, summing, sums, once } = this.plan
    const { gradient, hessian } = out
    const size = gradient.length
    for (let i = 0; i < sums.length; i++) sums[i] = 0
    if (size > count) {
      gradient.fill(0)
      hessian.fill(0)
    }
    while (sweep.next()) {
      if (!sweep.isOneBlock) {
        density.weigh()
        for (const adjoint of this.adjoints) adjoint.restore()
      }
      density.sum(sums, out)
    }
    density.finish(sums, out)
    sweep.numbersInto(summing, once, 0)
    for (let i = 0, at = 0; i < count; i++) {
      gradient[i] = sums[i]
      for (let j = 0; j <= i; j++, at++) hessian[i * size + j] = hessian[j * size + i] = sums[count + at] + once[at]
    }
  }
}

/** Under a held mean, `skipsZeros` leaves the days on which the price stood still out of the likelihood, though not out of the recursion. */
export const kernelFor = (given: Problem.Problem, { skipsZeros = false } = {}): Kernel => {
  const problem = onHeldShocks(given)
  const passes = new Passes(problem, planFor(problem, skipsZeros ? "columns without zeros" : densityKindOf(problem)))
  return (theta, out) => passes.evaluate(theta, out)
}
