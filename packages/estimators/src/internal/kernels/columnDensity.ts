/** Any density. The program filters the residuals, the density fills columns from those, and the program goes on. */
import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { add, multiply, of, square, variable } from "@effect-garch/garch-model/Expression"
import { type Column, operations, read, write } from "../columns/columns.js"
import type { Formulas } from "../compiler/Formulas.js"
import type { Query } from "../compiler/Program.js"
import type { Sweep } from "../compiler/Sweep.js"
import type { Evaluation } from "../optimizer/Kernel.js"
import { type Family, memberAt, neighbours } from "../problem/Family.js"
import * as Problem from "../problem/Problem.js"
import type { Density, DensityFormulas, Queries } from "./Density.js"
import { type Location, locationOf } from "./location.js"
import { type Block, type Terms, termsOf } from "./terms.js"

/** h and x·h′, then 1/z and ∂²log f/∂z² at the residual z if the shock moves. */
const h = variable("h")
const xhPrime = variable("x h'")
const overResidual = variable("over residual")
const curvature = variable("curvature")

interface Plan {
  readonly formulas: Formulas
  readonly filtering: Query
  readonly skipsZeros: boolean
}

class ColumnDensity implements Density {
  private readonly block: Block
  private terms: Terms
  private location: Location | undefined
  private positions: ReadonlyArray<number> = []

  constructor(
    private readonly problem: Problem.Problem,
    private readonly sweep: Sweep,
    private readonly queries: Queries,
    private readonly plan: Plan
  ) {
    this.block = { x: sweep.column(plan.formulas.residual), h: sweep.column(h), xhPrime: sweep.column(xhPrime) }
    this.terms = termsOf(problem.likelihood)
    const shockMoves = Problem.fitsMean(problem) || problem.mean.usesVariance
    this.location = shockMoves ? locationOf(problem.likelihood, problem.series.standardized.length) : undefined
  }

  begin(theta: ReadonlyArray<number>): void {
    const { problem } = this
    if (problem.family === undefined) return
    this.positions = Problem.shapesAt(problem, theta)
    const member = memberAt(problem.family, this.positions)
    this.terms = termsOf(member)
    this.location &&= locationOf(member, problem.series.standardized.length)
  }

  weigh(): number {
    const { sweep, problem, plan } = this
    sweep.run(plan.filtering)
    const sum = this.terms(sweep.length, this.block, problem.eta)
    const skipped = plan.skipsZeros && problem.series.zeros > 0 ? this.skipZeros() : 0
    sweep.run(this.queries.weighing)
    return sum - skipped
  }

  sum(sums: Float64Array, out: Evaluation): void {
    const { sweep, block, location } = this
    const { eta, family } = this.problem
    location?.invert(sweep.length, sweep.column(overResidual), block.x, eta)
    location?.curve(sweep.length, sweep.column(curvature), block, eta)
    sweep.run(this.queries.summing, sums)
    if (family) this.addShapes(family, out)
  }

  finish(): void {}

  /** Empties every derivative on the block's zero days, and gives what those add to the log-likelihood. */
  private skipZeros(): number {
    const { sweep, block } = this
    const { series, likelihood, eta } = this.problem
    const inverses = sweep.column(this.plan.formulas.inverseVolatility)
    let sum = 0
    for (
      let day = series.standardized.indexOf(series.zero, sweep.offset);
      day >= 0 && day < sweep.offset + sweep.length;
      day = series.standardized.indexOf(series.zero, day + 1)
    ) {
      const t = day - sweep.offset
      sum += likelihood.logDensity(read(block.x, t) / eta) + Math.log(read(inverses, t) / eta)
      write(block.h, t, -1)
      write(block.xhPrime, t, 0)
    }
    return sum
  }

  /**
   * Adds the block to the shapes' part of the gradient and to their rows of the Hessian, by central differences. Only
   * log f and h depend on a shape, and the gradient in the other coefficients is linear in h, so no recursion is run again.
   */
  private addShapes(family: Family, { gradient, hessian }: Evaluation): void {
    const { sweep, block, positions } = this
    const { columns: byH = [] } = this.queries.forShapes
    const sumUnder = (member: QuasiLikelihood): number => termsOf(member)(sweep.length, block, 1)
    const byColumn = (column: Column): number => operations.dot(sweep.length, column, block.h)
    const sideOf = (member: QuasiLikelihood) => ({
      value: sumUnder(member),
      gradient: byH.map((entry) => byColumn(sweep.column(entry)))
    })
    const size = gradient.length
    const add = (row: number, column: number, value: number): void => {
      hessian[column * size + row] = hessian[row * size + column] += value
    }
    const centre = sumUnder(memberAt(family, positions))
    const around = neighbours(family, positions)
    const secondDifferences = around.map(({ step, below, above }, index) => {
      const [row, low, high] = [byH.length + index, sideOf(below), sideOf(above)]
      gradient[row] += (high.value - low.value) / (2 * step)
      for (let i = 0; i < byH.length; i++) add(row, i, (high.gradient[i] - low.gradient[i]) / (2 * step))
      const difference = high.value - 2 * centre + low.value
      add(row, row, difference / (step * step))
      return difference
    })
    if (around.length < 2) return
    // Along the diagonal of two shapes, the second difference is the sum of theirs and twice the mixed one.
    const [low, high] = [-1, 1].map((side) => positions.map((position, i) => position + side * around[i].step))
    const diagonal = sumUnder(memberAt(family, high)) - 2 * centre + sumUnder(memberAt(family, low))
    const mixed = (diagonal - secondDifferences[0] - secondDifferences[1]) / 2
    add(size - 1, size - 2, mixed / (around[0].step * around[1].step))
  }
}

export const columnDensity = (formulas: Formulas, skipsZeros: boolean): DensityFormulas => {
  const { residual, inverseVolatility } = formulas
  const plan = { formulas, filtering: { columns: [residual, inverseVolatility] }, skipsZeros }
  const overShock = multiply(overResidual, inverseVolatility)
  return {
    partials: {
      y: multiply(-0.5, add(1, h)),
      e: multiply(h, overShock),
      yy: multiply(0.25, xhPrime),
      ey: multiply(-0.5, xhPrime, overShock),
      ee: multiply(curvature, square(inverseVolatility))
    },
    given: [h, xhPrime, overResidual, curvature],
    queries: [plan.filtering],
    columns: [],
    sums: [],
    forShapes: (gradientOf) => ({ columns: gradientOf({ y: of(-0.5), e: overShock }) }),
    make: (problem, sweep, queries) => new ColumnDensity(problem, sweep, queries, plan)
  }
}
