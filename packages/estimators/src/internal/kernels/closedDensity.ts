/**
 * A density in closed form as formulas, so that the loop that runs the recursion also weighs each observation. With
 * u = x², each is log f = constant − factor·loss(u), and its derivatives all follow from pull = −h/2 and from
 * rate = ∂ log pull/∂ log u.
 */
import { shock } from "@effect-garch/garch-model/Equation"
import {
  add,
  derivative,
  type Expression,
  log,
  multiply,
  negate,
  one,
  power,
  reciprocal,
  square,
  subtract,
  variable
} from "@effect-garch/garch-model/Expression"
import { type Column, operations } from "../columns/columns.js"
import type { Formulas } from "../compiler/Formulas.js"
import type { Sweep } from "../compiler/Sweep.js"
import type { Evaluation } from "../optimizer/Kernel.js"
import { type Family, memberAt, neighbours } from "../problem/Family.js"
import type { Problem } from "../problem/Problem.js"
import { type ClosedForm, closedForm } from "./closedForm.js"
import type { Density, DensityFormulas, Queries } from "./Density.js"

/** 1/η², the form's numbers, and their derivatives in the position of an estimated shape. */
const precision = variable("precision")
const factor = variable("factor")
const shape = variable("shape")
const factorSlope = variable("factor slope")
const shapeSlope = variable("shape slope")

const partsOf = (family: ClosedForm["family"], inverseVariance: Expression) => {
  /** What e² is multiplied by to give u, or for Student's t, u/shape. */
  const scale = multiply(family === "student-t" ? multiply(precision, reciprocal(shape)) : precision, inverseVariance)
  const u = multiply(scale, square(shock))
  if (family === "gaussian") return { scale, loss: u, pull: multiply(factor, u), rate: one }
  if (family === "power") {
    const loss = power(u, shape)
    return { scale, loss, pull: multiply(factor, shape, loss), rate: shape }
  }
  const rate = reciprocal(add(1, u))
  return { scale, loss: log(add(1, u)), pull: multiply(factor, u, rate), rate }
}

/** The first two derivatives at `x[1]` of the parabola through three points. */
const parabola = (x: ReadonlyArray<number>, y: ReadonlyArray<number>) => {
  const below = (y[1] - y[0]) / (x[1] - x[0])
  const curvature = (2 * ((y[2] - y[1]) / (x[2] - x[1]) - below)) / (x[2] - x[0])
  return { slope: below + 0.5 * curvature * (x[1] - x[0]), curvature }
}

/**
 * The form at the position of a family's only shape, and the derivatives of its numbers there, by differences. The
 * factor and the shape are differenced in the shape's own value, since a t's are linear in ν and their terms nearly cancel.
 */
const formAt = (family: Family, position: number) => {
  const { valueAt, slopeAt } = family.shapes[0]
  const [{ step, below, above }] = neighbours(family, [position])
  const forms = [below, memberAt(family, [position]), above].map((member) => closedForm(member) as ClosedForm)
  const positions = [position - step, position, position + step]
  const values = positions.map(valueAt)
  const stretch = slopeAt(position)
  const bend = (slopeAt(position + 0.01 * step) - slopeAt(position - 0.01 * step)) / (0.02 * step)
  const numbers = (key: "constant" | "factor" | "shape") => forms.map((form) => form[key])
  const throughValue = (key: "factor" | "shape") => {
    const { slope, curvature } = parabola(values, numbers(key))
    return { slope: slope * stretch, curvature: curvature * stretch ** 2 + slope * bend }
  }
  const constant = parabola(positions, numbers("constant"))
  return { form: forms[1], constant, factor: throughValue("factor"), shape: throughValue("shape") }
}

class ClosedDensity implements Density {
  private form: ClosedForm
  private slopes: ReturnType<typeof formAt> | undefined
  /** The loss of the block that was weighed last, and of all that have been summed. */
  private readonly blockLoss = new Float64Array(1)
  private loss = 0

  /** A t's loss is −log rate, which is summed fastest as the log of a product. `rates` is that column. */
  constructor(
    private readonly problem: Problem,
    private readonly sweep: Sweep,
    private readonly queries: Queries,
    private readonly rates: Column | undefined
  ) {
    this.form = closedForm(problem.likelihood) as ClosedForm
    sweep.set(precision, 1 / (problem.eta * problem.eta))
    sweep.set(factor, this.form.factor)
    sweep.set(shape, this.form.shape)
  }

  begin(theta: ReadonlyArray<number>): void {
    const { problem, sweep } = this
    if (problem.family === undefined) return
    this.loss = 0
    this.slopes = formAt(problem.family, theta[theta.length - 1])
    this.form = this.slopes.form
    sweep.set(factor, this.form.factor)
    sweep.set(shape, this.form.shape)
    sweep.set(factorSlope, this.slopes.factor.slope)
    sweep.set(shapeSlope, this.slopes.shape.slope)
  }

  weigh(): number {
    const { sweep, form, blockLoss, rates } = this
    blockLoss[0] = 0
    sweep.run(this.queries.weighing, blockLoss)
    if (rates !== undefined) blockLoss[0] = -operations.sumLogs(sweep.length, rates)
    return sweep.length * form.constant - form.factor * blockLoss[0]
  }

  sum(sums: Float64Array): void {
    this.sweep.run(this.queries.summing, sums)
    if (this.slopes) this.loss += this.blockLoss[0]
  }

  /** The sums end with the shape's row of the Hessian, and then the loss's two derivatives in the form's shape. */
  finish(sums: Float64Array, { gradient, hessian }: Evaluation): void {
    if (this.slopes === undefined) return
    const { form, constant, factor, shape } = this.slopes
    const n = this.problem.series.standardized.length
    const size = gradient.length
    const last = size - 1
    const end = sums.length - 2
    const slope = sums[end] * shape.slope
    const curvature = sums[end + 1] * shape.slope ** 2 + sums[end] * shape.curvature
    gradient[last] = n * constant.slope - factor.slope * this.loss - form.factor * slope
    for (let i = 0; i < last; i++) hessian[i * size + last] = hessian[last * size + i] = sums[end - last + i]
    hessian[size * size - 1] =
      n * constant.curvature - factor.curvature * this.loss - 2 * factor.slope * slope - form.factor * curvature
  }
}

/** The derivatives in the shock do not hold for a power, which has a cusp at 0. */
export const closedDensity = ({ inverseVariance }: Formulas, family: ClosedForm["family"]): DensityFormulas => {
  const { scale, loss, pull, rate } = partsOf(family, inverseVariance)
  /** −(∂l/∂e)/e. */
  const stiffness = multiply(multiply(2, factor), multiply(rate, scale))
  const e = negate(multiply(stiffness, shock))
  const ee = multiply(stiffness, subtract(1, add(rate, rate)))
  const byPosition = (formula: Expression): Expression =>
    add(multiply(factorSlope, derivative(formula, factor)), multiply(shapeSlope, derivative(formula, shape)))
  const isLog = loss.operation === "log"
  return {
    partials: { y: subtract(pull, 0.5), e, yy: negate(multiply(pull, rate)), ey: negate(multiply(e, rate)), ee },
    given: [],
    queries: [],
    columns: isLog ? [rate] : [],
    sums: isLog ? [] : [loss],
    forShapes: (gradientOf) => {
      const slope = derivative(loss, shape)
      return { sums: [...gradientOf({ y: byPosition(pull), e: byPosition(e) }), slope, derivative(slope, shape)] }
    },
    make: (problem, sweep, queries) =>
      new ClosedDensity(problem, sweep, queries, isLog ? sweep.column(rate) : undefined)
  }
}
