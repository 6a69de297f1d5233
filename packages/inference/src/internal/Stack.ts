/** An estimator as one system of estimating equations: the paper's stacked scores s₁, s₂ and s₃ (section 3.3). */
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { solution } from "@effect-garch/estimators/internal/Solution"
import type { Qmle } from "@effect-garch/estimators/Qmle"
import type { TwoSteps } from "../Covariance.js"
import { type Definition, Equations } from "./Equations.js"
import { freedomOf, type Unknown } from "./freedom.js"
import { StepPath } from "./StepPath.js"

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

/** Unknowns are in standardised units, and scales enter by their logarithms. A stack lives inside `withColumns`. */
export class Stack {
  readonly unknowns: Array<Unknown> = []
  /** Directions in which the unknowns are free to move. There are fewer than unknowns where a constraint binds. */
  readonly directions: Array<{ readonly at: number; readonly direction: ReadonlyArray<number> }> = []
  /** The current block of each equation. */
  readonly scores: Array<Float64Array> = []
  private readonly groups: Array<Group> = []
  private readonly paths: Array<StepPath> = []

  static oneStep(step: Qmle): Stack {
    const stack = new Stack()
    stack.addFirstStep(step, "")
    return stack
  }

  static twoStep({ first, second, knownEta }: TwoSteps): Stack {
    const stack = new Stack()
    const onFirst = stack.addFirstStep(first, "first.")
    const scaleAt = knownEta
      ? undefined
      : stack.addScale(onFirst, second, { name: "eta", unit: second.eta, valid: true })
    if (scaleAt !== undefined) stack.groups[stack.groups.length - 1].scaleAt = scaleAt
    stack.addStep(second, "").scaleAt = scaleAt
    return stack
  }

  /** The length of the current block. */
  get length(): number {
    return this.paths[0].length
  }

  next(): boolean {
    for (const path of this.paths) if (!path.next()) return false
    for (const { equations } of this.groups) equations.update()
    return true
  }

  /** The derivative of each equation's sum in each unknown, once every block has been visited. */
  jacobian(): Array<Array<number>> {
    const meanAt = this.unknowns.findIndex(({ name }) => name === "mu")
    return this.groups.flatMap(({ equations, parametersAt, scaleAt, hessian }) =>
      equations.scores.map((_, i) => {
        const size = equations.scores.length
        const row = this.unknowns.map(() => 0)
        if (meanAt >= 0) row[meanAt] = equations.byMean[i] ?? 0
        if (scaleAt !== undefined) row[scaleAt] = equations.byLogScale[i]
        const own = hessian?.subarray(i * size, (i + 1) * size) ?? equations.byParameters
        for (let j = 0; j < own.length; j++) row[parametersAt + j] = own[j]
        return row
      })
    )
  }

  /** A rescaled first step takes its mean from a Gaussian one, and its scale from the residuals' mean square. */
  private addFirstStep(step: Qmle, prefix: string): Group {
    const { gaussian } = step[solution]
    if (gaussian === undefined) return this.addStep(step, prefix)
    if (step.model.mean === "constant") this.addStep(gaussian, "gaussian.")
    const group = this.addStep(step, prefix)
    const unitMeanSquare = { likelihood: QuasiLikelihood.gaussian, eta: 1 }
    group.scaleAt = this.addScale(group, unitMeanSquare, { name: "first.eta", unit: step.eta, valid: true })
    return group
  }

  private addStep(step: Qmle, prefix: string): Group {
    const { problem, theta, hessian, family } = step[solution]
    const path = new StepPath(problem, theta)
    this.paths.push(path)
    const { likelihood, eta } = step
    const solvesFor = problem.heldMean === undefined ? "parameters and mean" : "parameters"
    const { unknowns, directions } = freedomOf(step, prefix)
    const definition = { path, likelihood, eta, n: step.residuals.length, solvesFor, family } as const
    return this.add(definition, unknowns, directions, { parametersAt: this.unknowns.length, hessian })
  }

  private addScale(on: Group, { likelihood, eta }: Pick<Definition, "likelihood" | "eta">, unknown: Unknown): number {
    const { path, n } = on.equations.definition
    const definition = { path, likelihood, eta, n, solvesFor: "scale" } as const
    return this.add(definition, [unknown], [[1]], { parametersAt: on.parametersAt, hessian: undefined }).at
  }

  private add(
    definition: Definition,
    unknowns: ReadonlyArray<Unknown>,
    directions: ReadonlyArray<ReadonlyArray<number>>,
    derivatives: Pick<Group, "parametersAt" | "hessian">
  ): Group {
    const at = this.unknowns.length
    const group = { equations: new Equations(definition), at, scaleAt: undefined, ...derivatives }
    this.groups.push(group)
    this.scores.push(...group.equations.scores)
    this.unknowns.push(...unknowns)
    this.directions.push(...directions.map((direction) => ({ at, direction })))
    return group
  }
}
