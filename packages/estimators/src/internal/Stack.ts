/** An estimator as one system of estimating equations: the paper's stacked scores s₁, s₂ and s₃ (section 3.3). */
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { zeros } from "@effect-garch/support/quadratic"
import type { Qmle, TwoSteps } from "../Qmle.js"
import { type Definition, Equations, slopesOf } from "./Equations.js"
import { neighbours } from "./Family.js"
import { type Direction, type Freedom, freedomOf, scaledBy, type Unknown } from "./freedom.js"
import type { Arena, Column } from "./kernels/columns.js"
import * as Problem from "./Problem.js"
import { arenaFor, Path } from "./paths/Path.js"
import { solution } from "./Solution.js"

/** Some unknowns, and as many equations. */
interface Group {
  readonly equations: Equations
  /** The position of the first unknown and of the first equation. */
  readonly at: number
  /** The position of the path's variance parameters, and of the log η that the equations take if that is unknown. */
  readonly parametersAt: number
  scaleAt: number | undefined
  readonly hessian: Float64Array | undefined
}

/** Unknowns are in standardised units, and scales enter by their logarithms. A stack is made, swept once and dropped. */
export class Stack {
  readonly unknowns: Array<Unknown> = []
  readonly directions: Array<Direction> = []
  private readonly groups: Array<Group> = []
  private readonly paths: Array<Path> = []
  private readonly arena: Arena
  private readonly meanNames: ReadonlyArray<string>

  private constructor(step: Qmle) {
    const { problem } = step[solution]
    this.arena = arenaFor(problem)
    this.meanNames = problem.mean.names
  }

  static oneStep(step: Qmle): Stack {
    const stack = new Stack(step)
    stack.addFirstStep(step, "")
    return stack
  }

  static twoStep({ first, second, knownEta }: TwoSteps): Stack {
    const stack = new Stack(first)
    const onFirst = stack.addFirstStep(first, "first.")
    const scale = knownEta ? undefined : stack.addScale(onFirst, second, "eta", second.eta)
    if (scale) scale.scaleAt = scale.at
    stack.addStep(second, "").scaleAt = scale?.at
    return stack
  }

  /** Gives the values of every equation, block after block. */
  forEachBlock(visit: (scores: ReadonlyArray<Column>, block: Pick<Path, "offset" | "length">) => void): void {
    while (this.paths.every((path) => path.next())) {
      const scores: Array<Column> = []
      for (const { equations } of this.groups) equations.update(scores)
      visit(scores, this.paths[0])
    }
    for (const path of this.paths) path.close()
  }

  /** The derivative of each equation's sum in each unknown, once every block has been visited. */
  jacobian(): Array<Array<number>> {
    const meanAt = this.unknowns.findIndex(({ name }) => name === this.meanNames[0])
    const rows = zeros(this.unknowns.length, this.unknowns.length)
    for (const { equations, at, parametersAt, scaleAt, hessian } of this.groups) {
      const { count, byMean, byLogScale, byParameters } = equations
      for (let i = 0; i < count; i++) {
        const row = rows[at + i]
        if (meanAt >= 0 && i < byMean.length) for (let m = 0; m < byMean[i].length; m++) row[meanAt + m] = byMean[i][m]
        if (scaleAt !== undefined) row[scaleAt] = byLogScale[i]
        if (hessian) for (let j = 0; j < count; j++) row[parametersAt + j] = hessian[i * count + j]
        else for (let j = 0; j < byParameters.length; j++) row[parametersAt + j] = byParameters[j]
      }
    }
    return rows
  }

  /** A rescaled first step takes its mean from a Gaussian one, and its scale from the residuals' mean square. */
  private addFirstStep(step: Qmle, prefix: string): Group {
    const { gaussian } = step[solution]
    if (gaussian === undefined) return this.addStep(step, prefix)
    if (this.meanNames.length > 0) this.addStep(gaussian, "gaussian.")
    const group = this.addStep(step, prefix)
    group.scaleAt = this.addScale(group, { likelihood: QuasiLikelihood.gaussian, eta: 1 }, "first.eta", step.eta).at
    return group
  }

  private addStep(step: Qmle, prefix: string): Group {
    const { problem, theta, hessian } = step[solution]
    const path = new Path(problem, "standardized", this.arena)
    path.begin(theta, Problem.meanAt(problem, theta), slopesOf(path.formulas).averages)
    this.paths.push(path)
    const { likelihood, eta } = step
    const solvesFor = Problem.fitsMean(problem) ? "parameters and mean" : "parameters"
    const shapes = problem.family && neighbours(problem.family, Problem.shapesAt(problem, theta))
    const definition = { path, likelihood, eta, n: step.residuals.length, solvesFor, shapes } as const
    return this.add(definition, freedomOf(step, prefix), { parametersAt: this.unknowns.length, hessian })
  }

  private addScale(
    on: Group,
    { likelihood, eta }: Pick<Definition, "likelihood" | "eta">,
    name: string,
    value: number
  ): Group {
    const { path, n } = on.equations.definition
    const freedom = {
      unknowns: [{ name, inUsersUnits: scaledBy(value), valid: true }],
      directions: [{ at: 0, entries: [1] }]
    }
    return this.add({ path, likelihood, eta, n, solvesFor: "scale" }, freedom, {
      parametersAt: on.parametersAt,
      hessian: undefined
    })
  }

  private add(
    definition: Definition,
    { unknowns, directions }: Freedom,
    { parametersAt, hessian }: Pick<Group, "parametersAt" | "hessian">
  ): Group {
    const at = this.unknowns.length
    const group = {
      equations: new Equations(definition, this.groups.length),
      at,
      scaleAt: undefined,
      parametersAt,
      hessian
    }
    this.groups.push(group)
    for (const unknown of unknowns) this.unknowns.push(unknown)
    for (const { entries } of directions) this.directions.push({ at, entries })
    return group
  }
}
