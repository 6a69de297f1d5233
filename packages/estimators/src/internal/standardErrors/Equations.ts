import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { shock } from "@effect-garch/garch-model/Equation"
import { add, type Expression, multiply, one, subtract, variable } from "@effect-garch/garch-model/Expression"
import { perModel } from "@effect-garch/garch-model/perModel"
import { type Arena, type Column, operations } from "../columns/columns.js"
import type { Formulas } from "../compiler/Formulas.js"
import { formulasFor, programOn, Sweep } from "../compiler/Sweep.js"
import { locationOf } from "../kernels/location.js"
import { logDensities, termsOf } from "../kernels/terms.js"
import type { neighbours } from "../problem/Family.js"
import * as Problem from "../problem/Problem.js"

/** The paper's k = ∂ log σₜ/∂θ for each variance coefficient, the same for the mean's, and ∂eₜ for the mean's. */
export const slopesOf = perModel(({ graph, logVariance, variance, mean }: Formulas) => {
  const halfSlope = (by: Expression) => multiply(0.5, graph.slope(logVariance, by))
  const [k, kMean] = [variance.symbols.map(halfSlope), mean.symbols.map(halfSlope)]
  const shockSlopes = mean.symbols.map((by) => graph.slope(shock, by))
  return { k, kMean, shockSlopes }
})

type Unknowns = "parameters" | "parameters and mean" | "scale"

/**
 * Scores, and what sums to their derivatives in what they hold fixed. With x = e/(η·σ), log x falls by 1 with log η, and by
 * k − ∂e/e with a coefficient; and 1 + h falls by x·h′ times that. The derivative of k itself is multiplied by
 * 1 + h, which has mean zero, and is left out. `id` tells apart the equations on one path.
 */
const describe = (formulas: Formulas, solvesFor: Unknowns, id: number) => {
  const { k, kMean, shockSlopes } = slopesOf(formulas)
  const [h, xhPrime, overResidual] = ["h", "x h'", "over residual"].map((name) => variable(`${name} ${id}`))
  const overShock = (slope: Expression) => multiply(overResidual, formulas.inverseVolatility, slope)
  const overShockBy = (by: Expression) => overShock(formulas.graph.slope(shock, by))
  const overShocks = shockSlopes.map(overShock)
  const score = (instrument: Expression, by?: Expression) =>
    subtract(by ? multiply(h, overShockBy(by)) : 0, multiply(instrument, add(1, h)))
  const instruments = solvesFor === "scale" ? [one] : k
  const fitsMean = solvesFor === "parameters and mean"
  const byMean = fitsMean ? [] : kMean.map((each, m) => multiply(xhPrime, subtract(each, overShocks[m])))
  return {
    given: [h, xhPrime, overResidual],
    scores: [
      ...(solvesFor === "scale" ? [score(one)] : k.map((each, i) => score(each, formulas.variance.symbols[i]))),
      ...(fitsMean ? kMean.map((each, m) => score(each, formulas.mean.symbols[m])) : [])
    ],
    byLogScale: instruments.map((instrument) => multiply(xhPrime, instrument)),
    byMean: instruments.map((instrument) => byMean.map((each) => multiply(each, instrument))),
    byParameters:
      solvesFor === "scale"
        ? k.map((each, i) => multiply(xhPrime, subtract(each, overShockBy(formulas.variance.symbols[i]))))
        : []
  }
}

const plan = (formulas: Formulas, solved: ReadonlyArray<Unknowns>, blockLength: number) => {
  const described = solved.map((solvesFor, id) => describe(formulas, solvesFor, id))
  const filtering = { columns: [formulas.residual] }
  const scoring = {
    columns: described.flatMap(({ scores }) => scores),
    sums: described.flatMap(({ byLogScale, byParameters, byMean }) => [
      ...byLogScale,
      ...byParameters,
      ...byMean.flat()
    ])
  }
  const given = described.flatMap(({ given }) => given.map((symbol) => [symbol]))
  return { described, filtering, scoring, program: programOn(formulas, [filtering, scoring], given, blockLength) }
}

const plans = perModel((_: Formulas) => new Map<string, ReturnType<typeof plan>>())

export interface Definition {
  readonly likelihood: QuasiLikelihood
  readonly eta: number
  /** A step's scores are −k·(1 + h). The equation of a scale is the same with 1 in place of k. */
  readonly solvesFor: Unknowns
  /** Adds the score of each estimated shape. */
  readonly shapes?: ReturnType<typeof neighbours> | undefined
}

/** The derivatives of some equations' sums, in what they hold fixed. */
export interface Slopes {
  /** For each instrument, in log η and in each coefficient of the mean. */
  readonly byLogScale: ReadonlyArray<number>
  readonly byMean: ReadonlyArray<ReadonlyArray<number>>
  /** Of a scale's equation, in each variance parameter. */
  readonly byParameters: ReadonlyArray<number>
}

/** The estimating equations along the path of one step's estimate. */
export class Equations {
  readonly sweep: Sweep
  /** Each equation's values on the block that the sweep is on. */
  readonly scores: Array<Column> = []
  private readonly plan: ReturnType<typeof plan>
  private readonly sums: Float64Array
  /** What fills the columns that each definition's formulas are given. */
  private readonly fillers: ReadonlyArray<(length: number) => void>

  constructor(
    problem: Problem.Problem,
    theta: ReadonlyArray<number>,
    definitions: ReadonlyArray<Definition>,
    arena: Arena
  ) {
    const formulas = formulasFor(problem)
    const solved = definitions.map(({ solvesFor }) => solvesFor)
    // The paths of a stack go through the sample together, so all take the arena's blocks.
    const key = `${solved} ${arena.blockLength}`
    this.plan = plans(formulas).get(key) ?? plan(formulas, solved, arena.blockLength)
    plans(formulas).set(key, this.plan)
    const sweep = new Sweep(problem, this.plan.program, "standardized", arena)
    const x = sweep.column(formulas.residual)
    this.sweep = sweep
    this.sums = new Float64Array(this.plan.scoring.sums.length)
    this.fillers = definitions.map(({ likelihood, eta, shapes = [] }, id) => {
      const { given, scores } = this.plan.described[id]
      const block = { x, h: sweep.column(given[0]), xhPrime: sweep.column(given[1]) }
      const terms = termsOf(likelihood)
      const location =
        formulas.mean.symbols.length > 0 ? locationOf(likelihood, problem.series.standardized.length) : undefined
      const ofShapes = shapes.map((shape) => ({
        ...shape,
        score: arena.take(),
        low: arena.take(),
        scratch: arena.take()
      }))
      for (const score of scores) this.scores.push(sweep.column(score))
      for (const { score } of ofShapes) this.scores.push(score)
      return (length) => {
        terms(length, block, eta)
        location?.invert(length, sweep.column(given[2]), x, eta)
        for (const { step, below, above, score, low, scratch } of ofShapes) {
          logDensities(above, length, score, x, scratch)
          logDensities(below, length, low, x, scratch)
          operations.combine(length, score, 0, 0.5 / step, score, -0.5 / step, low)
        }
      }
    })
    sweep.begin(theta, Problem.meanAt(problem, theta))
  }

  /** Fills `scores`, and adds the block to the slopes. */
  update(): void {
    this.sweep.run(this.plan.filtering)
    for (const fill of this.fillers) fill(this.sweep.length)
    this.sweep.run(this.plan.scoring, this.sums)
  }

  /** For each definition, once every block has been visited. */
  slopes(): Array<Slopes> {
    let next = 0
    const take = (formulas: ReadonlyArray<Expression>) => formulas.map(() => this.sums[next++])
    return this.plan.described.map(({ byLogScale, byParameters, byMean }) => ({
      byLogScale: take(byLogScale),
      byParameters: take(byParameters),
      byMean: byMean.map(take)
    }))
  }
}

/** Adds Σ cₜ·cₜᵀ over a block to `sums`. */
export const addOuterProducts = (sums: Array<Array<number>>, length: number, columns: ReadonlyArray<Column>): void => {
  for (let i = 0; i < columns.length; i++) {
    for (let j = 0; j <= i; j++) sums[j][i] = sums[i][j] += operations.dot(length, columns[i], columns[j])
  }
}
