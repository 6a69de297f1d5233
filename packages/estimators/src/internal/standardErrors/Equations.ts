import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { shock } from "@effect-garch/garch-model/Equation"
import { add, type Expression, multiply, one, subtract, variable } from "@effect-garch/garch-model/Expression"
import { perModel } from "@effect-garch/garch-model/perModel"
import { type Arena, type Column, operations } from "../columns/columns.js"
import type { Formulas } from "../compiler/Formulas.js"
import { formulasFor, programOn, Sweep } from "../compiler/Sweep.js"
import { locationOf } from "../kernels/location.js"
import { type Block, logDensities, type Terms, termsOf } from "../kernels/terms.js"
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

const plans = perModel((_: Formulas) => new Map<number, ReturnType<typeof plan>>())

const kinds: ReadonlyArray<Unknowns> = ["parameters", "parameters and mean", "scale"]

const planFor = (formulas: Formulas, definitions: ReadonlyArray<Definition>, blockLength: number) => {
  let key = blockLength
  for (let i = 0; i < definitions.length; i++) key = 4 * key + 1 + kinds.indexOf(definitions[i].solvesFor)
  key = 8 * key + definitions.length
  const known = plans(formulas)
  const found =
    known.get(key) ??
    plan(
      formulas,
      definitions.map(({ solvesFor }) => solvesFor),
      blockLength
    )
  known.set(key, found)
  return found
}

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

/** The columns that one definition's formulas are given, and what fills them. */
interface Given {
  readonly block: Block
  readonly terms: Terms
  readonly eta: number
  readonly location: ReturnType<typeof locationOf> | undefined
  readonly overResidual: Column
  readonly shapes:
    | ReadonlyArray<NonNullable<Definition["shapes"]>[number] & Record<"score" | "low" | "scratch", Column>>
    | undefined
}

const fill = ({ block, terms, eta, location, overResidual, shapes }: Given, length: number): void => {
  terms(length, block, eta)
  location?.invert(length, overResidual, block.x, eta)
  if (shapes === undefined) return
  for (const { step, below, above, score, low, scratch } of shapes) {
    logDensities(above, length, score, block.x, scratch)
    logDensities(below, length, low, block.x, scratch)
    operations.combine(length, score, 0, 0.5 / step, score, -0.5 / step, low)
  }
}

/** The estimating equations along the path of one step's estimate. */
export class Equations {
  readonly sweep: Sweep
  private readonly plan: ReturnType<typeof plan>
  private readonly sums: Float64Array
  private readonly given: Array<Given> = []

  /** Adds to `scores` the column of each equation, which holds its values on the block that the sweep is on. */
  constructor(
    problem: Problem.Problem,
    theta: ReadonlyArray<number>,
    definitions: ReadonlyArray<Definition>,
    arena: Arena,
    scores: Array<Column>
  ) {
    const formulas = formulasFor(problem)
    // The paths of a stack go through the sample together, so all take the arena's blocks.
    this.plan = planFor(formulas, definitions, arena.blockLength)
    const sweep = new Sweep(problem, this.plan.program, "standardized", arena)
    const x = sweep.column(formulas.residual)
    const hasMean = formulas.mean.symbols.length > 0
    this.sweep = sweep
    this.sums = new Float64Array(this.plan.scoring.sums.length)
    for (let id = 0; id < definitions.length; id++) {
      const { likelihood, eta } = definitions[id]
      const described = this.plan.described[id]
      const shapes = definitions[id].shapes?.map((shape) => ({
        ...shape,
        score: arena.take(),
        low: arena.take(),
        scratch: arena.take()
      }))
      const block = { x, h: sweep.column(described.given[0]), xhPrime: sweep.column(described.given[1]) }
      const location = hasMean ? locationOf(likelihood, problem.series.standardized.length) : undefined
      const overResidual = location ? sweep.column(described.given[2]) : x
      this.given.push({ block, terms: termsOf(likelihood), eta, location, overResidual, shapes })
      for (let i = 0; i < described.scores.length; i++) scores.push(sweep.column(described.scores[i]))
      if (shapes) for (const { score } of shapes) scores.push(score)
    }
    sweep.begin(theta, Problem.meanAt(problem, theta))
  }

  /** Fills the scores, and adds the block to the slopes. */
  update(): void {
    this.sweep.run(this.plan.filtering)
    for (let i = 0; i < this.given.length; i++) fill(this.given[i], this.sweep.length)
    this.sweep.run(this.plan.scoring, this.sums)
  }

  /** Adds those of each definition to a list, once every block has been visited. */
  addSlopes(slopes: Array<Slopes>): void {
    let next = 0
    const take = (formulas: ReadonlyArray<Expression>): Array<number> => {
      const sums: Array<number> = []
      for (let i = 0; i < formulas.length; i++) sums.push(this.sums[next++])
      return sums
    }
    for (let i = 0; i < this.plan.described.length; i++) {
      const { byLogScale, byParameters, byMean } = this.plan.described[i]
      slopes.push({ byLogScale: take(byLogScale), byParameters: take(byParameters), byMean: byMean.map(take) })
    }
  }
}

/** Adds Σ cₜ·cₜᵀ over a block to `sums`. */
export const addOuterProducts = (sums: Array<Array<number>>, length: number, columns: ReadonlyArray<Column>): void => {
  for (let i = 0; i < columns.length; i++) {
    for (let j = 0; j <= i; j++) sums[j][i] = sums[i][j] += operations.dot(length, columns[i], columns[j])
  }
}
