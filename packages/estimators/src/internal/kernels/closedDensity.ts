/**
 * A density in closed form as formulas, so that the loop that runs the recursion also weighs each observation. With
 * u = x², each is log f = constant − factor·loss(u), and its derivatives all follow from pull = −h/2 and from
 * rate = ∂ log pull/∂ log u.
 */
import type { PowerForm, StudentForm } from "@effect-garch/distributions/families/Family"
import { shock } from "@effect-garch/garch-model/Equation"
import {
  add,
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
import { differenceShare, type Family } from "../problem/Family.js"
import type { Problem } from "../problem/Problem.js"
import { type ClosedForm, closedForm, symmetricForm } from "./closedForm.js"
import type { Density, DensityFormulas, Queries } from "./Density.js"

/** 1/η², the form's numbers, and their derivatives in the position of an estimated shape. */
const precision = variable("density precision")
const factor = variable("density factor")
const shape = variable("density shape")
const factorSlope = variable("density factor slope")
const shapeSlope = variable("density shape slope")

interface Parts {
  /** What e² is multiplied by to give u, or for Student's t, u/shape. */
  readonly scale: Expression
  readonly loss: Expression
  readonly pull: Expression
  readonly rate: Expression
  /** The derivatives in the form's shape of log pull, of the loss, and of that again. */
  readonly byShape: () => readonly [Expression, Expression, Expression]
}

const partsOf = (family: ClosedForm["family"], inverseVariance: Expression): Parts => {
  const overShape = reciprocal(shape)
  const scale = multiply(family === "student-t" ? multiply(precision, overShape) : precision, inverseVariance)
  const u = multiply(scale, square(shock))
  if (family === "student-t") {
    const rate = reciprocal(add(1, u))
    const byShape: Parts["byShape"] = () => [
      negate(multiply(rate, overShape)),
      multiply(subtract(rate, 1), overShape),
      multiply(subtract(1, square(rate)), square(overShape))
    ]
    return { scale, loss: log(add(1, u)), pull: multiply(factor, u, rate), rate, byShape }
  }
  const rate = family === "gaussian" ? one : shape
  const loss = power(u, rate)
  const byShape: Parts["byShape"] = () => [
    add(overShape, log(u)),
    multiply(loss, log(u)),
    multiply(loss, log(u), log(u))
  ]
  return { scale, loss, pull: multiply(factor, rate, loss), rate, byShape }
}

/** A first and a second derivative. */
interface Slopes {
  readonly slope: number
  readonly curvature: number
}

/** Those at a point of the parabola through it and two others, which lie `below` and `above` it. */
const parabola = (below: number, above: number, low: number, middle: number, high: number): Slopes => {
  const rise = (middle - low) / below
  const curvature = (2 * ((high - middle) / above - rise)) / (below + above)
  return { slope: rise + 0.5 * curvature * below, curvature }
}

const chained = (outer: Slopes, inner: Slopes): Slopes => ({
  slope: outer.slope * inner.slope,
  curvature: outer.curvature * inner.slope ** 2 + outer.slope * inner.curvature
})

/**
 * The form at the position of a family's only shape, and the derivatives of its numbers there, by differences. The
 * factor and the shape are differenced in the shape's own value, since a t's are linear in ν and their terms nearly cancel.
 */
const formAt = (family: Family, position: number) => {
  const { valueAt, slopeAt, scaleAt } = family.shapes[0]
  const step = differenceShare * scaleAt(position)
  const value = valueAt(position)
  const below = value - valueAt(position - step)
  const above = valueAt(position + step) - value
  const formOfValue = (each: number) => symmetricForm(family.form?.(each) as StudentForm | PowerForm)
  const low = formOfValue(value - below)
  const form = formOfValue(value)
  const high = formOfValue(value + above)
  const bend = (slopeAt(position + 0.01 * step) - slopeAt(position - 0.01 * step)) / (0.02 * step)
  const ofValue = { slope: slopeAt(position), curvature: bend }
  return {
    form,
    constant: parabola(step, step, low.constant, form.constant, high.constant),
    factor: chained(parabola(below, above, low.factor, form.factor, high.factor), ofValue),
    shape: chained(parabola(below, above, low.shape, form.shape, high.shape), ofValue)
  }
}

/** The loss of the block that was weighed last. */
const blockLoss = new Float64Array(1)

class ClosedDensity implements Density {
  private form: ClosedForm
  private slopes: ReturnType<typeof formAt> | undefined
  /** The loss of the blocks that have been summed. */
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
    const { sweep, form, rates } = this
    blockLoss[0] = 0
    sweep.run(this.queries.weighing, blockLoss)
    if (rates !== undefined) blockLoss[0] = -operations.sumLogs(sweep.length, rates)
    return sweep.length * form.constant - form.factor * blockLoss[0]
  }

  sum(sums: Float64Array): void {
    this.sweep.run(this.queries.summing, sums)
    if (this.slopes) this.loss += blockLoss[0]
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

/** A power has a cusp at 0, so its derivatives in the shock are not these, and it serves only where the shock is held. */
export const closedDensity = ({ inverseVariance }: Formulas, family: ClosedForm["family"]): DensityFormulas => {
  const { scale, loss, pull, rate, byShape } = partsOf(family, inverseVariance)
  /** −(∂l/∂e)/e. */
  const stiffness = multiply(multiply(2, factor), multiply(rate, scale))
  const e = negate(multiply(stiffness, shock))
  const ee = multiply(stiffness, subtract(1, add(rate, rate)))
  const isLog = loss.operation === "log"
  return {
    partials: { y: subtract(pull, 0.5), e, yy: negate(multiply(pull, rate)), ey: negate(multiply(e, rate)), ee },
    given: [],
    queries: [],
    columns: isLog ? [rate] : [],
    sums: isLog ? [] : [loss],
    forShapes: (gradientOf) => {
      const [ofLogPull, slope, curvature] = byShape()
      // A change of shape changes pull and ∂l/∂e by the same share.
      const share = add(multiply(factorSlope, reciprocal(factor)), multiply(shapeSlope, ofLogPull))
      return { sums: [...gradientOf({ y: multiply(pull, share), e: multiply(e, share) }), slope, curvature] }
    },
    make: (problem, sweep, queries) =>
      new ClosedDensity(problem, sweep, queries, isLog ? sweep.column(rate) : undefined)
  }
}
