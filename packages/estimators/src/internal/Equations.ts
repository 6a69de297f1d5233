import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { shock } from "@effect-garch/garch-model/Equation"
import { add, type Expression, multiply, one, subtract, variable } from "@effect-garch/garch-model/Expression"
import { perModel } from "@effect-garch/garch-model/perModel"
import type { neighbours } from "./Family.js"
import { type Column, operations } from "./kernels/columns.js"
import { type Location, locationOf } from "./kernels/location.js"
import { logDensities, type Terms, termsOf } from "./kernels/terms.js"
import type { Formulas } from "./paths/Formulas.js"
import type { Path } from "./paths/Path.js"

/** The paper's k = ∂ log σₜ/∂θ for each variance coefficient, the same for the mean's, and ∂eₜ for the mean's. */
export const slopesOf = perModel(({ graph, logVariance, variance, meanSymbols }: Formulas) => {
  const halfSlope = (by: Expression) => multiply(0.5, graph.slope(logVariance, by))
  const [k, kMean] = [variance.symbols.map(halfSlope), meanSymbols.map(halfSlope)]
  const shockSlopes = meanSymbols.map((by) => graph.slope(shock, by))
  return { k, kMean, shockSlopes, averages: graph.averagesIn([...k, ...kMean]) }
})

type Unknowns = "parameters" | "parameters and mean" | "scale"

/**
 * Scores, and what sums to their derivatives in what they hold fixed. With x = e/(η·σ), log x falls by 1 with log η, by k
 * with θ, and by k − ∂e/e with the mean; and 1 + h falls by x·h′ times that. The derivative of k itself is multiplied by
 * 1 + h, which has mean zero, and is left out. `id` tells apart the equations on one path.
 */
const describe = (formulas: Formulas, solvesFor: Unknowns, id: number) => {
  const { k, kMean, shockSlopes } = slopesOf(formulas)
  const [h, xhPrime, overResidual] = ["h", "x h'", "over residual"].map((name) => variable(`${name} ${id}`))
  const overShocks = shockSlopes.map((slope) => multiply(overResidual, formulas.inverseVolatility, slope))
  const score = (instrument: Expression) => multiply(-1, instrument, add(1, h))
  const instruments = solvesFor === "scale" ? [one] : k
  const fitsMean = solvesFor === "parameters and mean"
  const byMean = fitsMean ? [] : kMean.map((each, m) => multiply(xhPrime, subtract(each, overShocks[m])))
  return {
    given: [h, xhPrime, overResidual],
    scores: [
      ...instruments.map(score),
      ...(fitsMean ? kMean.map((each, m) => add(score(each), multiply(h, overShocks[m]))) : [])
    ],
    byLogScale: instruments.map((instrument) => multiply(xhPrime, instrument)),
    byMean: instruments.map((instrument) => byMean.map((each) => multiply(each, instrument))),
    byParameters: solvesFor === "scale" ? k.map((each) => multiply(xhPrime, each)) : []
  }
}

const descriptions = perModel(
  (_: Formulas): Record<Unknowns, Array<ReturnType<typeof describe>>> => ({
    parameters: [],
    "parameters and mean": [],
    scale: []
  })
)

export interface Definition {
  readonly path: Path
  readonly likelihood: QuasiLikelihood
  readonly eta: number
  readonly n: number
  /** A step's scores are −k·(1 + h). The equation of a scale is the same with 1 in place of k. */
  readonly solvesFor: Unknowns
  /** Adds the score of each estimated shape. */
  readonly shapes?: ReturnType<typeof neighbours> | undefined
}

/** Estimating equations along a path. */
export class Equations {
  readonly count: number
  /** For each instrument, the derivative of its equation's sum in log η, and in each coefficient of the mean. */
  readonly byLogScale: Array<number>
  readonly byMean: Array<Array<number>>
  /** The derivative of a scale's equation in each variance parameter. */
  readonly byParameters: Array<number>
  private readonly formulas: ReturnType<typeof describe>
  private readonly terms: Terms
  private readonly columns: ReadonlyArray<Column>
  private readonly spare: ReadonlyArray<Column>
  private readonly location: Location | undefined

  constructor(
    readonly definition: Definition,
    id: number
  ) {
    const { path, likelihood, solvesFor, shapes = [], n } = definition
    const known = descriptions(path.formulas)[solvesFor]
    known[id] ??= describe(path.formulas, solvesFor, id)
    this.formulas = known[id]
    this.columns = [
      ...this.formulas.given.map((symbol) => path.bindNew(symbol)),
      ...shapes.map(() => path.arena.take())
    ]
    this.spare = shapes.length > 0 ? [path.arena.take(), path.arena.take()] : []
    this.count = this.formulas.scores.length + shapes.length
    this.terms = termsOf(likelihood)
    this.location = path.formulas.meanSymbols.length > 0 ? locationOf(likelihood, n) : undefined
    this.byLogScale = this.formulas.byLogScale.map(() => 0)
    this.byMean = this.formulas.byMean.map((row) => row.map(() => 0))
    this.byParameters = this.formulas.byParameters.map(() => 0)
  }

  /** Adds the block that the path is on to the sums, and each equation's values there to `scores`. */
  update(scores: Array<Column>): void {
    const { path, eta, shapes = [] } = this.definition
    const { formulas, spare } = this
    const { 0: h, 1: xhPrime, 2: overResidual } = this.columns
    const shapeScores = this.columns.slice(3)
    const x = path.column(path.formulas.residual)
    this.terms(path.length, { x, h, xhPrime }, eta)
    this.location?.invert(path.length, overResidual, x, eta)
    const addTo = (sums: Array<number>, terms: ReadonlyArray<Expression>): void => {
      for (let i = 0; i < terms.length; i++) sums[i] += path.sum(terms[i])
    }
    addTo(this.byLogScale, formulas.byLogScale)
    addTo(this.byParameters, formulas.byParameters)
    for (let i = 0; i < this.byMean.length; i++) addTo(this.byMean[i], formulas.byMean[i])
    for (const score of formulas.scores) scores.push(path.column(score))
    shapes.forEach(({ step, below, above }, index) => {
      const score = shapeScores[index]
      logDensities(above, path.length, score, x, spare[0])
      logDensities(below, path.length, spare[1], x, spare[0])
      operations.combine(path.length, score, 0, 0.5 / step, score, -0.5 / step, spare[1])
    })
    scores.push(...shapeScores)
  }
}

/** Adds Σ cₜ·cₜᵀ over a block to `sums`. */
export const addOuterProducts = (sums: Array<Array<number>>, length: number, columns: ReadonlyArray<Column>): void => {
  for (let i = 0; i < columns.length; i++) {
    for (let j = 0; j <= i; j++) sums[j][i] = sums[i][j] += operations.dot(length, columns[i], columns[j])
  }
}
